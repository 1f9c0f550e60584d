// Loading an article, its progress, and what remains when a part of the browser is unavailable.

import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { inspect, newArticle, openStep, publishSample, slide } from "./article.js";
import { BACKENDS } from "./chromium.js";
import { eventually, serve } from "./support.js";

const sample = await publishSample();
const { baseURL } = sample;

/** Asserts that a question offers its answer instead of checking one. */
async function assertOffersAnswer(article) {
  assert.ok(await article.find(1, "input[type=range]").isDisabled());
  assert.equal(await article.find(1, ".answer").isVisible(), false);
  assert.equal(await article.find(1, ".right-answer").isVisible(), false);
  await article.find(1, ".solution summary").click();
  assert.match(await article.find(1, ".solution").innerText(), /90\s+The tangent of 45° is 1/);
}

/** Asserts that each step shows a still figure of its own. */
async function assertShowsEveryStill(article) {
  assert.equal(await article.page.isVisible("#stage"), false);
  for (const step of [1, 2, 3, 4]) {
    const still = article.find(step, "img");
    await still.scrollIntoViewIfNeeded();
    assert.ok((await still.boundingBox()).width > 300);
    await eventually(async () => assert.ok(await still.evaluate((image) => image.naturalWidth > 0)));
  }
}

test("a reload keeps the step and the solved tasks, and resets the sliders", async (t) => {
  const article = await sample.open(t, "WebGL2", 1);
  const { page } = article;
  await article.typeValue(1, "30");
  await article.typeAnswer(1, "90");
  await article.typeValue(2, "9");
  await article.scrollTo(3);
  await page.waitForURL(/#step-3$/);

  await page.reload();
  article.frames.length = 0;
  await article.untilLoaded();
  await article.caughtUp();
  await article.assertShows(sample.inspect(3));
  await article.assertSliders(sample.inspect(1).step);
  assert.deepEqual(await article.task(1), { heading: "Solved", feedback: ["The tangent of 45° is 1."] });
  assert.equal(await article.find(1, ".answer input").inputValue(), "90");
  assert.equal((await article.task(2)).heading, "Solved earlier");
  assert.equal((await article.task(3)).heading, "Question");
});

test("the back button returns to the step, from another step and from another page", async (t) => {
  const article = await sample.open(t, "WebGL2", 1);
  const { page } = article;
  await page.click(".step-list summary");
  await page.click(".step-list a[href='#step-3']");
  await article.until({ step: 3 });
  await page.goBack();
  await article.until({ step: 1 });

  // Reading replaces the address, so one step back must not return to an earlier step.
  const historyLength = await page.evaluate(() => history.length);
  for (const step of [2, 3, 4]) {
    await article.scrollTo(step);
    await page.waitForURL(new RegExp(`#step-${step}$`));
  }
  assert.equal(await page.evaluate(() => history.length), historyLength);

  await article.typeValue(4, "2");
  await page.click(".neighbours a");
  await page.waitForURL(/index\.html/);
  await article.untilLoaded();
  article.frames.length = 0;
  await page.goBack();
  // The browser may keep the page or load it again. The controls must match the figure either way.
  const { inspection } = await article.until({ step: 4 });
  await article.assertSliders(inspection.step);
  await article.typeValue(4, "3");
  await article.assertShows(sample.inspect(4, [slide("near", 3)]));
});

for (const backend of BACKENDS) {
  test(`${backend}: the demo on the front page is live`, async (t) => {
    const article = await newArticle(t, backend);
    const { page } = article;
    await page.goto("index.html?trace");
    const { name } = JSON.parse(await page.getAttribute("main", "data-lesson"));
    const untilCamera = (events) =>
      article.until({ backend, inspection: { camera: inspect(name, 0, events).camera } });
    const { inspection } = await untilCamera([]);

    await page.click("#demo .switch [aria-pressed=false]");
    await untilCamera([{ event: "action", action: "toggle_projection" }, { event: "settle" }]);
    await article.drag(await article.regionPoint("picture"), [30, 0]);
    await article.untilFrame((frame) => frame.inspection.camera.azimuth !== inspection.camera.azimuth);
    await page.click("#demo [data-action=reset]");
    await untilCamera([]);
  });
}

test("the front page shows the progress, and continues at the last step", async (t) => {
  const article = await newArticle(t, "WebGL2");
  const { page } = article;
  const solvedCounts = async () =>
    (await page.locator(".cards .solved").allTextContents()).filter((text) => text !== "");
  await page.goto("./");
  await article.untilLoaded();
  assert.equal(await article.text("#start"), "Start the first lesson");
  assert.deepEqual(await solvedCounts(), []);

  await page.click(".cards a[href='perspective.html']");
  await page.waitForURL(/perspective\.html/);
  await article.untilLoaded();
  await article.typeAnswer(2, await article.find(2, ".right-answer").textContent());
  await article.scrollTo(5);
  await page.waitForURL(/#step-5$/);
  await page.goBack();
  await article.untilText("#start", /Continue/);
  assert.equal((await solvedCounts()).length, 1);
  await article.untilText(".cards li:has([href='perspective.html']) .solved", /^1 of \d+ solved$/);

  await page.click("#start");
  await page.waitForURL(/perspective\.html#step-5$/);
  await article.untilStill(5);

  // The playground shares the progress.
  await page.goto("playground.html?trace");
  await eventually(() => assert.equal(article.frames.at(-1).start_label, "Continue"));
});

const STORAGE_FAULTS = {
  blocked: () => {
    const get = () => {
      throw new DOMException("blocked", "SecurityError");
    };
    Object.defineProperty(window, "localStorage", { get });
  },
  full: () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  },
};

for (const [fault, initScript] of Object.entries(STORAGE_FAULTS)) {
  test(`an article works where storage is ${fault}, and says so once`, async (t) => {
    const article = await sample.open(t, "WebGL2", 1, { initScript });
    await article.untilText("#notice p", /progress is not being saved/);
    await article.page.click("#notice button");
    await article.typeAnswer(1, "90");
    assert.equal((await article.task(1)).heading, "Solved");
    await article.scrollTo(3);
    await article.until({ step: 3 });
    assert.equal(await article.page.isVisible("#notice"), false);
  });
}

test("without a GPU, the stills follow the text, and sliders and questions work", async (t) => {
  const article = await sample.open(t, "none", 1);
  await article.untilText("#notice p", /figures cannot move/);
  await article.page.click("#notice button");
  assert.equal(await article.page.locator("canvas").count(), 0);
  for (const step of [2, 3, 4, 1]) {
    await article.scrollTo(step);
    await article.untilStill(step);
  }

  await article.find(1, "input[type=range]").press("End");
  await article.assertSliders(sample.inspect(1, [slide("fov_y", 100)]).step);
  await article.typeValue(1, "90");
  assert.equal(await article.liveNumber(1), 1);
  await article.typeAnswer(1, "90");
  await article.typeValue(2, "9");
  await article.find(3, "[data-action=switch-off]").click();
  assert.equal(await article.liveNumber(3), 0);
  await article.find(3, ".choices button").nth(1).click();
  for (const step of [1, 2, 3]) {
    assert.equal((await article.task(step)).heading, "Solved");
  }
});

test("without scripts, an article has every still and offers its answers", async (t) => {
  const article = await newArticle(t, "none", { baseURL, javaScriptEnabled: false });
  await article.page.goto("sample.html");
  await assertShowsEveryStill(article);
  await assertOffersAnswer(article);
});

test("as a local file, an article has every still and offers its answers", async (t) => {
  const article = await newArticle(t, "none", { baseURL: pathToFileURL(`${sample.path}/`).href });
  await article.page.goto("sample.html");
  await assertShowsEveryStill(article);
  await assertOffersAnswer(article);
  // The browser refuses to load modules from a local file, and logs that.
  article.errors = article.errors.filter((error) => !/CORS policy|ERR_FAILED/.test(error));
});

test("if the module is missing, the page says so and stays readable", async (t) => {
  const article = await newArticle(t, "WebGL2", { baseURL });
  await article.removeModule();
  await article.page.goto("sample.html");
  await article.untilText("#notice p", /could not be loaded.*404/);
  assert.ok(await article.page.isVisible("#notice"));
  await assertOffersAnswer(article);
  await article.scrollTo(3);
  await article.untilStill(3);
  assert.deepEqual(article.errors.splice(0).map((error) => /404/.test(error)), [true]);
});

test("the module loads from a host that sends it with Content-Encoding: gzip", async (t) => {
  const encodedFiles = [];
  const baseURL = await serve(sample.path, (file) => {
    if (!file.endsWith(".gz")) {
      return {};
    }
    encodedFiles.push(file);
    return { "content-encoding": "gzip", "content-type": "application/wasm" };
  });
  const article = await openStep(t, "WebGL2", "sample", 2, { baseURL });
  await article.assertShows(sample.inspect(2));
  assert.equal(encodedFiles.length, 1);
});

test("the address can select WebGL2 where WebGPU exists", async (t) => {
  const article = await newArticle(t, "WebGPU", { baseURL });
  await article.page.goto("sample.html?trace&backend=webgl2");
  await article.until({ backend: "WebGL2" });
});
