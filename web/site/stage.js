/**
 * @file Decides which step is being read, and shows that step's still figure in the stage.
 *
 * The *stage* is the panel that stays in view. It works before the WebAssembly module has arrived,
 * and without a GPU. The live figure is drawn over the still one.
 */

import { element } from "../dom.js";
import { keepInPlace, stepElement, stepNumberOf } from "./patches.js";

/**
 * A step is being read once its top is above this fraction of the space for the text, measured from
 * the top. `figure.css` makes each step taller than that, so that a link selects the right step.
 */
const READING_LINE = 0.4;
/** Below this fraction of the first step, the reader is still in the header of the lesson. */
const MIN_PLACE_FRACTION = -0.01;
/** The address follows the step after this delay, because browsers limit how often it may change. */
const ADDRESS_DELAY_MS = 300;

export class Stage {
  /** The number of the step that is being read. */
  current = 1;
  /** @type {(number: number) => void} */
  onChange = () => {};

  #panel = element("stage", HTMLDivElement);
  #steps = [...document.querySelectorAll(".step")];
  /**
   * The control that the reader has used last. Its step stays current while it is on the screen.
   * @type {?Element}
   */
  #usedControl = null;
  #addressTimer = 0;
  /**
   * The reader's place: the step at the top of the text, the fraction of that step which is above
   * the top, and the width of the window at that time.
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
    // At the top of the page, the stage is still in its normal place, and the text should follow it.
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

  /** Copies the current step's caption again, because it can contain a value that has changed. */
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

  /** Returns to the reader's place after the text has been reflowed, as it is when a phone rotates. */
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
