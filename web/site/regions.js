/**
 * @file Puts invisible elements over the regions of the interactive figure. The regions are the
 * diagram, the camera's image, and the *handles*, which are rings that the reader can drag.
 *
 * A canvas is one element, but its regions need different cursors and touch behaviour, and the
 * keyboard must be able to reach the diagram and the camera's image separately.
 */

/** @import { LiveLesson } from "../orbitlens.js" */

/**
 * The positions of the regions, as fractions of the figure's size. `src/app/site/live/figure.rs`
 * documents the fields.
 * @typedef {object} RegionPositions
 * @property {?number[]} figure
 * @property {?number[]} picture
 * @property {boolean} canOrbit
 * @property {boolean} canPick
 * @property {number[][]} handles
 */

const KEY_HELP = "The arrow keys move it, Shift with an arrow key pans, and + and - zoom.";
const PICKING_HELP = "W, A, S and D move the marked pixel.";

export class Regions {
  #surface;
  #figure;
  #picture;
  /** @type {HTMLElement[]} */
  #handles = [];
  /**
   * The button in the text that has sent the keyboard focus to the figure.
   * @type {?HTMLElement}
   */
  #returnTarget = null;

  /** @param {HTMLElement} surface The element that contains the canvas. */
  constructor(surface) {
    this.#surface = surface;
    this.#figure = this.#addView(`The figure. ${KEY_HELP}`);
    this.#picture = this.#addView(`The camera's image. ${KEY_HELP}`);
  }

  /**
   * @param {LiveLesson} lesson
   * @param {() => void} showFigure Makes the figure visible if the reader has hidden it.
   * @param {AbortSignal} signal Aborting this signal removes the event listeners.
   */
  connectKeyboard(lesson, showFigure, signal) {
    /** @param {MouseEvent} event */
    const onClick = ({ target }) => {
      if (target instanceof HTMLElement && target.dataset.action === "focus-figure") {
        showFigure();
        this.#returnTarget = target;
        this.#visibleViews()[0]?.focus({ preventScroll: true });
      }
    };
    /** @param {KeyboardEvent} event */
    const onKey = (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) {
        return;
      }
      const isForCamera = event.target === this.#picture;
      if (this.#moveFocus(event) || lesson.pressKey(isForCamera, event.key, event.shiftKey)) {
        event.preventDefault();
      }
    };
    document.addEventListener("click", onClick, { signal });
    this.#surface.addEventListener("keydown", onKey, { signal });
    /** @param {FocusEvent} event */
    const onFocusOut = ({ relatedTarget }) => {
      if (!(relatedTarget instanceof Node && this.#surface.contains(relatedTarget))) {
        this.#returnTarget = null;
      }
    };
    this.#surface.addEventListener("focusout", onFocusOut, { signal });
  }

  /** @param {RegionPositions} positions */
  place({ figure, picture, canOrbit, canPick, handles }) {
    placeView(this.#figure, figure);
    placeView(this.#picture, picture);
    this.#picture.classList.toggle("orbits", canOrbit);
    this.#picture.classList.toggle("picks", canPick);
    this.#picture.ariaDescription = canPick ? PICKING_HELP : null;
    while (this.#handles.length > handles.length) {
      this.#handles.pop()?.remove();
    }
    for (const [index, [x, y]] of handles.entries()) {
      this.#handles[index] ??= this.#addElement("handle");
      this.#handles[index].style.left = `${100 * x}%`;
      this.#handles[index].style.top = `${100 * y}%`;
    }
  }

  /**
   * Handles Tab and Esc if a button in a step has moved the focus to the figure. Returns whether
   * the key was handled.
   *
   * The browser's default action for Tab would scroll the page and move the focus to the first
   * step, because the first step follows the figure in the document.
   * @param {KeyboardEvent} event
   * @returns {boolean}
   */
  #moveFocus({ key, shiftKey, target }) {
    if (this.#returnTarget === null || (key !== "Tab" && key !== "Escape")) {
      return false;
    }
    const views = this.#visibleViews();
    const nextView = views[views.findIndex((view) => view === target) + (shiftKey ? -1 : 1)];
    if (key === "Tab" && nextView !== undefined) {
      nextView.focus({ preventScroll: true });
    } else {
      this.#returnTarget.focus({ preventScroll: true });
    }
    return true;
  }

  #visibleViews() {
    return [this.#figure, this.#picture].filter((view) => !view.hidden);
  }

  /** @param {string} label */
  #addView(label) {
    const view = this.#addElement("view");
    view.hidden = true;
    view.tabIndex = 0;
    view.setAttribute("role", "application");
    view.setAttribute("aria-label", label);
    return view;
  }

  /** @param {string} className */
  #addElement(className) {
    const child = document.createElement("div");
    child.className = className;
    this.#surface.append(child);
    return child;
  }
}

/**
 * @param {HTMLElement} view
 * @param {?number[]} edges
 */
function placeView(view, edges) {
  view.hidden = edges === null;
  if (edges !== null) {
    const [left, top, right, bottom] = edges;
    view.style.inset = [top, 1 - right, 1 - bottom, left].map((gap) => `${100 * gap}%`).join(" ");
  }
}
