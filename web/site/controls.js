/** @file Passes input from sliders, switches, questions and the Reset button to the Rust code. */

/** @import { LiveLesson } from "../orbitlens.js" */

import { stepElement, stepNumberOf } from "./patches.js";

/**
 * The number of increments by which each key moves a slider.
 * @type {Record<string, number | undefined>}
 */
const NOTCHES_FOR_KEY = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

/**
 * @typedef {object} Control
 * @property {HTMLElement} target
 * @property {number} step The number of the control's step.
 * @property {number} index The position among the step's controls of the same kind.
 * @property {string} action
 */

/**
 * @param {LiveLesson} lesson
 * @param {(updateJson: string) => void} apply
 * @param {AbortSignal} signal Aborting this signal removes the event listeners.
 */
export function connectControls(lesson, apply, signal) {
  /**
   * @template {keyof DocumentEventMap} T
   * @param {T} type
   * @param {(control: Control, event: DocumentEventMap[T]) => void} listener
   */
  const listen = (type, listener) => {
    /** @param {DocumentEventMap[T]} event */
    const onEvent = (event) => {
      const control = controlOf(event.target);
      if (control !== null) {
        listener(control, event);
      }
    };
    document.addEventListener(type, onEvent, { signal });
  };

  listen("input", ({ target, step, index, action }) => {
    if (action === "slide" && target instanceof HTMLInputElement) {
      apply(lesson.slide(step, index, target.valueAsNumber));
    }
  });
  // The Rust code computes how far a key moves a slider, because the browser's fixed increments
  // would be wrong for a logarithmic slider.
  listen("keydown", ({ step, index, action }, event) => {
    const notches = NOTCHES_FOR_KEY[event.key];
    if (action === "slide" && notches !== undefined && !event.altKey && !event.metaKey) {
      event.preventDefault();
      apply(lesson.nudge(step, index, notches));
    }
  });
  listen("focusin", ({ target, action }) => {
    if (action === "type-value" && target instanceof HTMLInputElement) {
      target.select();
    }
  });
  listen("change", ({ target, step, index, action }) => {
    if (action === "type-value" && target instanceof HTMLInputElement) {
      apply(lesson.typeValue(step, index, target.value));
    }
  });
  listen("submit", ({ target, step }, event) => {
    event.preventDefault();
    const field = target.querySelector("input");
    if (field !== null && !field.readOnly) {
      apply(lesson.answer(step, field.value));
      revealFeedback(step);
    }
  });
  listen("click", ({ target, step, index, action }) => {
    if (action === "switch-on" || action === "switch-off") {
      apply(lesson.setSwitch(step, index, action === "switch-on"));
    } else if (action === "choose" && target.ariaDisabled !== "true") {
      apply(lesson.choose(step, index));
      revealFeedback(step);
    } else if (action === "reset") {
      stepElement(step)?.querySelector("form")?.reset();
      stepElement(step)?.querySelector(".hint")?.removeAttribute("open");
      apply(lesson.reset(step));
    }
  });

  const options = { capture: true, signal };
  document.addEventListener("pointerdown", () => apply(lesson.setPointerDown(true)), options);
  for (const type of ["pointerup", "pointercancel", "contextmenu", "keydown"]) {
    document.addEventListener(type, () => apply(lesson.setPointerDown(false)), options);
  }
}

/**
 * @param {?EventTarget} eventTarget
 * @returns {?Control}
 */
function controlOf(eventTarget) {
  const target = eventTarget instanceof Element ? eventTarget.closest("[data-action], form") : null;
  const step = target === null ? null : stepNumberOf(target);
  if (!(target instanceof HTMLElement) || step === null) {
    return null;
  }
  return { target, step, index: Number(target.dataset.index), action: target.dataset.action ?? "" };
}

/**
 * Scrolls so that the response to an answer is on the screen.
 * @param {number} step
 */
function revealFeedback(step) {
  const behavior = matchMedia("(prefers-reduced-motion)").matches ? "instant" : "smooth";
  stepElement(step)?.querySelector(".feedback")?.scrollIntoView({ block: "nearest", behavior });
}
