// Starts Chromium with software rendering, and opens the playground in it.

import assert from "node:assert/strict";
import { after } from "node:test";
import { chromium } from "playwright-core";

import { Playground, findProgram, serve } from "./support.js";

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
 * `initScript` runs before the page's scripts. The other options are those of Playwright's context.
 */
export async function newPage(t, backend, { initScript, ...options } = {}) {
  if (!browsers.has(backend)) {
    const executablePath = findProgram("chromium");
    browsers.set(backend, await chromium.launch({ executablePath, args: FLAGS[backend] }));
  }
  const viewport = { width: 900, height: 640 };
  const context = await browsers.get(backend).newContext({ viewport, ...options });
  const playground = new Playground(await context.newPage());
  playground.page.on("request", (request) => {
    const isOwnFile = request.url().startsWith(base) || /^(blob|data):/.test(request.url());
    if (request.method() !== "GET" || !isOwnFile) {
      playground.errors.push(`${request.method()} ${request.url()}`);
    }
  });
  if (initScript !== undefined) {
    await playground.page.addInitScript(initScript);
  }
  t.after(async () => {
    await context.close();
    assert.deepEqual(playground.errors, []);
  });
  return playground;
}

/** Opens the playground with the options in `query`, and waits for its first idle frame. */
export async function open(t, backend, query = "", options = {}) {
  const playground = await newPage(t, backend, options);
  await playground.page.goto(`${base}playground.html?trace&${query}`);
  await playground.until();
  return playground;
}
