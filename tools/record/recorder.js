/**
 * @file Operates a page one frame at a time, and saves each frame as a PNG file.
 *
 * The page's clock advances only between frames, so the speed of the machine does not affect the
 * speed of an animation.
 */

/** @import { Page } from "playwright-core" */
/** @import { Point } from "./pointer.js" */

import fs from "node:fs";
import path from "node:path";

import { drawPointer } from "./pointer.js";

/**
 * `scripts/record` encodes the animation at this frame rate. The duration of a frame must be a
 * multiple of 10 ms, because the GIF format requires that.
 */
const FRAMES_PER_SECOND = 20;
const FRAME_MS = 1000 / FRAMES_PER_SECOND;
/** The time to wait for the camera to stop. It is longer than any camera transition or inertia. */
const SETTLE_MS = 2000;
/**
 * Playwright can pause the page's clock only at a future time, so the clock is paused this far in
 * the future. This interval must be longer than the time that the `pauseAt` call takes.
 */
const PAUSE_JUMP_MS = 60_000;

export class Recorder {
  #page;
  #folder;
  #frameCount = 0;
  #pointer = { position: { x: 0, y: 0 }, isPressed: false };

  /**
   * @param {Page} page
   * @param {string} folder Receives `0000.png`, `0001.png` and so on.
   */
  constructor(page, folder) {
    this.#page = page;
    this.#folder = folder;
  }

  /**
   * Opens a page, waits until its interactive figure has been drawn, and pauses its clock.
   * @param {string} address
   */
  async open(address) {
    await this.#page.clock.resume();
    await this.#page.goto(address);
    await this.#page.waitForSelector("html[data-backend]");
    const now = await this.#page.evaluate(async () => {
      await document.fonts.ready;
      return Date.now();
    });
    await this.#page.clock.pauseAt(now + PAUSE_JUMP_MS);
    await this.settle();
  }

  /** Lets the figure finish any animation, without recording it. */
  async settle() {
    await this.#page.clock.runFor(SETTLE_MS);
  }

  /**
   * Returns a point in the first element that matches `selector`.
   * @param {string} selector
   * @param {number} [x] The fraction of the element's width, from its left edge.
   * @param {number} [y] The fraction of the element's height, from its top edge.
   * @returns {Promise<Point>}
   */
  async pointIn(selector, x = 0.5, y = 0.5) {
    const box = await this.#page.locator(selector).first().boundingBox();
    if (box === null) {
      throw new Error(`${selector} is not visible`);
    }
    return { x: box.x + x * box.width, y: box.y + y * box.height };
  }

  /**
   * Moves the pointer without recording it.
   * @param {Point} position
   */
  async placePointer(position) {
    this.#pointer.position = position;
    await this.#page.mouse.move(position.x, position.y);
  }

  /**
   * Scrolls without recording it.
   * @param {number} distance In CSS pixels. A positive distance scrolls down.
   */
  async jumpBy(distance) {
    await this.#page.evaluate(async (distance) => {
      const before = window.scrollY;
      window.scrollBy({ top: distance, behavior: "instant" });
      if (window.scrollY !== before) {
        await new Promise((resolve) => window.addEventListener("scroll", resolve, { once: true }));
      }
    }, distance);
  }

  /** @param {number} seconds */
  async wait(seconds) {
    await this.#animate(seconds, async () => {});
  }

  /**
   * @param {Point} end
   * @param {number} seconds
   */
  async moveTo(end, seconds) {
    const start = this.#pointer.position;
    await this.#animate(seconds, (progress) =>
      this.placePointer({
        x: start.x + progress * (end.x - start.x),
        y: start.y + progress * (end.y - start.y),
      }),
    );
  }

  /**
   * Presses the mouse button, moves the pointer through the waypoints, and releases the button.
   * Without waypoints, this is a click.
   * @param {{to: Point, seconds: number}[]} waypoints
   */
  async drag(waypoints) {
    this.#pointer.isPressed = true;
    await this.#page.mouse.down();
    await this.wait(0.05);
    for (const { to, seconds } of waypoints) {
      await this.moveTo(to, seconds);
    }
    // The pointer stops before the release, so that the camera has no inertia.
    await this.wait(0.1);
    this.#pointer.isPressed = false;
    await this.#page.mouse.up();
  }

  async click() {
    await this.drag([]);
  }

  /**
   * @param {number} distance In CSS pixels. A positive distance scrolls down.
   * @param {number} seconds
   */
  async scrollBy(distance, seconds) {
    let scrolled = 0;
    await this.#animate(seconds, async (progress) => {
      const step = Math.round(progress * distance) - scrolled;
      scrolled += step;
      await this.jumpBy(step);
    });
  }

  /**
   * Records `seconds` of frames, and calls `update` before each one.
   * @param {number} seconds
   * @param {(progress: number) => Promise<void>} update `progress` eases from 0 to 1.
   */
  async #animate(seconds, update) {
    const frames = Math.round(seconds * FRAMES_PER_SECOND);
    for (let frame = 1; frame <= frames; frame++) {
      await update((1 - Math.cos((Math.PI * frame) / frames)) / 2);
      await this.#page.evaluate(drawPointer, this.#pointer);
      await this.#page.clock.runFor(FRAME_MS);
      const name = `${String(this.#frameCount).padStart(4, "0")}.png`;
      fs.writeFileSync(path.join(this.#folder, name), await this.#page.screenshot());
      this.#frameCount += 1;
    }
  }
}
