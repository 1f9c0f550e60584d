// The playground and a lesson in Firefox, on WebGL2. `scripts/platforms firefox` runs this under Xvfb.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import puppeteer from "puppeteer-core";

import {
  Folder,
  OBJ_FILES,
  OPENGL_MATRIX,
  Playground,
  TracedPage,
  assertLike,
  assertSamePicture,
  eventually,
  findProgram,
  serve,
} from "./support.js";

/** Starts Firefox for the test `t`, and returns an empty page. Downloads go to `folder`. */
async function newPage(t, folder) {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findProgram("firefox-esr"),
    extraPrefsFirefox: {
      "webgl.force-enabled": true,
      "browser.download.folderList": 2,
      "browser.download.dir": folder.path,
    },
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.setViewport({ width: 1280, height: 760 });
  return page;
}

test("the playground works in Firefox", async (t) => {
  const folder = new Folder(OBJ_FILES);
  const page = await newPage(t, folder);
  const playground = new Playground(page);
  await page.goto(`${await serve()}playground.html?trace`);
  await playground.until();

  await t.test("the demo", async () => {
    assert.equal(await playground.text("#backend"), "WebGL2");
    const events = await playground.drag("left", [400, 300], [450, 320]);
    events.push(...(await playground.drag("right", [400, 300], [460, 260])));
    await page.keyboard.press("p");
    await playground.assertShows([], [...events, { event: "key", key: "p" }]);
  });

  await t.test("a model, a lost context and a PNG", async () => {
    const input = await page.$("#file-input");
    await input.uploadFile(...Object.keys(OBJ_FILES).map((name) => `${folder.path}/${name}`));
    await playground.until({ scene: "pyramid.obj" });
    const events = await playground.drag("left", [400, 300], [440, 330]);
    await playground.assertShows(["pyramid.obj"], events, folder);
    await playground.loseWebGlContext();
    await playground.assertShows(["pyramid.obj"], events, folder);

    await page.click("#save-png");
    const wanted = folder.render(playground.frames.at(-1).size, ["pyramid.obj"], events);
    await eventually(() => {
      assertSamePicture(fs.readFileSync(`${folder.path}/pyramid-view.png`), wanted);
    });
  });

  await t.test("a paste into explain", async () => {
    const pressWithCtrl = async (key) => {
      await page.keyboard.down("Control");
      await page.keyboard.press(key);
      await page.keyboard.up("Control");
    };
    // The matrix reaches the clipboard by being copied from the dialog's text field.
    await page.click("#explain");
    await page.keyboard.type(OPENGL_MATRIX);
    await pressWithCtrl("a");
    await pressWithCtrl("c");
    await page.click("button[value=cancel]");
    await page.focus("canvas");
    await pressWithCtrl("v");
    await playground.clickWidget("corrected");
  });

  assert.deepEqual(playground.errors, []);
});

test("a lesson's page works in Firefox", async (t) => {
  const folder = new Folder();
  const page = await newPage(t, folder);
  const article = new TracedPage(page);
  const untilShown = (events) => {
    const inspection = folder.inspect([1280, 720], ["perspective", "--step", "3"], events);
    const wanted = { backend: "WebGL2", step: 3, isIdle: true, inspection };
    return eventually(() => assertLike(article.frames.at(-1), wanted, "frame"));
  };
  await page.goto(`${await serve()}perspective.html?trace#step-3`);
  await untilShown([]);

  const textBefore = await article.text("#step-3 .text");
  const slider = await page.$("#step-3 input[type=range]");
  const [symbol, value] = await slider.evaluate((input) => [input.name, Number(input.max)]);
  await slider.press("End");
  await untilShown([{ event: "slide", symbol, value }]);
  assert.notEqual(await article.text("#step-3 .text"), textBefore);

  // Without MathML, the numerator and the denominator would be side by side.
  const [numerator, denominator] = await page.$eval("#step-3 .text mfrac", (fraction) =>
    [...fraction.children].map((child) => child.getBoundingClientRect().toJSON()),
  );
  assert.ok(numerator.bottom <= denominator.top);
  assert.deepEqual(article.errors, []);
});
