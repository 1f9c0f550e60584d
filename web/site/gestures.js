/**
 * @file Passes pointer input over the interactive figure to the Rust code, but still lets the
 * reader scroll the page.
 *
 * The wheel scrolls the page unless Ctrl is held. A vertical swipe scrolls the page too, unless it
 * starts on a *handle*, which is a ring in the figure that moves a slider. A finger that first
 * stays in place for a moment, or that first moves sideways, can then drag in any direction.
 */

/** @import { LiveLesson } from "../orbitlens.js" */

/** A finger must move this many CSS pixels before it drags the figure. */
const DRAG_THRESHOLD = 8;
/**
 * A finger that rests on the figure for this long can then drag the figure, instead of scrolling
 * the page.
 */
const HOLD_MS = 350;
/** How long the hint "To move the camera, hold and then drag" stays visible. */
const ADVICE_MS = 2500;
/**
 * The wheel delta that counts as one *notch*, which is one step of zoom. The browser reports a
 * pinch on a trackpad as Ctrl + wheel, and a pinch that zooms by 5% gives about this delta.
 */
const DELTA_PER_NOTCH = 5;
/**
 * One wheel event zooms by at most this many steps, because a mouse wheel reports much larger
 * deltas than a trackpad does.
 */
const MAX_NOTCHES = 2;
const NO_OFFSET = { x: 0, y: 0 };
const MODIFIER_KEYS = ["Alt", "Control", "Meta", "Shift"];

/** @typedef {{x: number, y: number}} Point A position in CSS pixels of the window. */

/**
 * A mouse button or a single finger that is down.
 * @typedef {object} Press
 * @property {number} pointerId
 * @property {number} button
 * @property {Point} start
 * @property {Point} offset The vector from the pointer to the centre of the ring being dragged.
 * @property {boolean} isOnCamera Whether the press is on the camera's image, and orbiting is on.
 * @property {boolean} isHeld Whether this is a long press, which can then drag in any direction.
 * @property {boolean} isSent Whether the Rust code has been told about the press.
 */

export class Gestures {
  #lesson;
  #surface;
  /** @type {?Press} */
  #press = null;
  /**
   * The latest position of each finger on the figure.
   * @type {Map<number, Point>}
   */
  #fingers = new Map();
  /**
   * The fingers that the Rust code has been told about.
   * @type {Set<number>}
   */
  #sentFingers = new Set();
  #isPinching = false;
  #holdTimer = 0;
  #adviceTimer = 0;

  /**
   * @param {LiveLesson} lesson
   * @param {HTMLElement} surface The element that contains the canvas.
   * @param {AbortSignal} signal Aborting this signal removes the event listeners.
   */
  constructor(lesson, surface, signal) {
    this.#lesson = lesson;
    this.#surface = surface;
    const options = { signal, passive: false };
    surface.addEventListener("pointerdown", (event) => this.#down(event), options);
    surface.addEventListener("pointermove", (event) => this.#move(event), options);
    surface.addEventListener("pointerup", (event) => this.#up(event), options);
    surface.addEventListener("pointercancel", (event) => this.#up(event), options);
    surface.addEventListener("wheel", (event) => this.#wheel(event), options);
    surface.addEventListener("contextmenu", (event) => event.preventDefault(), options);
    // This stops a drag from selecting text, and stops the middle button from scrolling.
    surface.addEventListener("mousedown", (event) => event.preventDefault(), options);
    /** @param {TouchEvent} event */
    const keepGesture = (event) => {
      if (event.cancelable && (this.#isPinching || this.#press?.isSent || this.#press?.isHeld)) {
        event.preventDefault();
      }
    };
    // Without this listener, the browser would scroll the page during a drag or a pinch, or after a
    // long press.
    surface.addEventListener("touchmove", keepGesture, options);
  }

  /** @param {PointerEvent} event */
  #down(event) {
    const point = { x: event.clientX, y: event.clientY };
    const isFinger = event.pointerType !== "mouse";
    this.#surface.setPointerCapture(event.pointerId);
    if (isFinger) {
      this.#fingers.set(event.pointerId, point);
    }
    if (this.#isPinching && isFinger) {
      this.#touch(event.pointerId, point);
    } else if (this.#fingers.size > 1) {
      this.#startPinch();
    } else if (this.#press === null) {
      const offset = offsetToHandle(event.target, point);
      const { pointerId, button } = event;
      this.#press = {
        pointerId,
        button,
        start: point,
        offset: offset ?? NO_OFFSET,
        isOnCamera: event.target instanceof Element && event.target.matches(".orbits"),
        isHeld: false,
        isSent: false,
      };
      if (!isFinger || offset !== null) {
        this.#sendPress(this.#press, MODIFIER_KEYS.filter((key) => event.getModifierState(key)));
      } else {
        this.#holdTimer = setTimeout(() => this.#hold(), HOLD_MS);
      }
    }
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const point = { x: event.clientX, y: event.clientY };
    const press = this.#press;
    if (this.#fingers.has(event.pointerId)) {
      this.#fingers.set(event.pointerId, point);
    }
    if (this.#sentFingers.has(event.pointerId)) {
      this.#touch(event.pointerId, point);
    }
    if (press?.pointerId === event.pointerId) {
      const sideways = Math.abs(point.x - press.start.x);
      const vertical = Math.abs(point.y - press.start.y);
      const hasMoved = Math.max(sideways, vertical) > DRAG_THRESHOLD;
      if (hasMoved) {
        clearTimeout(this.#holdTimer);
      }
      if (!press.isSent && hasMoved && (press.isHeld || sideways > vertical)) {
        // Send both a touch and a button press. The touch moves the camera. The press lets the
        // figure show a message if the step does not allow that movement.
        this.#touch(press.pointerId, press.start);
        this.#sendPress(press, []);
      }
      if (press.isSent) {
        this.#lesson.movePointer(...this.#fractions(point, press.offset));
      }
    }
  }

  /** @param {PointerEvent} event */
  #up(event) {
    // A `pointercancel` event has no position, so use the finger's last known position.
    const point = this.#fingers.get(event.pointerId) ?? { x: event.clientX, y: event.clientY };
    const wasFinger = this.#fingers.delete(event.pointerId);
    if (this.#sentFingers.delete(event.pointerId)) {
      this.#lesson.touch(...this.#fractions(point), event.pointerId, "end");
    }
    if (this.#isPinching && wasFinger) {
      this.#isPinching = this.#fingers.size > 0;
    } else if (this.#press?.pointerId === event.pointerId) {
      const isTap = !this.#press.isSent && event.type === "pointerup";
      if (isTap) {
        this.#sendPress(this.#press, []);
      } else if (!this.#press.isSent && this.#press.isOnCamera) {
        this.#explainHolding();
      }
      this.#release(point);
    }
  }

  /**
   * Sends the position of a finger to the Rust code.
   * @param {number} pointerId
   * @param {Point} point
   */
  #touch(pointerId, point) {
    const phase = this.#sentFingers.has(pointerId) ? "move" : "start";
    this.#sentFingers.add(pointerId);
    this.#lesson.touch(...this.#fractions(point), pointerId, phase);
  }

  #hold() {
    if (this.#press !== null && !this.#press.isSent) {
      this.#press.isHeld = true;
      this.#surface.classList.add("held");
    }
  }

  /** Shows advice on how to drag vertically, after the browser has used a swipe for scrolling. */
  #explainHolding() {
    this.#surface.classList.add("swiped");
    clearTimeout(this.#adviceTimer);
    this.#adviceTimer = setTimeout(() => this.#surface.classList.remove("swiped"), ADVICE_MS);
  }

  #startPinch() {
    const firstFinger = this.#press === null ? undefined : this.#fingers.get(this.#press.pointerId);
    if (firstFinger !== undefined) {
      this.#release(firstFinger);
    }
    this.#isPinching = true;
    for (const [pointerId, point] of this.#fingers) {
      this.#touch(pointerId, point);
    }
  }

  /**
   * @param {Press} press
   * @param {string[]} heldKeys
   */
  #sendPress(press, heldKeys) {
    const position = this.#fractions(press.start, press.offset);
    this.#lesson.movePointer(...position);
    this.#lesson.setButton(...position, press.button, true, heldKeys);
    this.#surface.classList.add("dragging");
    press.isSent = true;
  }

  /** @param {Point} point */
  #release(point) {
    const press = this.#press;
    if (press?.isSent) {
      this.#lesson.setButton(...this.#fractions(point, press.offset), press.button, false, []);
    }
    clearTimeout(this.#holdTimer);
    this.#surface.classList.remove("dragging", "held");
    this.#press = null;
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    if (!event.ctrlKey && !event.metaKey) {
      return;
    }
    event.preventDefault();
    const notches = Math.max(-MAX_NOTCHES, Math.min(MAX_NOTCHES, -event.deltaY / DELTA_PER_NOTCH));
    this.#lesson.zoom(...this.#fractions({ x: event.clientX, y: event.clientY }), notches);
  }

  /**
   * Converts a position to fractions of the figure's size.
   * @param {Point} point
   * @param {Point} [offset]
   * @returns {[number, number]}
   */
  #fractions(point, offset = NO_OFFSET) {
    const { left, top, width, height } = this.#surface.getBoundingClientRect();
    return [(point.x + offset.x - left) / width, (point.y + offset.y - top) / height];
  }
}

/**
 * Returns the vector from `point` to the centre of the nearest *handle*, which is a draggable ring
 * in the figure. Returns null if `target` is not a handle. A handle's element is larger than its
 * ring, so that a finger can hit it.
 * @param {?EventTarget} target
 * @param {Point} point
 * @returns {?Point}
 */
function offsetToHandle(target, point) {
  if (!(target instanceof Element) || !target.matches(".handle")) {
    return null;
  }
  const offsets = [...(target.parentElement?.querySelectorAll(".handle") ?? [])].map((handle) => {
    const { left, top, width, height } = handle.getBoundingClientRect();
    return { x: left + width / 2 - point.x, y: top + height / 2 - point.y };
  });
  return offsets.sort((a, b) => Math.hypot(a.x, a.y) - Math.hypot(b.x, b.y))[0];
}
