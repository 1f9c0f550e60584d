/** @file The services that the playground calls. `src/app/platform/web/host.rs` declares them. */

import { CanvasHost } from "./canvas-host.js";
import * as cover from "./cover.js";
import { asSentence, element, setText } from "./dom.js";

/**
 * The state of the application after a frame. `src/app/platform/page.rs` documents the fields.
 * @typedef {object} PageState
 * @property {string} backend
 * @property {?string} error
 * @property {?string} notice
 * @property {boolean} hasWidgets
 * @property {boolean} isTyping
 * @property {boolean} isInspectorOpen
 * @property {?{name: string, step: ?number, restoringReplay: string}} lesson
 */

/**
 * @typedef {object} HostCallbacks
 * @property {() => void} onContextLost
 * @property {(cause: string) => void} onCrash Called after a panic. The module is then unusable.
 * @property {() => void} onRetry Called when the user asks to start again after a fatal error.
 */

/** How long a download's address stays valid. The browser may ask the user before it reads it. */
const DOWNLOAD_LIFETIME_MS = 60_000;

export class Host extends CanvasHost {
  /**
   * The state after the latest frame. It is null before the first frame.
   * @type {?PageState}
   */
  state = null;
  /** Whether the application has stopped because of an error. */
  hasStopped = false;
  /** Whether the application is able to draw frames. Its widgets react to keys only in a frame. */
  canDraw = true;
  /** The time of the first frame, in milliseconds since the page was opened. */
  firstFrameTime = Infinity;

  #callbacks;
  #toolbar = element("toolbar", HTMLFieldSetElement);

  /** @param {HostCallbacks} callbacks */
  constructor(callbacks) {
    super(callbacks.onContextLost);
    this.#callbacks = callbacks;
  }

  /**
   * Puts a new canvas in the page, in place of the current one.
   * @returns {HTMLCanvasElement}
   */
  replaceCanvas() {
    const canvas = document.createElement("canvas");
    canvas.tabIndex = 0;
    canvas.setAttribute("role", "application");
    canvas.setAttribute("aria-label", "3D view. Use the arrow keys to move, and press H for help.");
    // The application uses the wheel and all three buttons, so the browser must not react to them.
    canvas.addEventListener("wheel", (event) => event.preventDefault(), { passive: false });
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("mousedown", (event) => event.preventDefault());
    canvas.addEventListener("pointerdown", () => this.focusCanvas());

    const hadFocus = [this.canvas, document.body].some((old) => old === document.activeElement);
    this.installCanvas(canvas, element("stage", HTMLElement));
    if (hadFocus) {
      this.focusCanvas();
    }
    return canvas;
  }

  focusCanvas() {
    this.canvas?.classList.remove("reached-by-tab");
    this.canvas?.focus({ preventScroll: true });
  }

  /**
   * @param {string} title
   * @param {string} [problem] The reason why nothing can be drawn.
   */
  setTitle(title, problem) {
    if (this.hasStopped) {
      return;
    }
    document.title = title;
    this.canDraw = problem === undefined;
    if (problem !== undefined) {
      cover.show(asSentence(problem));
    } else if (this.state !== null) {
      cover.hide();
    }
  }

  /**
   * Updates the page after a frame.
   * @param {string} stateJson A `PageState`.
   */
  update(stateJson) {
    if (this.hasStopped) {
      return;
    }
    /** @type {PageState} */
    const state = JSON.parse(stateJson);
    if (this.state === null) {
      this.firstFrameTime = performance.now();
      cover.hide();
      this.#toolbar.disabled = false;
    }
    if (this.state !== null && state.lesson !== null) {
      updateAddress(this.state.lesson, state.lesson);
    }
    this.state = state;
    setText(element("backend", HTMLSpanElement), state.backend);
    setText(element("notice", HTMLParagraphElement), state.notice ?? "");
    setText(element("error", HTMLParagraphElement), state.error ?? "");
    const messages = element("messages", HTMLDivElement);
    messages.hidden = state.notice === null && state.error === null;
    messages.classList.toggle("beside-lesson", state.hasWidgets && !state.isInspectorOpen);
    element("inspector", HTMLButtonElement).ariaPressed = String(state.isInspectorOpen);
  }

  /**
   * Moves the focus out of the canvas, as the Tab key would if the canvas had no widgets.
   * @param {boolean} isBackwards
   */
  moveFocus(isBackwards) {
    const dismiss = element("dismiss", HTMLButtonElement);
    const lastTool = this.#toolbar.lastElementChild;
    // This is called during a frame. The focus events must wait until that frame has ended.
    queueMicrotask(() => {
      if (isBackwards && lastTool instanceof HTMLElement) {
        lastTool.focus();
      } else if (!element("messages", HTMLDivElement).hidden) {
        dismiss.focus();
      } else {
        // Nothing follows the canvas. The next Tab goes on to the browser's own controls.
        this.canvas?.blur();
      }
    });
  }

  /**
   * Shows an error that has ended the application.
   * @param {string} message
   */
  fail(message) {
    this.hasStopped = true;
    this.#toolbar.disabled = true;
    this.canvas?.remove();
    element("messages", HTMLDivElement).hidden = true;
    cover.showFailure(asSentence(message), this.#callbacks.onRetry);
  }

  /** @param {string} cause The message of a panic. */
  crash(cause) {
    this.#callbacks.onCrash(cause);
  }

  /**
   * @param {string} name
   * @param {Uint8Array<ArrayBuffer>} bytes
   */
  download(name, bytes) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_LIFETIME_MS);
  }

  /** @param {string} text */
  async copyText(text) {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      copyWithCommand(text);
    }
  }

  /**
   * Opens an address in a new tab, and returns false if the browser has blocked that.
   * @param {string} address
   * @returns {boolean}
   */
  openLink(address) {
    // With the `noopener` option, the result would be null whether or not a tab was opened.
    const tab = window.open(address, "_blank");
    if (tab !== null) {
      tab.opener = null;
    }
    return tab !== null;
  }
}

/**
 * Makes the address of the page follow the lesson, so that a reload or a copied link opens this step.
 * @param {?{name: string, step: ?number}} previous
 * @param {{name: string, step: ?number}} current
 */
function updateAddress(previous, current) {
  if (current.name === previous?.name && current.step === previous.step) {
    return;
  }
  const address = new URL(location.href);
  for (const key of ["scene", "lesson", "step", "projection"]) {
    address.searchParams.delete(key);
  }
  address.searchParams.set("lesson", current.name);
  if (current.step !== null) {
    address.searchParams.set("step", String(current.step));
  }
  try {
    history.replaceState(null, "", address);
  } catch {
    // Safari refuses very frequent changes. The next step updates the address again.
  }
}

/**
 * Copies text on a page without HTTPS, where `navigator.clipboard` does not exist.
 * @param {string} text
 */
function copyWithCommand(text) {
  /** @param {ClipboardEvent} event */
  const setData = (event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    event.stopPropagation();
  };
  window.addEventListener("copy", setData, { capture: true });
  document.execCommand("copy");
  window.removeEventListener("copy", setData, { capture: true });
}
