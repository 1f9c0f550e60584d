// Helpers for the pages of the site: opening them in Chromium, and publishing test lessons.

import assert from "node:assert/strict";
import fs from "node:fs";
import { PNG } from "pngjs";

import { newPage } from "./chromium.js";
import { Folder, TracedPage, assertLike, eventually, serve, site } from "./support.js";

export const DESKTOP = { viewport: { width: 1280, height: 720 } };
export const PHONE = { viewport: { width: 390, height: 750 }, hasTouch: true, isMobile: true };
export const DEVICES = { desktop: DESKTOP, phone: PHONE };
export const THEMES = ["light", "dark"];

/** The names of the built-in lessons. */
export const LESSONS = fs.readdirSync(`${site}/figures`).sort();
/** The names of all pages that are generated from the lessons. */
export const PAGES = ["index", "course", "glossary", ...LESSONS];

/** The size of the camera's viewport in an article, whatever the size of the screen is. */
const CAMERA_SIZE = [1280, 720];
const MODULE = "**/orbitlens_bg.wasm*";

/** Returns what `inspect --json` prints for a step after `events`. Step 0 is the plain scene. */
export function inspect(lesson, step, events = [], folder = new Folder()) {
  return folder.inspect(CAMERA_SIZE, step === 0 ? [lesson] : [lesson, "--step", `${step}`], events);
}

/** Returns the event of a replay that moves a slider. */
export function slide(symbol, value) {
  return { event: "slide", symbol, value };
}

export function readLesson(name) {
  return fs.readFileSync(new URL(`lessons/${name}`, import.meta.url), "utf8");
}

/** Publishes and serves `lessons/sample.toml`. */
export async function publishSample() {
  const folder = new Folder({ "sample.toml": readLesson("sample.toml") });
  const path = folder.publish(["sample.toml", "--runtime", site]);
  const baseURL = await serve(path);
  return {
    path,
    baseURL,
    inspect: (step, events) => inspect("sample.toml", step, events, folder),
    open: (t, backend, step, options) =>
      openStep(t, backend, "sample", step, { baseURL, ...options }),
  };
}

/** Opens an empty page with the checks and the options of `newPage`. */
export function newArticle(t, backend, options = {}) {
  // Smooth scrolling would move a control between finding its position and pressing it.
  return newPage(t, backend, { ...DESKTOP, reducedMotion: "reduce", Wrapper: Article, ...options });
}

/** Opens a step, and waits until its controls work and its figure is live, if there is a GPU. */
export async function openStep(t, backend, lesson, step, options = {}) {
  const article = await newArticle(t, backend, options);
  await article.page.goto(`${lesson}.html?trace#step-${step}`);
  await article.untilLoaded();
  if (backend !== "none") {
    await article.until({ backend, step });
  }
  return article;
}

/** A lesson's page, or another page of the site. */
class Article extends TracedPage {
  #devTools = null;

  /** Waits for an idle frame that has the fields of `wanted`, and returns it. */
  until(wanted = {}) {
    return eventually(() => {
      const frame = this.frames.at(-1);
      assertLike(frame, { isIdle: true, ...wanted }, "frame");
      return frame;
    });
  }

  /** Waits for an idle frame for which `isWanted` returns true, and returns it. */
  untilFrame(isWanted) {
    return eventually(() => {
      const frame = this.frames.at(-1);
      assert.ok(frame?.isIdle && isWanted(frame), `no idle frame satisfies ${isWanted}`);
      return frame;
    });
  }

  async untilLoaded() {
    await this.page.waitForSelector("html.loaded");
    await this.page.evaluate(() => document.fonts.ready);
  }

  /** Returns an idle frame that follows all input so far, to check that the input had no effect. */
  async caughtUp() {
    await this.nextPaint();
    const count = this.frames.length;
    // The page draws the figure again after a resize.
    await this.page.evaluate(() => window.dispatchEvent(new Event("resize")));
    return this.untilFrame(() => this.frames.length > count);
  }

  /** Waits until the browser has delivered pending scroll events and has painted. */
  nextPaint() {
    return this.page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
    });
  }

  /** Delays the download of the WebAssembly module until the returned function is called. */
  async holdModule() {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await this.page.route(MODULE, (route) => released.then(() => route.continue()));
    return release;
  }

  /** Makes the download of the WebAssembly module fail. */
  async removeModule() {
    await this.page.route(MODULE, (route) => route.fulfill({ status: 404 }));
  }

  /** Returns the locator of the elements that match `selector` inside a step. */
  find(step, selector) {
    return this.page.locator(`#step-${step}`).locator(selector);
  }

  scrollTo(step) {
    return this.page.$eval(`#step-${step}`, (section) => section.scrollIntoView());
  }

  scrollY() {
    return this.page.evaluate(() => window.scrollY);
  }

  /** Waits until the stage has loaded the still figure of a step. */
  untilStill(step) {
    return eventually(async () => {
      const [address, isLoaded] = await this.page.$eval("#stage img", (image) => [
        image.currentSrc,
        image.complete && image.naturalWidth > 0,
      ]);
      assert.match(address, new RegExp(`/${step}-\\w+-\\w+\\.png$`));
      assert.ok(isLoaded, `${address} is not loaded`);
    });
  }

  /** Returns the live number of a step of the sample lesson, which is alone in a quotation. */
  async liveNumber(step) {
    return parseNumber(await this.find(step, "blockquote").textContent());
  }

  /** Asserts that the sliders in the text agree with the `step` field of `inspect --json`. */
  async assertSliders({ number, sliders }) {
    const found = await this.find(number, ".slider").evaluateAll((rows) =>
      rows.map((row) => {
        const { name, min, max, valueAsNumber, disabled } = row.querySelector("input[type=range]");
        const readout = row.querySelector("input.readout")?.value;
        return { name, min: Number(min), max: Number(max), valueAsNumber, disabled, readout };
      }),
    );
    assert.deepEqual(
      found.map(({ name }) => name),
      sliders.map(({ symbol }) => symbol),
    );
    for (const [index, { symbol, min, max, value }] of sliders.entries()) {
      const where = `step ${number}, ${symbol}`;
      const { valueAsNumber, readout } = found[index];
      assertLike(found[index], { min, max, disabled: false }, where);
      // `inspect` gives null for an infinite value.
      const clamped = Math.min(Math.max(value ?? Infinity, min), max);
      const positions = [clamped];
      // Such a range is logarithmic unless it has an increment, which `inspect` does not report.
      if (min > 0 && max / min > 100) {
        positions.push(min + ((max - min) * Math.log(clamped / min)) / Math.log(max / min));
      }
      assert.ok(
        positions.some((position) => Math.abs(position - valueAsNumber) <= 1e-6 * (max - min)),
        `${where}: the thumb is at ${valueAsNumber} for the value ${value}`,
      );
      if (readout !== undefined && value !== null) {
        const decimals = readout.match(/\.(\d+)/)?.[1].length ?? 0;
        const tolerance = Math.min(0.501 * 10 ** -decimals, 0.05 * Math.abs(value) + 1e-9);
        const error = Math.abs(parseNumber(readout) - value);
        assert.ok(error <= tolerance, `${where}: ${readout} is shown for ${value}`);
      }
    }
  }

  /** Waits until the figure has the state in `inspection`, and checks the sliders against it. */
  async assertShows(inspection) {
    await this.until({ step: inspection.step.number, inspection });
    await this.assertSliders(inspection.step);
  }

  /** Types a value into the field beside a step's first slider. */
  async typeValue(step, text) {
    const field = this.find(step, "input.readout").first();
    await field.fill(text);
    await field.press("Enter");
  }

  async typeAnswer(step, text) {
    await this.find(step, ".answer input").fill(text);
    await this.find(step, ".answer button").click();
  }

  /** Returns what a task shows: its heading, and the visible paragraphs of its feedback. */
  async task(step) {
    const feedback = await this.find(step, ".feedback").innerText();
    return {
      heading: await this.find(step, ".task-heading").textContent(),
      feedback: feedback.split("\n").filter((line) => line !== ""),
    };
  }

  /** Converts fractions of the figure's size to a position in the window. */
  async figurePoint([x, y]) {
    const box = await this.page.locator("#live-figure").boundingBox();
    return [box.x + x * box.width, box.y + y * box.height];
  }

  /** Returns a position inside the region "figure" or "picture", given as fractions of its size. */
  regionPoint(name, x = 0.5, y = 0.5) {
    const [left, top, right, bottom] = this.frames.at(-1).regions[name];
    return this.figurePoint([left + x * (right - left), top + y * (bottom - top)]);
  }

  handlePoint() {
    return this.figurePoint(this.frames.at(-1).regions.handles[0]);
  }

  /** Drags with the mouse from a position in the window by an offset. */
  async drag([x, y], [dx, dy]) {
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + dx, y + dy, { steps: 4 });
    await this.page.mouse.up();
  }

  /** Moves fingers in straight lines. Each finger is a pair of a position and an offset. */
  async swipe(...fingers) {
    this.#devTools ??= await this.page.context().newCDPSession(this.page);
    const send = (type, touchPoints) =>
      this.#devTools.send("Input.dispatchTouchEvent", { type, touchPoints });
    const moveCount = 6;
    for (let move = 0; move <= moveCount; move++) {
      const points = fingers.map(([[x, y], [dx, dy]], id) => ({
        id,
        x: x + (dx * move) / moveCount,
        y: y + (dy * move) / moveCount,
      }));
      await send(move === 0 ? "touchStart" : "touchMove", points);
    }
    await send("touchEnd", []);
  }

  /** Returns the decoded pixels that the screen shows where the figure is. */
  async figurePixels() {
    const clip = await this.page.locator("#stage img, #demo img").boundingBox();
    return PNG.sync.read(await this.page.screenshot({ clip }));
  }

  /** Opens every fold, and shows every hint, reply, explanation and solution. */
  revealEverything() {
    return this.page.evaluate(() => {
      for (const element of document.querySelectorAll(".task [hidden]")) {
        element.hidden = false;
      }
      for (const details of document.querySelectorAll("details")) {
        details.open = true;
        details.style.setProperty("display", "block", "important");
      }
    });
  }
}

/** Parses a number as the page writes it, with a typographic minus sign and perhaps a unit. */
function parseNumber(text) {
  return Number.parseFloat(text.replaceAll("−", "-"));
}

/** Returns the number of pixels whose colour is close to `[red, green, blue]`. */
export function countColor({ data }, color) {
  let count = 0;
  for (let at = 0; at < data.length; at += 4) {
    count += Number(color.every((value, channel) => Math.abs(data[at + channel] - value) <= 16));
  }
  return count;
}

/**
 * Returns the number of pixels in each image that have no similar colour nearby in the other image.
 *
 * The browser scales a still figure, but the live one is drawn at the screen's resolution. Their
 * edges can therefore be one pixel apart, and their thin lines differ in contrast.
 */
export function countDifferences(first, second) {
  assert.deepEqual([first.width, first.height], [second.width, second.height]);
  return countUnmatched(first, second) + countUnmatched(second, first);
}

function countUnmatched({ data, width, height }, other) {
  const TOLERANCE = 64;
  const offsets = [-width, 0, width].flatMap((row) => [row - 1, row, row + 1]);
  const isMatched = (at) => {
    if (Math.abs(data[at] - other.data[at]) <= TOLERANCE) {
      return true;
    }
    const nearby = offsets.map((offset) => other.data[at + 4 * offset]);
    return data[at] >= Math.min(...nearby) - TOLERANCE && data[at] <= Math.max(...nearby) + TOLERANCE;
  };
  let count = 0;
  for (let pixel = width + 1; pixel < (height - 1) * width - 1; pixel++) {
    const at = 4 * pixel;
    count += Number(!isMatched(at) || !isMatched(at + 1) || !isMatched(at + 2));
  }
  return count;
}
