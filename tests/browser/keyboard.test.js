// The keyboard and the clipboard in the playground.

import assert from "node:assert/strict";
import { test } from "node:test";

import { BACKENDS, open } from "./chromium.js";
import { OPENGL_MATRIX, eventually } from "./support.js";

const viewport = { width: 1280, height: 760 };

const focusedElement = (page) => {
  return page.evaluate(() => document.activeElement.id || document.activeElement.tagName);
};

test("the browser's shortcuts are neither cancelled nor used by the application", async (t) => {
  const playground = await open(t, "WebGL2", "inspector");
  const { page } = playground;
  const { camera } = playground.frames.at(-1);
  // Real presses of these keys would reload or leave the page, so the events are synthetic.
  const isCancelled = (key) => {
    return page.$eval("canvas", (canvas, key) => {
      const event = new KeyboardEvent("keydown", { ...key, bubbles: true, cancelable: true });
      return !canvas.dispatchEvent(event);
    }, key);
  };
  const browserKeys = [{ key: "ArrowLeft", altKey: true }, { key: "d", altKey: true }];
  for (const key of ["F1", "F3", "F5", "F6", "F11", "F12"]) {
    browserKeys.push({ key });
  }
  for (const key of ["f", "l", "p", "r", "t", "v", "+", "-", "1", "PageDown", "Tab"]) {
    browserKeys.push({ key, ctrlKey: true }, { key, metaKey: true });
  }
  for (const key of browserKeys) {
    assert.equal(await isCancelled(key), false, JSON.stringify(key));
  }
  await playground.caughtUp();
  await playground.until({ camera, step: null });

  assert.equal(await isCancelled({ key: "p", code: "KeyP" }), true);
  await playground.until({ camera: { projection: "perspective" } });
});

test("Tab leaves the plain scene at once, in both directions", async (t) => {
  const { page } = await open(t, "WebGL2");
  assert.equal(await focusedElement(page), "CANVAS");
  await page.keyboard.press("Shift+Tab");
  assert.equal(await focusedElement(page), "help");
  await page.keyboard.press("Tab");
  assert.equal(await focusedElement(page), "CANVAS");
  await page.keyboard.press("Tab");
  assert.notEqual(await focusedElement(page), "CANVAS");
});

for (const query of ["inspector", "lesson=perspective&step=8"]) {
  test(`Tab visits the widgets of ${query}, and then leaves`, async (t) => {
    const playground = await open(t, "WebGL2", `${query}&msaa=1`);
    const { page } = playground;
    const pressesToLeave = async (key) => {
      for (let presses = 1; presses < 150; presses++) {
        const count = playground.frames.length;
        await page.keyboard.press(key);
        await eventually(() => assert.ok(playground.frames.length > count));
        if ((await focusedElement(page)) !== "CANVAS") {
          return presses;
        }
      }
      assert.fail(`${key} is trapped in the canvas`);
    };
    const presses = await pressesToLeave("Tab");
    t.diagnostic(`${presses} presses`);
    assert.ok(presses > 5);
    if (query.startsWith("lesson")) {
      // The question is below the visible text, so focusing it has scrolled the text.
      assert.ok(playground.frames.some((frame) => frame.inspector?.page?.scroll > 0));
    }

    await page.focus("canvas");
    await page.keyboard.press("Tab");
    await pressesToLeave("Shift+Tab");
    assert.equal(await focusedElement(page), "help");
  });
}

for (const backend of BACKENDS) {
  test(`${backend}: explain takes a paste, and copies its result`, async (t) => {
    const permissions = ["clipboard-read", "clipboard-write"];
    const playground = await open(t, backend, "", { viewport, permissions });
    const { page } = playground;
    const writeClipboard = (text) => page.evaluate((text) => navigator.clipboard.writeText(text), text);
    const readClipboard = () => page.evaluate(() => navigator.clipboard.readText());

    // A paste outside a text field opens the inspector.
    await writeClipboard(OPENGL_MATRIX);
    await page.keyboard.press("Control+v");
    await playground.clickWidget("corrected");

    // A paste in a text field is inserted there. Cutting gives the field's text back.
    await playground.clickWidget("paste size");
    await page.keyboard.type("640");
    await playground.until();
    await writeClipboard("x480");
    await page.keyboard.press("Control+v");
    await page.keyboard.press("Control+a");
    await page.keyboard.press("Control+x");
    await eventually(async () => assert.equal(await readClipboard(), "640x480"));
  });
}

test("the Explain button takes text in a real text field", async (t) => {
  const playground = await open(t, "WebGL2", "", { viewport });
  const { page } = playground;
  await page.click("#explain");
  await page.keyboard.type("2.41 0 0 0  0 2.41 0 0  0 0 -1.0526 -1.0526  0 0 -1 0");
  await page.click("button[value=explain]");
  const { inspector } = await playground.until({ inspector: { places: { pasted: /\d/ } } });
  // This matrix is correct for WebGPU, so there is a pasted camera but no corrected one.
  assert.ok(!("corrected" in inspector.places));
});

test("a middle drag zooms, and does not paste the selected text", async (t) => {
  const playground = await open(t, "WebGL2");
  const events = await playground.drag("middle", [400, 300], [400, 340]);
  // Browsers on Linux send this event after the release.
  await playground.page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
  }, OPENGL_MATRIX);
  assert.equal((await playground.caughtUp()).inspector, null);
  await playground.assertShows([], events);
});

test("on a Mac, Cmd+A selects the text in a field", async (t) => {
  const userAgent = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7)";
  const permissions = ["clipboard-read", "clipboard-write"];
  const playground = await open(t, "WebGL2", "inspector", { viewport, userAgent, permissions });
  const { page } = playground;
  await playground.clickWidget("Explain a matrix");
  await playground.clickWidget("paste size");
  await page.keyboard.type("640");
  await playground.caughtUp();
  await page.keyboard.press("Meta+a");
  await page.keyboard.press("Control+x");
  await eventually(async () => {
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "640");
  });
});
