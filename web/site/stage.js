/**
 * @file Decides which step is being read, and shows that step's figure in a sticky panel.
 *
 * The *stage* is the panel that keeps a figure in view while the text scrolls. A *still figure* is
 * a pre-rendered image, so the stage works before the WebAssembly module has arrived, and without a
 * GPU. The interactive figure is drawn over the still figure.
 */

import { element } from "../dom.js";
import { keepInPlace, stepElement, stepNumberOf } from "./patches.js";

/**
 * The position of the reading line, as a fraction of the height of the visible text area, measured
 * from the top. The current step is the last step whose top is above this line. `figure.css` makes
 * each step taller than this fraction, so that a link to a step makes that step current.
 */
const READING_LINE = 0.4;
/**
 * `#place.fraction` is the fraction of a step that has scrolled out of view. Below this value, the
 * reader has not yet scrolled past the lesson's header to the first step.
 */
const MIN_PLACE_FRACTION = -0.01;
/**
 * The page's URL is updated to the current step after this delay, because browsers limit how often
 * the URL may change.
 */
const ADDRESS_DELAY_MS = 300;

export class Stage {
  /** The number of the step that is being read. */
  current = 1;
  /** @type {(number: number) => void} */
  onChange = () => {};

  #panel = element("stage", HTMLDivElement);
  #steps = [...document.querySelectorAll(".step")];
  /**
   * The control that the reader has used last. While this control is on the screen, the step that
   * contains it remains the current step.
   * @type {?Element}
   */
  #usedControl = null;
  #addressTimer = 0;
  /**
   * The reader's scroll position: the step at the top of the visible text, the fraction of that
   * step that has scrolled out of view, and the width of the window at that time.
   */
  #place = { step: this.#steps[0], fraction: 0, width: window.innerWidth };

  constructor() {
    window.addEventListener("scroll", () => this.#follow(), { passive: true });
    window.addEventListener("resize", () => this.#resize());
    window.addEventListener("hashchange", () => {
      clearTimeout(this.#addressTimer);
      this.#usedControl = null;
      this.#follow();
    });
    for (const type of ["pointerdown", "focusin", "input"]) {
      document.addEventListener(type, (event) => this.#noteUse(event.target), { capture: true });
    }
    const button = element("collapse", HTMLButtonElement);
    button.addEventListener("click", () => this.setCollapsed(button.ariaExpanded === "true"));
    this.#follow();
  }

  /**
   * Returns the element that must keep its position on the screen when the height of the text
   * changes.
   * @returns {?Element}
   */
  anchor() {
    return this.#usedControl ?? stepElement(this.current);
  }

  /** @param {boolean} isCollapsed */
  setCollapsed(isCollapsed) {
    // At the top of the page, the figure's sticky panel has not yet reached the top of the window.
    // The text should then move when the panel's height changes, so the scroll position is not
    // corrected.
    const isStuck = this.#panel.getBoundingClientRect().top <= 0;
    keepInPlace(isStuck ? this.anchor() : null, () => {
      const button = element("collapse", HTMLButtonElement);
      const verb = isCollapsed ? "Show" : "Hide";
      button.ariaExpanded = String(!isCollapsed);
      button.ariaLabel = `${verb} the figure`;
      button.textContent = verb;
      document.documentElement.classList.toggle("collapsed", isCollapsed);
    });
  }

  /**
   * Copies the current step's caption into the figure's panel again, because the caption can
   * contain a value that has changed.
   */
  refreshCaption() {
    const original = stepElement(this.current)?.querySelector("figcaption");
    const copy = this.#panel.querySelector("figcaption");
    if (original && copy && copy.textContent !== original.textContent) {
      copy.replaceWith(original.cloneNode(true));
    }
  }

  /** @param {?EventTarget} target */
  #noteUse(target) {
    const control = target instanceof Element ? target.closest("input, button, summary") : null;
    const number = control === null ? null : stepNumberOf(control);
    if (number !== null) {
      this.#usedControl = control;
      this.#show(number);
    }
  }

  /**
   * Restores the reader's scroll position after the text has been reflowed, for example when a
   * phone rotates.
   */
  #resize() {
    const { step, fraction, width } = this.#place;
    if (width !== window.innerWidth && fraction > MIN_PLACE_FRACTION) {
      const box = step.getBoundingClientRect();
      window.scrollBy({ top: box.top + fraction * box.height - this.#textTop(), behavior: "instant" });
    }
    this.#place.width = window.innerWidth;
    this.#follow();
  }

  /**
   * @param {number} top The y coordinate in the window, in CSS pixels, below which text is visible.
   */
  #rememberPlace(top) {
    // After the window's width changes, a scroll event can arrive before the resize event. Keep the
    // old position in that case, because `#resize` needs it.
    if (this.#place.width !== window.innerWidth) {
      return;
    }
    const step = this.#steps.find((step) => step.getBoundingClientRect().bottom > top);
    if (step !== undefined) {
      const box = step.getBoundingClientRect();
      this.#place = { step, fraction: (top - box.top) / box.height, width: window.innerWidth };
    }
  }

  #follow() {
    const top = this.#textTop();
    this.#rememberPlace(top);
    if (this.#usedControl !== null) {
      const box = this.#usedControl.getBoundingClientRect();
      if (box.bottom > top && box.top < window.innerHeight) {
        return;
      }
      this.#usedControl = null;
    }
    const line = top + READING_LINE * (window.innerHeight - top);
    const started = this.#steps.filter((step) => step.getBoundingClientRect().top <= line);
    this.#show(Math.max(started.length, 1));
  }

  /**
   * Returns the y coordinate in the window, in CSS pixels, below which text is visible. On a phone,
   * the figure's panel covers the top of the window.
   * @returns {number}
   */
  #textTop() {
    const panel = this.#panel.getBoundingClientRect();
    const isAboveText = panel.left < this.#steps[0].getBoundingClientRect().right - 1;
    return isAboveText ? panel.height : 0;
  }

  /** @param {number} number */
  #show(number) {
    if (number === this.current) {
      return;
    }
    this.current = number;
    const figure = stepElement(number)?.querySelector("figure");
    if (figure) {
      const copies = [...figure.children].map((child) => child.cloneNode(true));
      this.#panel.querySelector("figure")?.replaceChildren(...copies);
    }
    element("position", HTMLSpanElement).textContent = `${number} of ${this.#steps.length}`;
    clearTimeout(this.#addressTimer);
    this.#addressTimer = setTimeout(() => this.#updateAddress(), ADDRESS_DELAY_MS);
    this.onChange(number);
  }

  #updateAddress() {
    history.replaceState(history.state, "", `#step-${this.current}`);
  }
}
