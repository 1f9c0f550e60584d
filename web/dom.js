/** @file Helpers for the document. */

/**
 * Returns the element with the given id, and checks its type.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`the page has no ${type.name} with the id "${id}"`);
  }
  return found;
}

/**
 * Sets an element's text. Unchanged text is left alone, so that a screen reader does not repeat it
 * and the user's selection is kept.
 * @param {HTMLElement} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) {
    target.textContent = text;
  }
}

/**
 * Returns the message of anything that has been thrown.
 * @param {unknown} thrown
 * @returns {string}
 */
export function messageOf(thrown) {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/**
 * Adds a capital letter and a full stop to a message.
 * @param {string} message
 * @returns {string}
 */
export function asSentence(message) {
  return `${message.charAt(0).toUpperCase()}${message.slice(1)}.`;
}
