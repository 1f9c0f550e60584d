/** @file Shows the reader's progress in the front page's table of contents. */

/** @import { LiveLesson } from "../orbitlens.js" */

/**
 * The `data-progress` attribute of a lesson's card.
 * @typedef {object} CardDescription
 * @property {string} name
 * @property {boolean} isBuiltIn
 * @property {string[]} stepIds
 * @property {number} taskCount
 */

/**
 * @typedef {object} ProgressSummary
 * @property {number} solvedCount
 * @property {?number} lastStep The number of the step that was read last.
 * @property {boolean} isLastLesson Whether this is the built-in lesson that was read last.
 */

/**
 * Returns the name under which the progress in a lesson is stored.
 *
 * All sites on one origin share the browser's storage. A built-in lesson is identified by its name,
 * because it is the same on every site. A lesson from a file is identified by the path of its page,
 * because two teachers may give different lessons the same name.
 * @param {{name: string, isBuiltIn: boolean}} lesson
 * @returns {string}
 */
export function progressKey({ name, isBuiltIn }) {
  return isBuiltIn ? name : new URL(name, location.href).pathname;
}

/** @param {LiveLesson} lesson Any lesson. It is needed only to read the stored progress. */
export function showProgress(lesson) {
  for (const card of document.querySelectorAll("[data-progress]")) {
    /** @type {CardDescription} */
    const description = JSON.parse(card.getAttribute("data-progress") ?? "");
    /** @type {ProgressSummary} */
    const { solvedCount, lastStep, isLastLesson } = JSON.parse(
      lesson.summarizeProgress(progressKey(description), description.stepIds),
    );
    const label = card.querySelector(".solved");
    if (label !== null && solvedCount > 0) {
      label.textContent = `${solvedCount} of ${description.taskCount} solved`;
    }
    const link = card.querySelector("a");
    const start = document.getElementById("start");
    if (isLastLesson && lastStep !== null && link !== null && start instanceof HTMLAnchorElement) {
      start.href = `${link.href}#step-${lastStep}`;
      start.textContent = "Continue where you stopped";
    }
  }
}
