// A lost device or context, and a crash of the module.

import assert from "node:assert/strict";
import { test } from "node:test";

import { BACKENDS, exposeDevice, loseDevice, open } from "./chromium.js";
import { Folder, OBJ_FILES, eventually } from "./support.js";

for (const backend of BACKENDS) {
  test(`${backend}: a model and its camera come back after a loss`, async (t) => {
    const playground = await open(t, backend, "", { initScript: exposeDevice });
    const folder = new Folder(OBJ_FILES);
    await playground.drop(OBJ_FILES);
    await playground.until({ scene: "pyramid.obj" });
    const events = [];
    for (let losses = 0; losses < 2; losses++) {
      events.push(...(await playground.drag("left", [400, 300], [415, 310])));
      await playground.assertShows(["pyramid.obj"], events, folder);
      await loseDevice(playground, backend);
      await playground.assertShows(["pyramid.obj"], events, folder);
    }
    assert.equal(await playground.text("#backend"), backend);
    // The new canvas has the keyboard focus.
    await playground.page.keyboard.press("o");
    await playground.until({ camera: { projection: "orthographic" } });
  });

  test(`${backend}: the inspector looks the same after a loss`, async (t) => {
    const playground = await open(t, backend, "inspector", { initScript: exposeDevice });
    await playground.caughtUp();
    await playground.page.mouse.move(1, 1);
    const before = await eventually(async () => {
      const first = await playground.page.screenshot();
      assert.ok(first.equals(await playground.page.screenshot()));
      return first;
    });
    await loseDevice(playground, backend);
    await eventually(async () => assert.ok(before.equals(await playground.page.screenshot())));
  });
}

test("WebGL2 takes over when WebGPU stops providing devices", async (t) => {
  const playground = await open(t, "WebGPU", "", { initScript: exposeDevice });
  const events = await playground.drag("left", [400, 300], [450, 320]);
  await playground.page.evaluate(() => {
    window.refusesDevices = true;
    window.device.destroy();
  });
  await playground.untilText("#backend", /WebGL2/);
  await playground.assertShows([], events);
});

test("the page waits while the browser provides no context", async (t) => {
  const playground = await open(t, "WebGL2");
  const { page } = playground;
  const events = await playground.drag("left", [400, 300], [450, 320]);
  await page.keyboard.press("i");
  await playground.until({ inspector: { full: true } });
  await page.$eval("canvas", (canvas) => {
    const context = canvas.getContext("webgl2");
    window.getContext = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = () => null;
    context.getExtension("WEBGL_lose_context").loseContext();
  });
  await playground.untilText("#cover-text", /Waiting for the GPU/);
  // The inspector cannot handle Tab without frames, so the key must leave the canvas.
  await page.keyboard.press("Shift+Tab");
  assert.equal(await page.evaluate(() => document.activeElement.id), "help");
  await page.click("#inspector");
  await page.evaluate(() => {
    HTMLCanvasElement.prototype.getContext = window.getContext;
  });
  await playground.assertShows([], events);
});

// A real loss can happen in the middle of a frame.
for (const call of ["bufferSubData", "drawElementsInstanced", "fenceSync", "createBuffer", "linkProgram"]) {
  test(`the camera survives a loss during ${call}`, async (t) => {
    const playground = await open(t, "WebGL2", "lesson=cube");
    const { page } = playground;
    await playground.drag("left", [400, 300], [450, 320]);
    const { camera } = await playground.caughtUp();
    const canvas = await page.$("canvas");
    await canvas.evaluate((canvas, call) => {
      canvas.dataset.isOld = "true";
      const context = canvas.getContext("webgl2");
      context[call] = (...args) => {
        context.getExtension("WEBGL_lose_context")?.loseContext();
        return WebGL2RenderingContext.prototype[call].apply(context, args);
      };
    }, call);
    await page.keyboard.press("i");
    await page.waitForSelector("canvas:not([data-is-old])");
    await page.waitForSelector("#cover", { state: "hidden" });
    await playground.caughtUp();
    await playground.until({ camera });
  });
}

test("after a crash, the page restarts with the same step and camera, and says so", async (t) => {
  const playground = await open(t, "WebGPU", "lesson=cube", { initScript: exposeDevice });
  const { page } = playground;
  await page.keyboard.press("PageDown");
  await page.keyboard.press("PageDown");
  await page.keyboard.press("i");
  await playground.until({ step: 2, inspector: { full: true } });
  const start = playground.frames.at(-1).camera;
  await page.keyboard.press("Shift+ArrowLeft");
  await page.keyboard.press("ArrowLeft");
  const { camera } = await playground.caughtUp();
  assert.notDeepEqual(camera, start);

  // wgpu unwraps the result of this call when the textures are created for a new size.
  await page.evaluate(() => {
    window.device.createTexture = () => {
      throw new TypeError("no texture");
    };
  });
  await page.setViewportSize({ width: 1000, height: 640 });
  await playground.untilText("#error", /had to restart/);
  await playground.until({ step: 2, camera, inspector: { full: true } });
  assert.match(playground.errors.splice(0).join(), /panicked/);
  assert.equal(await playground.text("#backend"), "WebGL2");
});

test("a crash that repeats ends in a message, and not in endless restarts", async (t) => {
  // Every page load crashes one second after its first frame.
  const initScript = () => {
    const timer = setInterval(() => {
      if (document.getElementById("cover")?.hidden) {
        clearInterval(timer);
        setTimeout(() => reportError(new WebAssembly.RuntimeError("unreachable")), 1000);
      }
    }, 50);
  };
  const playground = await open(t, "WebGL2", "", { initScript });
  await playground.untilText("#cover-text", /stopped because of an internal error/);
  assert.equal(playground.frames.filter(({ frame }) => frame === 1).length, 2);
  assert.ok(playground.errors.splice(0).every((error) => error.includes("unreachable")));
});
