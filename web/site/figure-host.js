/**
 * @file The services that the Rust code calls while it draws the interactive figure.
 * `src/app/platform/web/host.rs` declares these services.
 *
 * The *live figure* is the interactive canvas. A *still figure* is the pre-rendered image that the
 * page shows when the canvas is not available.
 */

/** @import { Update } from "./patches.js" */
/** @import { RegionPositions } from "./regions.js" */

import { CanvasHost } from "../canvas-host.js";
import { asSentence } from "../dom.js";
import { showNotice } from "./notice.js";

/**
 * The data that the Rust code sends after each frame. `src/app/site/live/drawing.rs` documents the
 * fields.
 * @typedef {object} FrameReport
 * @property {string} backend
 * @property {?number} step
 * @property {boolean} isIdle
 * @property {RegionPositions} regions
 * @property {Update} update
 * @property {?object} inspection
 */

/**
 * @typedef {object} FigureCallbacks
 * @property {() => void} onContextLost
 * @property {(report: FrameReport) => void} onFrame
 * @property {(cause: string) => void} onCrash Called after a panic, which stops the Rust code.
 */

export class FigureHost extends CanvasHost {
  #surface;
  #callbacks;

  /**
   * @param {HTMLElement} surface The element that contains the canvas.
   * @param {FigureCallbacks} callbacks
   */
  constructor(surface, callbacks) {
    super(callbacks.onContextLost);
    this.#surface = surface;
    this.#callbacks = callbacks;
  }

  /**
   * Puts a new canvas in the page. The figure's pre-rendered image is visible until the canvas has
   * drawn its first frame.
   * @returns {HTMLCanvasElement}
   */
  replaceCanvas() {
    const canvas = document.createElement("canvas");
    this.installCanvas(canvas, this.#surface);
    delete document.documentElement.dataset.backend;
    // winit adds a `tabindex` to the canvas. Remove that attribute, because the elements on top of
    // the canvas must receive the keyboard focus instead.
    queueMicrotask(() => canvas.removeAttribute("tabindex"));
    return canvas;
  }

  /** Does nothing, because the page has its own title. */
  setTitle() {}

  /** @param {string} reportJson A `FrameReport`. */
  update(reportJson) {
    /** @type {FrameReport} */
    const report = JSON.parse(reportJson);
    document.documentElement.dataset.backend = report.backend;
    this.#callbacks.onFrame(report);
    if (report.inspection !== null) {
      this.log(reportJson);
    }
  }

  /**
   * Reports that no figure can be drawn. The controls still work.
   * @param {string} message
   */
  fail(message) {
    this.showStills();
    showNotice(
      "The figures cannot move, but the sliders still change the numbers, and questions are " +
        `checked. ${asSentence(message)}`,
    );
  }

  /** @param {string} cause The message of a panic. */
  crash(cause) {
    this.#callbacks.onCrash(cause);
  }

  /** Removes the canvas permanently, so that the page shows pre-rendered images of the figures. */
  showStills() {
    this.canvas?.remove();
    delete document.documentElement.dataset.backend;
    document.documentElement.classList.add("stills-only");
  }
}
