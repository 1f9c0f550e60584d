/**
 * @file Applies the changes that the Rust code has computed to the HTML of the steps.
 *
 * The Rust code writes the same HTML as the site's generator, and sends a *patch* for each element
 * that has changed. This file applies the patches without interpreting them.
 */

import { showNotice } from "./notice.js";

/**
 * A change to the element whose `data-part` attribute is `number`.
 * @typedef {object} Patch
 * @property {number} number
 * @property {Record<string, ?string>} attributes A value of null removes the attribute.
 * @property {?string} content The new HTML inside the element. Its text has been escaped.
 */

/**
 * @typedef {object} Update
 * @property {Record<string, Patch[]>} steps The patches for each step, by the step's number.
 * @property {?string} notice
 */

/**
 * Returns the element of a step. Number 0 is the demo on the front page.
 * @param {number} number
 * @returns {?HTMLElement}
 */
export function stepElement(number) {
  return document.getElementById(number === 0 ? "demo" : `step-${number}`);
}

/**
 * Returns the number of the step that contains `target`, or null if no step does.
 * @param {Element} target
 * @returns {?number}
 */
export function stepNumberOf(target) {
  const step = target.closest(".step, #demo");
  if (step === null) {
    return null;
  }
  return step.id === "demo" ? 0 : Number(step.id.replace("step-", ""));
}

/**
 * Applies an update, and keeps `anchor` at the same position on the screen.
 * @param {Update} update
 * @param {?Element} anchor
 */
export function applyUpdate(update, anchor) {
  const steps = Object.entries(update.steps).filter(([, patches]) => patches.length > 0);
  if (steps.length > 0) {
    keepInPlace(anchor, () => {
      for (const [number, patches] of steps) {
        const step = stepElement(Number(number));
        for (const patch of patches) {
          applyPatch(step?.querySelector(`[data-part="${patch.number}"]`) ?? null, patch);
        }
      }
    });
  }
  if (update.notice !== null) {
    showNotice(update.notice);
  }
}

/**
 * @param {?Element} target
 * @param {Patch} patch
 */
function applyPatch(target, { attributes, content }) {
  if (target === null) {
    return;
  }
  // The attributes are in alphabetical order, so an input's `step` is set before its `value`.
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null) {
      target.removeAttribute(name);
    } else {
      target.setAttribute(name, value);
    }
    // After the reader has used an input, the `value` attribute no longer determines what the input
    // shows, so the property must be set too.
    if (name === "value" && target instanceof HTMLInputElement) {
      target.value = value ?? "";
    }
  }
  if (content !== null) {
    target.innerHTML = content;
  }
}

/**
 * Runs `change`, and then scrolls so that `anchor` has not moved. Without this scrolling, a formula
 * that grows by one line would push the slider below it away from the reader's finger.
 * @param {?Element} anchor
 * @param {() => void} change
 */
export function keepInPlace(anchor, change) {
  // A hidden element has no rectangle, and the change may hide the anchor.
  const before = anchor?.getClientRects()[0];
  change();
  const after = anchor?.getClientRects()[0];
  if (before !== undefined && after !== undefined && Math.abs(after.top - before.top) >= 1) {
    window.scrollBy({ top: after.top - before.top, behavior: "instant" });
  }
}
