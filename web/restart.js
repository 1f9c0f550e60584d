/**
 * @file Restarts the application by reloading the page, and carries the current view across.
 *
 * A lost GPU does not need this, because the application replaces its device itself. A restart is
 * for a panic or a lack of memory, after which a WebAssembly module cannot continue.
 */

/** @import { Host, PageState } from "./host.js" */

/**
 * @typedef {object} Restart
 * @property {string} [replay] The replay that restores the view.
 * @property {boolean} isInspectorOpen
 * @property {boolean} avoidsWebGpu Whether WebGPU has caused a crash, so that WebGL2 must be used.
 * @property {string} [error] The message to show after the restart.
 */

/** A crash this soon after the first frame of a restart would probably happen every time. */
const MIN_UPTIME_MS = 10_000;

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
 * @param {boolean} [avoidsWebGpu]
 */
export function restart(state, error, avoidsWebGpu = false) {
  // The page's copies of the user's files do not survive a reload.
  if (state?.lesson === null) {
    error = `${error ?? "the page was reloaded"}; add your own files again`;
  }
  /** @type {Restart} */
  const restart = {
    replay: state?.lesson?.restoringReplay,
    isInspectorOpen: state?.isInspectorOpen ?? false,
    avoidsWebGpu: avoidsWebGpu || (previous?.avoidsWebGpu ?? false),
    error,
  };
  history.replaceState({ restart }, "");
  location.reload();
}

/**
 * Restarts after a crash, or shows a failure if a restart would probably crash again.
 * @param {Host} host
 * @param {string} cause
 */
export function handleCrash(host, cause) {
  if (host.hasStopped) {
    return;
  }
  host.hasStopped = true;
  console.error(cause);
  // wgpu panics on some errors of the browser's WebGPU, and the message then names that source file.
  const shouldAvoidWebGpu = cause.includes("webgpu") && !previous?.avoidsWebGpu;
  const hasJustRestarted =
    previous?.error !== undefined && performance.now() - host.firstFrameTime < MIN_UPTIME_MS;
  if (shouldAvoidWebGpu || (host.state !== null && !hasJustRestarted)) {
    restart(host.state, `orbitlens had to restart (${cause})`, shouldAvoidWebGpu);
  } else {
    host.state = null;
    host.fail(`orbitlens stopped because of an internal error (${cause}); please report it`);
  }
}
