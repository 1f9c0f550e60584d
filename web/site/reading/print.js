/** @file Prepares a page for printing. */

/** The delay before the images are downloaded, so that the interactive figure can draw first. */
const LIVE_DELAY_MS = 500;

/**
 * The preloaded images for printing. They are stored here because a browser keeps an image in
 * memory while a script refers to it.
 * @type {HTMLImageElement[]}
 */
const printImages = [];

/** Downloads the figures for print in advance, because printing does not always wait for them. */
function loadPrintImages() {
  for (const still of document.querySelectorAll(".step > figure img")) {
    const image = new Image();
    image.fetchPriority = "low";
    image.src = still.getAttribute("src") ?? "";
    printImages.push(image);
  }
}

/** Opens every collapsed section until the page has been printed. */
function openSectionsForPrint() {
  const closed = [...document.querySelectorAll(".text details:not([open])")];
  for (const details of closed) {
    details.setAttribute("open", "");
  }
  const restore = () => closed.forEach((details) => details.removeAttribute("open"));
  window.addEventListener("afterprint", restore, { once: true });
}

window.addEventListener("beforeprint", openSectionsForPrint);
// These images must not delay the download of the WebAssembly module. `live.js` sends the event
// `runtime-loaded` when the module has started, or has failed to load.
const isLive = document.documentElement.classList.contains("scripted");
if (isLive) {
  window.addEventListener("runtime-loaded", () => setTimeout(loadPrintImages, LIVE_DELAY_MS));
} else {
  window.addEventListener("load", loadPrintImages);
}
