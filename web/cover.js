/** @file The panel that covers the canvas while it has nothing to show. */

import { element, setText } from "./dom.js";

const cover = element("cover", HTMLDivElement);
const text = element("cover-text", HTMLParagraphElement);
const progress = element("progress", HTMLProgressElement);
const retry = element("retry", HTMLButtonElement);

/**
 * Shows a message with a progress bar.
 * @param {string} message
 * @param {number} [fraction] From 0 to 1. Without it, the bar only shows activity.
 */
export function showProgress(message, fraction) {
  show(message);
  progress.hidden = false;
  if (fraction === undefined) {
    progress.removeAttribute("value");
  } else {
    progress.value = fraction;
  }
}

/**
 * Shows an error, with a button to try again.
 * @param {string} message
 * @param {() => void} onRetry
 */
export function showFailure(message, onRetry) {
  show(message);
  retry.hidden = false;
  retry.onclick = onRetry;
}

/**
 * Shows only a message.
 * @param {string} message
 */
export function show(message) {
  setText(text, message);
  cover.hidden = false;
  progress.hidden = true;
  retry.hidden = true;
}

export function hide() {
  cover.hidden = true;
}
