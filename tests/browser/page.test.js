// Loading the playground, its address, and the demo.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { BACKENDS, base, newPage, open } from "./chromium.js";
import { Folder, eventually, site } from "./support.js";

test("the module is at most 3 MB gzipped, and has only the two formula fonts", (t) => {
  const module = fs.readFileSync(`${site}/orbitlens_bg.wasm`);
  const size = gzipSync(module).length;
  t.diagnostic(`${module.length} bytes, and ${size} gzipped`);
  assert.ok(size <= 3_000_000, `${size} bytes`);
  // The name table of a font has its name in UTF-16.
  const hasFont = (name) => module.includes(Buffer.from(`KaTeX_${name}`, "utf16le").swap16());
  const names = ["Main-Regular", "Math-Italic", "Main-Bold", "Fraktur", "AMS", "Size1"];
  assert.deepEqual(names.filter(hasFont), ["Main-Regular", "Math-Italic"]);
});

for (const backend of BACKENDS) {
  test(`${backend}: the demo gives the desktop's pictures, and is then idle`, async (t) => {
    const playground = await open(t, backend);
    const { page } = playground;
    assert.equal(await playground.text("#backend"), backend);
    assert.equal(await page.title(), "Orbit - orbitlens");
    await playground.assertShows([]);

    const events = await playground.drag("left", [400, 300], [450, 320]);
    events.push(...(await playground.drag("right", [400, 300], [460, 260])));
    await page.mouse.wheel(0, -300);
    await page.keyboard.press("p");
    events.push({ event: "wheel", pixels: 300 }, { event: "key", key: "p" });
    await playground.assertShows([], events);

    // Escape quits on the desktop. A page must keep running.
    await page.keyboard.press("Escape");
    await page.keyboard.press("r");
    await page.setViewportSize({ width: 800, height: 700 });
    await playground.assertShows([]);

    await playground.caughtUp();
    await page.waitForTimeout(500);
    const count = playground.frames.length;
    await page.mouse.move(300, 300, { steps: 5 });
    await page.waitForTimeout(1000);
    assert.equal(playground.frames.length, count);
  });

  test(`${backend}: a step has the desktop's values, and opens the inspector`, async (t) => {
    const viewport = { width: 1280, height: 760 };
    const playground = await open(t, backend, "lesson=perspective&step=8", { viewport });
    const { size } = await playground.until({ step: 8 });
    const { camera, step } = new Folder().inspect(size, ["perspective", "--step", "8"]);
    const sliders = Object.fromEntries(step.sliders.map(({ symbol, value }) => [symbol, value]));
    await playground.until({ camera, inspector: { page: { sliders } } });
    await playground.page.click("#inspector");
    await playground.until({ inspector: { full: true } });
    assert.equal(await playground.page.getAttribute("#inspector", "aria-pressed"), "true");
  });

  test(`${backend}: the demo works by touch on a phone`, async (t) => {
    const phone = { viewport: { width: 390, height: 750 }, hasTouch: true, isMobile: true };
    const playground = await open(t, backend, "", phone);
    const { page } = playground;
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
    const { top } = await playground.canvasBox();
    const devTools = await page.context().newCDPSession(page);
    const touch = (type, ...points) => {
      const touchPoints = points.map(([x, y], id) => ({ x, y: top + y, id }));
      return devTools.send("Input.dispatchTouchEvent", { type, touchPoints });
    };
    // All four triangles are in view.
    const fit = [{ event: "action", action: "fit" }, { event: "settle" }];
    await playground.assertShows([], fit);

    await touch("touchStart", [200, 300]);
    await touch("touchMove", [240, 320]);
    await touch("touchEnd");
    await playground.assertShows([], [
      ...fit,
      { event: "down", button: "left", x: 200, y: 300 },
      { event: "move", x: 240, y: 320 },
    ]);

    const { height } = playground.frames.at(-1).camera;
    await touch("touchStart", [150, 300], [250, 300]);
    await touch("touchMove", [100, 300], [300, 300]);
    await touch("touchEnd");
    await playground.until({ camera: { height: height / 2 } });
    assert.equal(await page.evaluate(() => visualViewport.scale), 1);

    await page.tap("#projection");
    await playground.until({ camera: { projection: "perspective" } });
  });
}

test("the address can select WebGL2 where WebGPU exists", async (t) => {
  const playground = await open(t, "WebGPU", "backend=webgl2");
  assert.equal(await playground.text("#backend"), "WebGL2");
});

test("a bad address gives a message as plain text, and the page keeps working", async (t) => {
  for (const [query, message] of [
    ["lesson=<b>cube", /`<b>cube`/],
    ["lesson=cube&step=999", /cube has no step 999/],
  ]) {
    const playground = await open(t, "WebGL2", query);
    await playground.untilText("#error", message);
    await playground.page.click("#dismiss");
    await playground.page.keyboard.press("o");
    await playground.until({ message: null, camera: { projection: "orthographic" } });
  }
});

test("without WebGPU and WebGL2, the page says what to try", async (t) => {
  const playground = await newPage(t, "none");
  await playground.page.goto(`${base}playground.html`);
  await playground.untilText("#cover-text", /neither WebGPU nor WebGL2.*hardware acceleration/);
  assert.ok(await playground.page.isVisible("#retry"));
});

test("a slow download shows its progress", async (t) => {
  const { page } = await newPage(t, "WebGL2");
  const devTools = await page.context().newCDPSession(page);
  const network = { offline: false, latency: 0, downloadThroughput: 2e6, uploadThroughput: 2e6 };
  await devTools.send("Network.enable");
  await devTools.send("Network.emulateNetworkConditions", network);
  await page.goto(`${base}playground.html`, { waitUntil: "commit" });
  await eventually(async () => {
    const position = await page.$eval("#progress", (progress) => progress.position);
    assert.ok(position > 0.1 && position < 0.9 && (await page.isVisible("#progress")));
  });
  await page.waitForSelector("#cover", { state: "hidden" });
});

test("a failed download gives a message, and can be tried again", async (t) => {
  const playground = await newPage(t, "WebGL2");
  await playground.page.route("**/*.wasm.gz", (route) => route.fulfill({ body: "<html>" }), { times: 1 });
  await playground.page.goto(`${base}playground.html?trace`);
  await playground.untilText("#cover-text", /could not be loaded/);
  await playground.page.click("#retry");
  await playground.until({ scene: "Orbit" });
});

test("the address follows the step, so a reload returns to it", async (t) => {
  const playground = await open(t, "WebGL2", "scene=cube&step=3");
  await playground.page.keyboard.press("PageDown");
  await playground.until({ step: 4 });
  assert.match(playground.page.url(), /[?&]lesson=cube&step=4$/);
  playground.frames.length = 0;
  await playground.page.reload();
  await playground.until({ step: 4 });
});

test("the first swipe on a phone scrolls a lesson's text", async (t) => {
  const phone = { viewport: { width: 844, height: 340 }, hasTouch: true, isMobile: true };
  const playground = await open(t, "WebGL2", "lesson=perspective&step=8", phone);
  const devTools = await playground.page.context().newCDPSession(playground.page);
  for (const y of [190, 170, 150, 130]) {
    const count = playground.frames.length;
    const type = y === 190 ? "touchStart" : "touchMove";
    await devTools.send("Input.dispatchTouchEvent", { type, touchPoints: [{ x: 100, y }] });
    await eventually(() => assert.ok(playground.frames.length > count));
  }
  await eventually(() => assert.ok(playground.frames.at(-1).inspector.page.scroll > 20));
});

test("progress is kept across a reload", async (t) => {
  const playground = await open(t, "WebGL2", "lesson=cube&step=3");
  await playground.until({ step: 3 });
  await playground.page.goto(`${base}playground.html?trace`);
  await playground.until({ start_label: "Continue", step: null });
  await playground.page.keyboard.press("PageDown");
  await playground.until({ scene: /cube/i, step: 3 });
});

test("a lesson works where storage is blocked", async (t) => {
  const initScript = () => {
    const get = () => {
      throw new DOMException("blocked", "SecurityError");
    };
    Object.defineProperty(window, "localStorage", { get });
  };
  const playground = await open(t, "WebGL2", "lesson=cube&step=3", { initScript });
  await playground.untilText("#notice", /progress is not being saved/);
  await playground.page.keyboard.press("PageDown");
  await playground.until({ step: 4 });
});
