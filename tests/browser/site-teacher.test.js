// Sites that are published from a teacher's own files.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";

import { countColor, inspect, newArticle, openStep, readLesson, slide } from "./article.js";
import { Folder, OBJ_FILES, eventually, serve, site } from "./support.js";

/** Text that ends an attribute, a script or a title if it is not escaped, and then runs code. */
const MARKUP = `"'></script></title><img id="injected" src="x" onerror="window.hasRun=true"> end`;
/** The name of the lesson's file. It also has characters that are special in an address. */
const NAME = `a "b" 'c' <img id=injected> #1 100% &amp; é?`;

const MODEL_LESSON = `version = 2
title = "A model"

[camera]
projection = "orthographic"
height = 3
eye = [0.5, 0.3, 4]
target = [0.5, 0.3, 0]

[[object]]
model = "my models/pyramid.obj"
lit = false

[[step]]
prose = "See [the depth lesson](lesson:depth#2)."
sliders = { azimuth = [-180, 180, 1] }
`;

const folder = new Folder({
  [`${NAME}.toml`]: readLesson("markup.toml").replaceAll("MARKUP", MARKUP),
  "week 2/model.toml": MODEL_LESSON,
  "week 2/my models/pyramid.obj": OBJ_FILES["pyramid.obj"],
  "week 2/my models/colours.mtl": OBJ_FILES["colours.mtl"],
});
const args = [`${NAME}.toml`, "week 2/model.toml", "--title", MARKUP, "--runtime", site];
const baseURL = await serve(folder.publish(args));

/** Asserts that the page has no element, attribute or link that the teacher's text has created. */
async function assertNothingIsInjected(page) {
  const found = await page.evaluate(() => ({
    hasRun: window.hasRun ?? false,
    elements: [...document.querySelectorAll("#injected, body script")].map((one) => one.outerHTML),
    handlers: [...document.querySelectorAll("body *")]
      .flatMap((element) => element.getAttributeNames())
      .filter((name) => name.startsWith("on")),
    links: [...document.links].map(({ href }) => href).filter((href) => !/^https?:/.test(href)),
  }));
  assert.deepEqual(found, { hasRun: false, elements: [], handlers: [], links: [] });
}

async function assertIsText(page, selectors) {
  for (const selector of selectors) {
    const text = await page.locator(selector).first().textContent();
    assert.ok(text.includes(MARKUP), `${selector} has the text ${text}`);
  }
}

test("HTML and javascript: links in a lesson stay text while the lesson is used", async (t) => {
  const article = await openStep(t, "WebGL2", encodeURIComponent(NAME), 1, { baseURL });
  const { page } = article;
  await assertNothingIsInjected(page);
  assert.equal(await page.title(), MARKUP);
  assert.equal(await page.getAttribute("meta[name=description]", "content"), MARKUP);
  assert.ok((await article.find(1, "img").getAttribute("alt")).includes(MARKUP));
  assert.match(await article.text("#step-1 .text"), /<script>window.hasRun = true<\/script>/);
  const links = await article.find(1, ".text a:not(.term)").allTextContents();
  assert.deepEqual(links, ["six"]);

  // Each of these makes the scripts rewrite or copy a part of the page.
  await article.find(1, "a.term").hover();
  await article.typeValue(1, "2");
  await article.find(1, ".choices button").nth(0).click();
  await article.find(1, ".choices button").nth(1).click();
  await article.typeValue(2, `<img id="injected" src="x">`);
  await article.typeAnswer(2, `<img id="injected" src="x">`);
  await article.untilStill(2);
  await page.evaluate(() => window.scrollTo(0, 0));
  await article.untilStill(1);
  await article.until({ step: 1, inspection: { step: { sliders: [{ value: 2 }], task: { done: true } } } });
  await assertNothingIsInjected(page);
  await assertIsText(page, [
    "h1",
    ".home",
    ".summary",
    ".step-list a",
    "#stage figcaption",
    "#definition dd",
    ...["h2", ".text > p", ".text > details summary", ".derivation .note", "pre", ".listing pre"],
    ...[".task > p:not([class])", ".choices button", ".reply", ".hint", ".explanation", ".solution"],
  ]);
});

test("HTML in a lesson stays text on the other pages, whose links reach the lesson", async (t) => {
  const article = await newArticle(t, "WebGL2", { baseURL });
  const { page } = article;
  for (const [name, selectors] of [
    ["course", ["h1", "article h2", ".step h3"]],
    ["glossary", ["[id^=term-pennant] dd"]],
    ["index", ["h1", ".cards h3", ".cards p"]],
  ]) {
    await page.goto(`${name}.html?trace`);
    await assertNothingIsInjected(page);
    await assertIsText(page, selectors);
  }
  await article.until({ step: 0 });
  await page.click("#start");
  await page.waitForSelector("html[data-backend] #step-1");
  await article.find(1, ".choices button").nth(1).click();
  await page.click(".home");
  await article.untilText(".cards .solved", /^1 of 2 solved$/);
  await assertNothingIsInjected(page);
});

test("a lesson with a model and its materials in a subfolder is live", async (t) => {
  const article = await openStep(t, "WebGL2", "model", 1, { baseURL });
  await article.assertShows(inspect("week 2/model.toml", 1, [], folder));
  const countOf = async (color) => countColor(await article.figurePixels(), color);
  await eventually(async () => assert.ok((await countOf([255, 0, 0])) > 1000));

  // The blue face can be seen only from the side, so the still figure lacks it.
  assert.equal(await countOf([0, 0, 255]), 0);
  await article.typeValue(1, "-90");
  await article.assertShows(inspect("week 2/model.toml", 1, [slide("azimuth", -90)], folder));
  await eventually(async () => assert.ok((await countOf([0, 0, 255])) > 1000));

  // The site lacks the built-in lesson, so the link opens it in the playground.
  await article.find(1, ".text a").click();
  await article.page.waitForURL(/playground\.html\?lesson=depth&step=2$/);
  await article.untilText("#backend", /WebGL2/);
});

test("a site without the runtime has stills and answers, and needs no module", async (t) => {
  const path = new Folder({ "sample.toml": readLesson("sample.toml") }).publish(["sample.toml"]);
  assert.equal(fs.existsSync(`${path}/playground.html`), false);
  const article = await newArticle(t, "none", { baseURL: await serve(path) });
  await article.page.goto("index.html");
  await article.page.click("#start");
  await article.find(3, ".solution summary").click();
  assert.equal(await article.find(3, ".right-answer").innerText(), "The box");
  const still = article.find(3, "img");
  assert.ok((await still.boundingBox()).width > 300);
  await eventually(async () => assert.ok(await still.evaluate((image) => image.naturalWidth > 0)));
});

test("a drag with a modifier key reaches the camera of a preset that needs one", async (t) => {
  const lesson = "controls = { preset = 'maya' }\n[[step]]\nprose = 'Text'";
  const folder = new Folder({ "maya.toml": lesson });
  const baseURL = await serve(folder.publish(["maya.toml", "--runtime", site]));
  const article = await openStep(t, "WebGL2", "maya", 1, { baseURL });
  assert.match(await article.page.textContent("#stage .for-mouse"), /Alt\+left-drag the image to orbit/);
  const { azimuth } = article.frames.at(-1).inspection.camera;
  await article.page.keyboard.down("Alt");
  await article.drag(await article.regionPoint("picture"), [40, 0]);
  await article.untilFrame((frame) => frame.inspection.camera.azimuth < azimuth - 5);
});
