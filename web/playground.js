/** @file Loads the application, and connects it to the toolbar of `playground.html`. */

import * as cover from "./cover.js";
import { element, messageOf } from "./dom.js";
import { connectFiles } from "./files.js";
import { Host } from "./host.js";
import { connectKeyboard } from "./keyboard.js";
import { Playground } from "./orbitlens.js";
import { handleCrash, previous, restart } from "./restart.js";
import { loadRuntime, watchForTraps } from "./runtime.js";

/** @param {number} receivedBytes */
function showDownloadProgress(receivedBytes) {
  const totalBytes = Number(element("stage", HTMLElement).dataset.wasmBytes);
  cover.showProgress("Loading…", totalBytes > 0 ? receivedBytes / totalBytes : undefined);
}

function start() {
  const host = new Host({
    onContextLost: () => playground.wake(),
    onCrash: (cause) => handleCrash(host, cause),
    onRetry: () => restart(host.state),
  });
  watchForTraps((cause) => handleCrash(host, cause));

  let query = location.search;
  if (previous?.replay !== undefined) {
    query += `&inspector=${previous.isInspectorOpen}`;
  }
  if (previous?.avoidsWebGpu) {
    query += "&backend=webgl2";
  }
  const { clientWidth: width, clientHeight: height } = element("stage", HTMLElement);
  const playground = new Playground(host, query, width, height, previous?.replay, previous?.error);
  if (matchMedia("(pointer: coarse)").matches) {
    playground.announceTouchScreen();
  }
  connectKeyboard(playground, host);
  connectFiles(playground, host);
  connectToolbar(playground, host);
}

/**
 * @param {Playground} playground
 * @param {Host} host
 */
function connectToolbar(playground, host) {
  /**
   * @param {string} id
   * @param {() => void} action
   */
  const onClick = (id, action) => {
    element(id, HTMLButtonElement).addEventListener("click", () => {
      action();
      // The application's keys should work again at once.
      host.focusCanvas();
    });
  };
  onClick("projection", () => playground.pressKey(" ", false, false));
  onClick("fit", () => playground.pressKey("f", false, false));
  onClick("inspector", () => playground.pressKey("i", false, false));
  onClick("save-scene", () => playground.pressKey("s", true, false));
  onClick("save-png", () => playground.pressKey("s", true, true));
  onClick("help", () => playground.pressKey("h", false, false));
  onClick("dismiss", () => playground.dismissMessages());

  // A phone offers its keyboard and its Paste menu only for a real text field.
  const dialog = element("explain-dialog", HTMLDialogElement);
  const textArea = element("explain-text", HTMLTextAreaElement);
  element("explain", HTMLButtonElement).addEventListener("click", () => {
    dialog.returnValue = "";
    dialog.showModal();
    textArea.select();
  });
  dialog.addEventListener("close", () => {
    if (dialog.returnValue === "explain") {
      playground.explain(textArea.value.trim() === "" ? textArea.placeholder : textArea.value);
      host.focusCanvas();
    }
  });
}

try {
  await loadRuntime(showDownloadProgress);
  cover.showProgress("Starting the graphics…");
  start();
} catch (error) {
  const message = `orbitlens could not be loaded (${messageOf(error)}).`;
  cover.showFailure(`${message} Check the connection, or try another browser.`, () => restart(null));
}
