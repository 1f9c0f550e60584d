/**
 * @file Decides which step is being read, and shows that step's still figure in the stage.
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
/** If `#place.fraction` is below this value, the reader is still in the header of the lesson. */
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
   * The control that the reader has used last. Its step stays current while the control is on the
   * screen.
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
   * Returns the element that must not move when the text changes its height.
   * @returns {?Element}
   */
  anchor() {
    return this.#usedControl ?? stepElement(this.current);
  }

  /** @param {boolean} isCollapsed */
  setCollapsed(isCollapsed) {
    // At the top of the page, the stage is not yet stuck to the top of the window. The text should
    // then move when the stage changes its height, so no anchor is used.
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
   * Copies the current step's caption again, because the caption can contain a value that has
   * changed.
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

  /** @param {number} top The top of the space in which text is visible. */
  #rememberPlace(top) {
    // After a change of width, a scroll event can arrive before the resize event.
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
   * Returns the top of the space in which text is visible. On a phone, the stage is above the text.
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
