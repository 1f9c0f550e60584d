// Starts Chromium with software rendering, and opens pages in it.

import assert from "node:assert/strict";
import { after } from "node:test";
import { chromium } from "playwright-core";

import { Playground, eventually, findProgram, serve } from "./support.js";

/** The flags that make Chromium offer each set of graphics APIs. */
const FLAGS = {
  WebGPU: [
    "--enable-unsafe-webgpu",
    "--enable-features=Vulkan",
    "--use-vulkan=swiftshader",
    "--use-webgpu-adapter=swiftshader",
    "--use-angle=swiftshader",
  ],
  WebGL2: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
  none: ["--disable-3d-apis"],
};

export const BACKENDS = ["WebGPU", "WebGL2"];
export const base = await serve();
const browsers = new Map();

after(async () => {
  for (const browser of browsers.values()) {
    await browser.close();
  }
});

/**
 * Opens an empty page for the test `t`. The test fails if the page logs an unexpected error, or if
 * it requests anything other than the site's own files.
 *
 * `initScript` runs before the page's scripts. `baseURL` is the address of the site, and `Wrapper` is
 * the subclass of `TracedPage` to return. The other options are those of Playwright's context.
 */
export async function newPage(t, backend, options = {}) {
  const { initScript, baseURL = base, Wrapper = Playground, ...contextOptions } = options;
  if (!browsers.has(backend)) {
    const executablePath = findProgram("chromium");
    browsers.set(backend, await chromium.launch({ executablePath, args: FLAGS[backend] }));
  }
  const viewport = { width: 900, height: 640 };
  const context = await browsers.get(backend).newContext({ viewport, baseURL, ...contextOptions });
  const traced = new Wrapper(await context.newPage());
  traced.page.on("request", (request) => {
    const isOwnFile = request.url().startsWith(baseURL) || /^(blob|data):/.test(request.url());
    if (request.method() !== "GET" || !isOwnFile) {
      traced.errors.push(`${request.method()} ${request.url()}`);
    }
  });
  if (initScript !== undefined) {
    await traced.page.addInitScript(initScript);
  }
  t.after(async () => {
    await context.close();
    assert.deepEqual(traced.errors, []);
  });
  return traced;
}

/** Opens the playground with the options in `query`, and waits for its first idle frame. */
export async function open(t, backend, query = "", options = {}) {
  const playground = await newPage(t, backend, options);
  await playground.page.goto(`${base}playground.html?trace&${query}`);
  await playground.until();
  return playground;
}

/** Runs in the page. It keeps the latest WebGPU device, and can make requests for adapters fail. */
export function exposeDevice() {
  if (navigator.gpu === undefined) {
    return;
  }
  const { requestDevice } = GPUAdapter.prototype;
  GPUAdapter.prototype.requestDevice = async function (descriptor) {
    if (window.refusesDevices) {
      throw new DOMException("refused", "OperationError");
    }
    window.device = await requestDevice.call(this, descriptor);
    return window.device;
  };
}

/** Loses the device, and waits until the canvas has been replaced. */
export async function loseDevice(traced, backend) {
  const canvas = await traced.page.$("canvas");
  if (backend === "WebGPU") {
    await traced.page.evaluate(() => window.device.destroy());
  } else {
    await traced.loseWebGlContext();
  }
  await eventually(async () => assert.equal(await canvas.evaluate((old) => old.isConnected), false));
}
