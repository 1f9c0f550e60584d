/**
 * @file Records the scenes of the README's animation. `scripts/record` runs this script, and
 * encodes the frames.
 *
 * Usage: node tools/record/main.js SITE_FOLDER FRAME_FOLDER
 */

/** @import { Page } from "playwright-core" */
/** @import { Point } from "./pointer.js" */

import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

import { serve } from "../../benches/site/server.js";
import { Recorder } from "./recorder.js";

/** This is about the width of a README on GitHub, so the text appears at its real size. */
const VIEWPORT = { width: 900, height: 548 };
/** The number of pixels in a frame for each CSS pixel. `scripts/record` scales the frames down. */
const SCALE = 2;
const FLAGS = [
  // WebGL2 with software rendering works on any machine.
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  // Playwright's emulated device pixel ratio does not change the resolution of the canvas, but this
  // flag does.
  `--force-device-scale-factor=${SCALE}`,
];
const ZOOM_WHEEL_EVENTS = 3;

/**
 * Orbits the four triangles on the front page, and switches to the perspective projection.
 * @param {Recorder} recorder
 * @param {Page} page
 * @param {string} base The address of the site.
 */
async function recordDemo(recorder, page, base) {
  await recorder.open(`${base}index.html`);
  /** @type {(x: number, y: number) => Promise<Point>} */
  const inDemo = (x, y) => recorder.pointIn("#live-figure", x, y);

  // The triangles would be small in a recording, so the camera zooms in before the first frame.
  await recorder.placePointer(await inDemo(0.5, 0.5));
  await page.keyboard.down("Control");
  for (let count = 0; count < ZOOM_WHEEL_EVENTS; count++) {
    await page.mouse.wheel(0, -100);
  }
  await page.keyboard.up("Control");
  await recorder.placePointer(await inDemo(0.5, 0.8));
  await recorder.settle();

  await recorder.wait(0.3);
  await recorder.drag([
    { to: await inDemo(0.45, 0.83), seconds: 0.7 },
    { to: await inDemo(0.59, 0.82), seconds: 1 },
  ]);
  await recorder.moveTo(await recorder.pointIn('[data-action="switch-on"]', 0.9, 0.55), 0.4);
  await recorder.click();
  await recorder.wait(0.5);
  await recorder.moveTo(await inDemo(0.59, 0.82), 0.3);
  await recorder.drag([{ to: await inDemo(0.5, 0.84), seconds: 0.9 }]);
  await recorder.wait(0.3);
}

/**
 * Returns the centre of the thumb of a slider.
 * @param {Recorder} recorder
 * @param {Page} page
 * @param {string} selector
 * @returns {Promise<Point>}
 */
async function thumbOf(recorder, page, selector) {
  const fraction = await page.locator(selector).evaluate((/** @type {HTMLInputElement} */ input) => {
    const [min, max] = [Number(input.min), Number(input.max)];
    // The thumb's centre stops about this many pixels before each end of the track.
    const inset = 9;
    const travel = input.offsetWidth - 2 * inset;
    return (inset + (travel * (input.valueAsNumber - min)) / (max - min)) / input.offsetWidth;
  });
  return recorder.pointIn(selector, fraction);
}

/**
 * Returns the distance to scroll so that a step's sliders and calculated values are at the bottom
 * of the window, below the formulas that they belong to.
 * @param {Recorder} recorder
 * @param {string} step The selector of the step.
 * @returns {Promise<number>}
 */
async function distanceToWorkbench(recorder, step) {
  const margin = 16;
  const bottom = await recorder.pointIn(`${step} .workbench`, 0.5, 1);
  return Math.round(bottom.y + margin - VIEWPORT.height);
}

/**
 * Drags a ring in a lesson's figure, scrolls to the next step, and moves that step's slider.
 * @param {Recorder} recorder
 * @param {Page} page
 * @param {string} base The address of the site.
 */
async function recordLesson(recorder, page, base) {
  await recorder.open(`${base}perspective.html#step-2`);
  await recorder.jumpBy(await distanceToWorkbench(recorder, "#step-2"));
  await recorder.settle();

  await recorder.wait(0.4);
  const ring = await recorder.pointIn("#live-figure .handle");
  await recorder.moveTo(ring, 0.5);
  await recorder.drag([
    { to: { x: ring.x + 130, y: ring.y }, seconds: 1.3 },
    { to: { x: ring.x + 20, y: ring.y }, seconds: 1.1 },
  ]);
  await recorder.wait(0.4);

  await recorder.scrollBy(await distanceToWorkbench(recorder, "#step-3"), 1);
  await recorder.wait(0.4);
  const slider = "#step-3-slider-1";
  await recorder.moveTo(await thumbOf(recorder, page, slider), 0.5);
  await recorder.drag([
    { to: await recorder.pointIn(slider, 0.85), seconds: 1.2 },
    { to: await recorder.pointIn(slider, 0.15), seconds: 1.3 },
  ]);
  await recorder.wait(0.8);
}

const [siteFolder, frameFolder] = process.argv.slice(2);
const base = await serve(siteFolder);
const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: FLAGS });
try {
  const page = await browser.newPage({ viewport: VIEWPORT, deviceScaleFactor: SCALE });
  await page.clock.install();
  const recorder = new Recorder(page, frameFolder);
  await recordDemo(recorder, page, base);
  await recordLesson(recorder, page, base);
} finally {
  await browser.close();
}
