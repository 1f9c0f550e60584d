/**
 * @file Records when the text and the figure of a page appear on the screen. This code runs inside
 * the page, before the page's own scripts.
 *
 * The times come from the Element Timing API, which reports when the frame that first contains an
 * element was presented. They therefore include decoding, rasterising and the GPU's work.
 *
 * The *still* is the pre-rendered image of the figure. The *live figure* is the interactive canvas
 * that replaces the still after the WebAssembly module has loaded.
 */

/**
 * Times are in milliseconds since the start of the navigation.
 * @typedef {object} LoadReport
 * @property {number} paintedTime When the title, first paragraph and figure image were visible.
 * @property {number} liveTime When the first frame of the interactive figure was visible.
 * @property {string} backend
 * @property {string[]} paintedFiles The URLs of the HTML, the style sheets and the figure's image.
 * @property {string[]} liveFiles The addresses of all files that had arrived by `liveTime`.
 */

/** @typedef {PerformanceEntry & {identifier: string, renderTime: number, url: string}} ElementTiming */

/**
 * Starts watching the page, and sets `window.loadReport` once the interactive figure is visible.
 */
export function installProbe() {
  /** The first element that matches each selector is timed. */
  const selectors = {
    title: "main h1",
    paragraph: ".step .text > p, .hero .summary",
    still: "#stage img, #demo img",
  };
  /** @type {Map<string, ElementTiming>} */
  const timings = new Map();

  // An element is timed only if it has the `elementtiming` attribute before it is first painted.
  const parserObserver = new MutationObserver(() => {
    for (const [name, selector] of Object.entries(selectors)) {
      document.querySelector(selector)?.setAttribute("elementtiming", name);
    }
  });
  parserObserver.observe(document, { childList: true, subtree: true });
  document.addEventListener("DOMContentLoaded", () => parserObserver.disconnect());

  // The Element Timing API cannot time a canvas. This observer therefore adds a dot of text in the
  // frame in which the canvas is first drawn, and the dot is timed instead.
  const backendObserver = new MutationObserver(() => {
    if (document.documentElement.dataset.backend !== undefined) {
      backendObserver.disconnect();
      const dot = document.createElement("div");
      dot.textContent = ".";
      dot.style.cssText = "position: fixed; top: 0; left: 0";
      dot.setAttribute("elementtiming", "live");
      document.body.append(dot);
    }
  });
  backendObserver.observe(document, { attributeFilter: ["data-backend"], subtree: true });

  const paintObserver = new PerformanceObserver((list) => {
    for (const entry of /** @type {ElementTiming[]} */ (list.getEntries())) {
      if (!timings.has(entry.identifier)) {
        timings.set(entry.identifier, entry);
      }
    }
    const names = ["title", "paragraph", "still", "live"];
    const [title, paragraph, still, live] = names.map((name) => timings.get(name));
    if (!title || !paragraph || !still || !live) {
      return;
    }
    paintObserver.disconnect();
    const resources = /** @type {PerformanceResourceTiming[]} */ (
      performance.getEntriesByType("resource")
    );
    const arrived = resources.filter((resource) => resource.responseEnd <= live.renderTime);
    const styleSheets = [...document.styleSheets].flatMap((sheet) => sheet.href ?? []);
    /** @type {LoadReport} */
    const report = {
      paintedTime: Math.max(title.renderTime, paragraph.renderTime, still.renderTime),
      liveTime: live.renderTime,
      backend: document.documentElement.dataset.backend ?? "",
      paintedFiles: [location.href, ...styleSheets, still.url],
      liveFiles: [location.href, ...new Set(arrived.map((resource) => resource.name))],
    };
    Reflect.set(window, "loadReport", report);
  });
  paintObserver.observe({ type: "element" });
}
