/** @file Shows a message at the bottom of the page, until the reader closes it. */

import { element } from "../dom.js";

/** @param {string} message */
export function showNotice(message) {
  const notice = element("notice", HTMLDivElement);
  const text = notice.querySelector("p");
  const button = notice.querySelector("button");
  if (text === null || button === null) {
    return;
  }
  text.textContent = notice.hidden ? message : `${text.textContent} ${message}`;
  notice.hidden = false;
  button.onclick = () => (notice.hidden = true);
}
