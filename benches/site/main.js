/**
 * @file Prints how quickly a built site loads. `scripts/bench site` builds the site and runs this
 * script. `docs/speed.md` describes the method.
 *
 * A page first shows a *still figure*, which is a pre-rendered image. The *live figure* is the
 * interactive canvas that replaces the image after the WebAssembly module has loaded.
 */

/** @import { Backend, Sample } from "./measure.js" */

import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";

import { countIdleFrames, measureLoad } from "./measure.js";
import { serve } from "./server.js";

const USAGE = "Usage: node benches/site/main.js SITE_FOLDER [--runs N] [--no-header]";
const MAX_PAINTED_SECONDS = 1;
const MAX_LIVE_SECONDS = 4;
const IDLE_SECONDS = 3;

/** @type {Backend[]} */
const BACKENDS = ["WebGPU", "WebGL2"];
const SCREENS = {
  desktop: { viewport: { width: 1280, height: 800 } },
  phone: {
    viewport: { width: 390, height: 844 },
    deviceScaleFactor: 3,
    isMobile: true,
    hasTouch: true,
  },
};

/**
 * Returns the file name of the lesson page that has the most bytes of HTML.
 * @param {string} folder
 * @returns {string}
 */
function findLargestLesson(folder) {
  const lessons = fs
    .readdirSync(folder)
    .filter((name) => name.endsWith(".html"))
    .map((name) => ({ name, html: fs.readFileSync(path.join(folder, name)) }))
    .filter(({ html }) => html.includes('id="stage"'));
  if (lessons.length === 0) {
    throw new Error(`${folder} has no lesson page`);
  }
  lessons.sort((a, b) => b.html.length - a.html.length);
  return lessons[0].name;
}

/**
 * Returns the median of the field `key` over all samples, converted to seconds.
 * @param {Sample[]} samples
 * @param {keyof Sample} key
 * @returns {number}
 */
function medianSeconds(samples, key) {
  const times = samples.map((sample) => sample[key]).sort((a, b) => a - b);
  return times[Math.floor(times.length / 2)] / 1000;
}

/**
 * Rounds to three significant digits, as `benches/speed/main.rs` does.
 * @param {number} value
 * @returns {number}
 */
function rounded(value) {
  return Number(value.toPrecision(3));
}

/**
 * Prints a row of the table. All times are in seconds.
 * @param {string} work
 * @param {number} time
 * @param {number} downloadTime
 * @param {number} maxTime
 */
function printTime(work, time, downloadTime, maxTime) {
  const peer = `plain download: ${rounded(downloadTime)} s`;
  const ratio = rounded(time / downloadTime);
  const verdict = time <= maxTime ? "" : ", missed";
  console.log(`| ${work} | ${rounded(time)} s | ${peer} | ${ratio} | ${maxTime} s${verdict} |`);
}

/**
 * Measures the load times of one page at one screen size with WebGPU and with WebGL2, and prints
 * them as rows of the table.
 * @param {string} label
 * @param {string} address
 * @param {import("playwright-core").BrowserContextOptions} screen
 * @param {number} runs
 */
async function reportLoads(label, address, screen, runs) {
  /** @type {Record<Backend, Sample[]>} */
  const samples = { WebGPU: [], WebGL2: [] };
  for (let run = 0; run < runs; run++) {
    for (const backend of BACKENDS) {
      samples[backend].push(await measureLoad({ address, screen, backend }));
    }
  }
  // The page is painted before it chooses between WebGPU and WebGL2, so the first row uses the
  // measurements of both.
  const all = Object.values(samples).flat();
  printTime(
    `${label}: text and still figure`,
    medianSeconds(all, "paintedTime"),
    medianSeconds(all, "paintedDownloadTime"),
    MAX_PAINTED_SECONDS,
  );
  for (const backend of BACKENDS) {
    printTime(
      `The same: live figure, ${backend}`,
      medianSeconds(samples[backend], "liveTime"),
      medianSeconds(samples[backend], "liveDownloadTime"),
      MAX_LIVE_SECONDS,
    );
  }
}

/**
 * Prints the total number of frames that the pages draw while idle, on all screens and backends.
 * @param {string[]} addresses
 */
async function reportIdleFrames(addresses) {
  let frames = 0;
  for (const address of addresses) {
    for (const screen of Object.values(SCREENS)) {
      for (const backend of BACKENDS) {
        frames += await countIdleFrames({ address, screen, backend }, IDLE_SECONDS);
      }
    }
  }
  const verdict = frames === 0 ? "" : ", missed";
  console.log(`| Site: frames drawn in ${IDLE_SECONDS} idle seconds | ${frames} | | | 0${verdict} |`);
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "5" }, "no-header": { type: "boolean" } },
});
const runs = Number(options.runs);
if (positionals.length !== 1 || !Number.isInteger(runs) || runs < 1) {
  console.error(USAGE);
  process.exit(2);
}

const [folder] = positionals;
const base = await serve(folder);
const pages = {
  "Largest lesson": base + findLargestLesson(folder),
  "Front page": `${base}index.html`,
};
if (!options["no-header"]) {
  console.log("| Work | orbitlens | Peer | Ratio | At most |\n|---|---|---|---|---|");
}
for (const [pageName, address] of Object.entries(pages)) {
  for (const [screenName, screen] of Object.entries(SCREENS)) {
    await reportLoads(`${pageName}, ${screenName}`, address, screen, runs);
  }
}
await reportIdleFrames(Object.values(pages));
