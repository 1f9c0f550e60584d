/**
 * @file Restarts the application by reloading the page, and carries the current view across.
 *
 * A lost GPU does not need this, because the application replaces its device itself. A restart is
 * for a panic or a lack of memory, after which a WebAssembly module cannot continue.
 */

/** @import { PageState } from "./host.js" */

/**
 * @typedef {object} Restart
 * @property {string} [replay] The replay that restores the view.
 * @property {boolean} isInspectorOpen
 * @property {string} [error] The reason for the restart, if the user did not ask for it.
 */

/** A crash this soon after a restart would probably happen again after another one. */
const MIN_UPTIME_MS = 5000;

/**
 * The restart that has led to this page load, if any.
 * @type {Restart | undefined}
 */
export const previous = history.state?.restart;
// A later reload by the user starts from the address again.
history.replaceState(null, "");

/**
 * Reloads the page.
 * @param {?PageState} state The view to restore.
 * @param {string} [error] The message to show afterwards.
 */
export function restart(state, error) {
  /** @type {Restart} */
  const restart = {
    replay: state?.restoringReplay,
    isInspectorOpen: state?.isInspectorOpen ?? false,
    error,
  };
  history.replaceState({ restart }, "");
  location.reload();
}

/**
 * Returns whether an automatic restart now could start an endless series of them.
 * @param {?PageState} state
 * @returns {boolean}
 */
export function mayLoop(state) {
  const hasJustRestarted = previous?.error !== undefined && performance.now() < MIN_UPTIME_MS;
  return state === null || hasJustRestarted;
}
