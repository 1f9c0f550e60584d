/**
 * @file Makes the page of a lesson, or the demo on the front page, interactive.
 *
 * All values and results come from the WebAssembly module. The scripts only pass input to it, and
 * copy its results into the page.
 *
 * A *still figure* is a pre-rendered image, and the *live figure* is the interactive canvas that is
 * drawn over it. The *stage* is the panel that keeps the figure in view while the text scrolls.
 */

import { element, messageOf } from "../dom.js";
import { LessonFiles, LiveLesson } from "../orbitlens.js";
import { loadRuntime, watchForTraps } from "../runtime.js";
import { connectControls } from "./controls.js";
import { FigureHost } from "./figure-host.js";
import { Gestures } from "./gestures.js";
import { showNotice } from "./notice.js";
import { applyUpdate } from "./patches.js";
import { progressKey, showProgress } from "./progress.js";
import { Regions } from "./regions.js";
import { Stage } from "./stage.js";

/**
 * The `data-lesson` attribute of the `<main>` element.
 * @typedef {object} LessonDescription
 * @property {string} version The version of the WebAssembly module that the page needs.
 * @property {string} name
 * @property {boolean} isBuiltIn
 * @property {string} mainFile
 * @property {{name: string, address: string}[]} files
 */

/** The graphics driver is started after this delay, so that it does not delay the first paint. */
const WARM_UP_DELAY_MS = 700;

/** @type {LessonDescription} */
const description = JSON.parse(element("main", HTMLElement).dataset.lesson ?? "");
const surface = element("live-figure", HTMLDivElement);
/** The panel that keeps the figure in view while the text scrolls. It is null on the front page. */
const stage = document.getElementById("stage") === null ? null : new Stage();
/** Aborting this controller removes every listener that calls the WebAssembly module. */
const connection = new AbortController();

/**
 * Downloads the WebAssembly module and the lesson's files at the same time.
 * @returns {Promise<LessonFiles>}
 */
async function download() {
  const downloads = description.files.map(async ({ name, address }) => {
    const response = await fetch(address);
    if (!response.ok) {
      throw new Error(`the server answered ${response.status} for the lesson's file`);
    }
    return { name, contents: new Uint8Array(await response.arrayBuffer()) };
  });
  const [downloaded] = await Promise.all([Promise.all(downloads), loadRuntime()]);
  const files = new LessonFiles(description.version, description.mainFile);
  for (const { name, contents } of downloaded) {
    files.add(name, contents);
  }
  return files;
}

/**
 * Makes the browser start its graphics driver while the WebAssembly module is downloading, instead
 * of after the download.
 */
async function warmUpGraphics() {
  const { gpu } = /** @type {{gpu?: {requestAdapter: () => Promise<unknown>}}} */ (navigator);
  const adapter = await gpu?.requestAdapter().catch(() => null);
  if (!adapter && !document.documentElement.classList.contains("loaded")) {
    const context = document.createElement("canvas").getContext("webgl2");
    context?.getExtension("WEBGL_lose_context")?.loseContext();
  }
}

/** @param {LessonFiles} files */
function start(files) {
  const { signal } = connection;
  const regions = new Regions(surface);
  /** @param {import("./patches.js").Update} update */
  const show = (update) => {
    applyUpdate(update, stage?.anchor() ?? null);
    stage?.refreshCaption();
  };
  /** @param {string} updateJson */
  const apply = (updateJson) => show(JSON.parse(updateJson));
  /** @param {string} cause */
  const onCrash = (cause) => {
    host.showStills();
    stop(`The figures have stopped because of an internal error (${cause}). Reload the page.`);
  };
  const host = new FigureHost(surface, {
    onContextLost: () => lesson.wake(),
    onFrame: (report) => {
      regions.place(report.regions);
      show(report.update);
    },
    onCrash,
  });
  watchForTraps(onCrash);

  const query = new URLSearchParams(location.search);
  // `Options` in `src/app/site/live/exports.rs` documents these fields.
  const options = {
    lessonKey: progressKey(description),
    isBuiltIn: description.isBuiltIn,
    isDemo: stage === null,
    partCount: document.querySelectorAll(":is(.step, #demo) [data-part]").length,
    usesOnlyWebgl: query.get("backend") === "webgl2",
    isTracing: query.has("trace"),
  };
  const lesson = new LiveLesson(host, files, JSON.stringify(options));
  apply(lesson.activate());
  apply(lesson.show(stage?.current ?? 0));
  if (stage !== null) {
    stage.onChange = (number) => signal.aborted || apply(lesson.show(number));
  }
  followAppearance(lesson, signal);
  connectControls(lesson, apply, signal);
  new Gestures(lesson, surface, signal);
  regions.connectKeyboard(lesson, () => stage?.setCollapsed(false), signal);
  showProgress(lesson);
  // The browser's Back button can restore the page from a cache without running this script again,
  // so the displayed progress must be refreshed.
  window.addEventListener("pageshow", () => showProgress(lesson), { signal });
  lesson.startDrawing();
}

/**
 * Keeps the theme and the layout width of the interactive figure equal to those of the pre-rendered
 * image that it replaces.
 * @param {LiveLesson} lesson
 * @param {AbortSignal} signal
 */
function followAppearance(lesson, signal) {
  const darkTheme = matchMedia("screen and (prefers-color-scheme: dark)");
  const update = () => {
    const width = Number(getComputedStyle(surface).getPropertyValue("--layout-width"));
    lesson.setAppearance(width, surface.clientWidth * devicePixelRatio, darkTheme.matches);
  };
  darkTheme.addEventListener("change", update, { signal });
  window.addEventListener("resize", update, { signal });
  const observer = new ResizeObserver(update);
  observer.observe(surface);
  signal.addEventListener("abort", () => observer.disconnect());
  update();
}

/**
 * Stops using the WebAssembly module. The page stays readable, and lets the reader reveal the
 * solution of each question.
 * @param {string} message
 */
function stop(message) {
  if (connection.signal.aborted) {
    return;
  }
  connection.abort();
  document.documentElement.classList.add("stills-only", "stopped");
  for (const control of document.querySelectorAll("[data-action], form.answer > *")) {
    control.setAttribute("disabled", "");
  }
  showNotice(message);
}

setTimeout(warmUpGraphics, WARM_UP_DELAY_MS);
try {
  start(await download());
} catch (error) {
  stop(`The live figures could not be loaded (${messageOf(error)}). Reload the page to try again.`);
}
document.documentElement.classList.add("loaded");
window.dispatchEvent(new Event("runtime-loaded"));
