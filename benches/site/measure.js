/**
 * @file Times the load of a page in Chromium over a throttled connection. For comparison, it also
 * times a *plain download*, which fetches the same files without using them.
 *
 * A page is *painted* when its text and the pre-rendered image of its figure are visible. It is
 * *live* when the WebAssembly module has drawn the interactive figure.
 */

/** @import { BrowserContextOptions, Page } from "playwright-core" */
/** @import { LoadReport } from "./probe.js" */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

import { installProbe } from "./probe.js";
import { EMPTY_PAGE } from "./server.js";

/** @typedef {keyof typeof FLAGS} Backend */

/**
 * @typedef {object} Visit The page to load, and the screen and graphics API to load it with.
 * @property {string} address
 * @property {BrowserContextOptions} screen
 * @property {Backend} backend
 */

/**
 * The result of one page load, in milliseconds. `paintedTime` is the time until the text and the
 * figure's pre-rendered image are visible. `liveTime` is the time until the interactive figure is
 * visible.
 * @typedef {object} Sample
 * @property {number} paintedTime
 * @property {number} paintedDownloadTime The time to only download the HTML, CSS and image.
 * @property {number} liveTime
 * @property {number} liveDownloadTime The time to only download all files received by `liveTime`.
 */

/** The flags that make Chromium offer each graphics API, with software rendering. */
const FLAGS = {
  WebGPU: [
    "--enable-unsafe-webgpu",
    "--enable-features=Vulkan",
    "--use-vulkan=swiftshader",
    "--use-webgpu-adapter=swiftshader",
    "--use-angle=swiftshader",
  ],
  WebGL2: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
};
/**
 * Stops Chromium from drawing the page's text through the emulated GPU, because that would delay
 * the first paint. `--disable-gpu-compositing` is not suitable, because it leaves a WebGPU canvas
 * blank.
 */
const SOFTWARE_RASTER_FLAG = "--disable-gpu-rasterization";
const BYTES_PER_SECOND = 10_000_000 / 8;
const LATENCY_MS = 50;
/**
 * The time to wait for Chromium to finish starting. The startup is not measured, because a real
 * reader's browser is already running.
 */
const STARTUP_MS = 1000;
/**
 * The interval between checks of whether the page has set `window.loadReport`. Playwright's default
 * is to check in every frame, which would slow the page down.
 */
const POLLING_MS = 250;

/**
 * Times one load of a page, and then times downloading the same files without using them.
 * @param {Visit} visit
 * @returns {Promise<Sample>}
 */
export function measureLoad(visit) {
  return withNewBrowser(visit, async (page) => {
    await page.addInitScript(installProbe);
    await throttle(page);
    await sleep(STARTUP_MS);
    await page.goto(visit.address, { waitUntil: "commit" });
    const readReport = () => Reflect.get(window, "loadReport");
    const handle = await page.waitForFunction(readReport, null, { polling: POLLING_MS });
    /** @type {LoadReport} */
    const report = await handle.jsonValue();
    assert.equal(report.backend, visit.backend);

    await page.goto(new URL(EMPTY_PAGE, visit.address).href);
    return {
      paintedTime: report.paintedTime,
      paintedDownloadTime: await page.evaluate(timeDownload, report.paintedFiles),
      liveTime: report.liveTime,
      liveDownloadTime: await page.evaluate(timeDownload, report.liveFiles),
    };
  });
}

/**
 * Returns the number of frames that a page draws in `seconds`, after it has reported being idle.
 * Counting needs a separate page load, because the `?trace` option logs each frame, which would
 * distort the measured load times.
 * @param {Visit} visit
 * @param {number} seconds
 * @returns {Promise<number>}
 */
export function countIdleFrames(visit, seconds) {
  return withNewBrowser(visit, async (page) => {
    /** @type {{isIdle: boolean}[]} */
    const frames = [];
    page.on("console", (message) => {
      if (message.text().startsWith("{")) {
        frames.push(JSON.parse(message.text()));
      }
    });
    await Promise.all([
      page.waitForEvent("console", () => frames.some((frame) => frame.isIdle)),
      page.goto(`${visit.address}?trace`),
    ]);
    await sleep(seconds * 1000);
    const firstIdleIndex = frames.findIndex((frame) => frame.isIdle);
    return frames.length - 1 - firstIdleIndex;
  });
}

/**
 * Calls `use` with a page of a new browser, which has no cached files, code or shaders.
 * @template T
 * @param {Visit} visit
 * @param {(page: Page) => Promise<T>} use
 * @returns {Promise<T>}
 */
async function withNewBrowser({ backend, screen }, use) {
  const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  // Playwright's emulated device pixel ratio does not change the resolution of the canvas, but this
  // flag does.
  const scaleFlag = `--force-device-scale-factor=${screen.deviceScaleFactor ?? 1}`;
  const args = [...FLAGS[backend], SOFTWARE_RASTER_FLAG, scaleFlag];
  const browser = await chromium.launch({ executablePath, args });
  try {
    return await use(await browser.newPage(screen));
  } finally {
    await browser.close();
  }
}

/** @param {Page} page */
async function throttle(page) {
  const session = await page.context().newCDPSession(page);
  await session.send("Network.enable");
  await session.send("Network.emulateNetworkConditions", {
    offline: false,
    latency: LATENCY_MS,
    downloadThroughput: BYTES_PER_SECOND,
    uploadThroughput: BYTES_PER_SECOND,
  });
}

/**
 * Requests all the files at once, bypassing the cache. This function runs inside the page.
 * @param {string[]} addresses
 * @returns {Promise<number>} The time until the last byte has arrived, in milliseconds.
 */
async function timeDownload(addresses) {
  const start = performance.now();
  const downloads = addresses.map(async (address) => {
    const response = await fetch(address, { cache: "no-store" });
    await response.arrayBuffer();
  });
  await Promise.all(downloads);
  return performance.now() - start;
}
