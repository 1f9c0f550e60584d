/** @file Shares the keyboard and the clipboard between the browser and the application. */

/** @import { Host } from "./host.js" */
/** @import { Playground } from "./orbitlens.js" */

/** With Ctrl, these keys edit text. A focused text field in the canvas receives them. */
const EDITING_KEYS = new Set(
  ["a", "y", "z", "arrowleft", "arrowright", "backspace", "delete", "end", "home"],
);
const MODIFIER_KEYS = new Set(["Alt", "AltGraph", "Control", "Meta", "Shift"]);

/**
 * @param {Playground} playground
 * @param {Host} host
 */
export function connectKeyboard(playground, host) {
  // A capturing listener runs before winit's listener on the canvas, and can hide a key from it.
  window.addEventListener("keydown", (event) => routeKey(event, playground, host), true);
  window.addEventListener("keyup", (event) => {
    if (event.key === "Tab" && event.target === host.canvas) {
      host.canvas?.classList.add("reached-by-tab");
    }
  });

  /** @param {Event} event */
  const isForApplication = (event) => {
    return !host.hasStopped && !(event.target instanceof HTMLTextAreaElement);
  };
  // On Linux, releasing the middle button pastes the selected text. Here, that button drags instead.
  let isAfterMiddleButton = false;
  window.addEventListener("mousedown", (event) => {
    isAfterMiddleButton = event.button === 1;
  });
  window.addEventListener("keydown", (event) => {
    isAfterMiddleButton &&= MODIFIER_KEYS.has(event.key);
  }, true);

  document.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!isForApplication(event) || isAfterMiddleButton || text === "") {
      return;
    }
    event.preventDefault();
    if (host.state?.isTyping) {
      playground.paste(text);
    } else {
      playground.explain(text);
    }
  });
  document.addEventListener("copy", (event) => {
    // Text that is selected in the page, such as a message, is copied by the browser.
    if (isForApplication(event) && host.state?.hasWidgets && getSelection()?.isCollapsed) {
      playground.copy();
    }
  });
  document.addEventListener("cut", (event) => {
    if (isForApplication(event) && host.state?.isTyping) {
      playground.cut();
    }
  });
}

/**
 * Gives a key either to the browser or to the application, but never to both.
 * @param {KeyboardEvent} event
 * @param {Playground} playground
 * @param {Host} host
 */
function routeKey(event, playground, host) {
  if (host.state === null || host.hasStopped || MODIFIER_KEYS.has(event.key)) {
    return;
  }
  if (isSaveShortcut(event)) {
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) {
      playground.pressKey("s", true, event.shiftKey);
    }
    return;
  }
  if (event.target !== host.canvas) {
    return;
  }
  const leavesCanvas = event.key === "Tab" && !(host.state.hasWidgets && host.canDraw);
  if (leavesCanvas || isBrowserShortcut(event, host.state.isTyping)) {
    event.stopPropagation();
  } else {
    event.preventDefault();
  }
}

/**
 * Returns whether the key is Ctrl+S or Ctrl+Shift+S. These save the view instead of the page.
 * @param {KeyboardEvent} event
 * @returns {boolean}
 */
function isSaveShortcut(event) {
  // On a layout without Latin letters, the position of the key is used.
  const isLatin = /^[ -~]$/.test(event.key);
  const isS = isLatin ? event.key.toLowerCase() === "s" : event.code === "KeyS";
  return isS && (event.ctrlKey || event.metaKey) && !event.altKey;
}

/**
 * Returns whether the browser should handle a key. `is_reserved` in
 * `src/app/platform/web/window.rs` keeps the same keys out of the help.
 * @param {KeyboardEvent} event
 * @param {boolean} isTyping Whether a text field in the canvas has the focus.
 * @returns {boolean}
 */
function isBrowserShortcut(event, isTyping) {
  const isCharacter = [...event.key].length === 1;
  // Some layouts need AltGr or Option for characters such as `[`. Windows reports AltGr as Ctrl+Alt.
  if (isCharacter && event.getModifierState("AltGraph")) {
    return false;
  }
  if (event.ctrlKey || event.metaKey) {
    return !(isTyping && EDITING_KEYS.has(event.key.toLowerCase()));
  }
  if (event.altKey) {
    return !isCharacter || /[a-z0-9]/i.test(event.key);
  }
  // Shift+Insert and Shift+Delete are other shortcuts for pasting and cutting.
  const isClipboardKey = event.shiftKey && ["Insert", "Delete"].includes(event.key);
  return isClipboardKey || /^(F\d+|Browser\w+|ContextMenu|Media\w+|Audio\w+)$/.test(event.key);
}
