// The site on a phone: its layout, and touch gestures.

import assert from "node:assert/strict";
import { test } from "node:test";

import { LESSONS, PAGES, PHONE, newArticle, openStep, publishSample, slide } from "./article.js";
import { BACKENDS } from "./chromium.js";
import { assertLike, eventually } from "./support.js";

const sample = await publishSample();

/** Runs in the page. Describes everything that is wider than the screen, or than its container. */
function findOverflow(screenWidth) {
  const problems = [];
  const { scrollWidth } = document.documentElement;
  if (scrollWidth > screenWidth) {
    problems.push(`the page is ${scrollWidth} px wide`);
  }
  // The style sheet clips the page, so the page's width alone would not reveal anything.
  const selector = "math, pre, code, img, input, button, h1, h2, h3, p, li, .derivation, .wide";
  for (const element of document.querySelector("main").querySelectorAll(selector)) {
    // A step's own figure and the keyboard's button are clipped deliberately.
    const isClipped = element.closest(".scripted .step > figure, [data-action=focus-figure]");
    if (isClipped || !element.checkVisibility()) {
      continue;
    }
    const { left, right } = element.getBoundingClientRect();
    const scrolls = element.matches("pre, .derivation, .wide");
    const hiddenWidth = scrolls ? element.scrollWidth - element.clientWidth : 0;
    const excess = Math.max(-left, right - screenWidth, hiddenWidth);
    if (excess > 1) {
      const where = element.closest("[id]").id;
      problems.push(`${where}: "${element.textContent.slice(0, 50)}" lacks ${Math.round(excess)} px`);
    }
  }
  return problems;
}

/** Runs in the page. Scrolls through a lesson, and returns the steps whose caption is cut off. */
async function findCutCaptions() {
  const ids = [];
  for (const step of document.querySelectorAll(".step")) {
    step.scrollIntoView();
    await new Promise(requestAnimationFrame);
    const caption = document.querySelector("#stage figcaption");
    if (caption.textContent !== step.querySelector("figcaption").textContent) {
      throw new Error(`the stage does not show ${step.id}`);
    }
    if (caption.scrollHeight > caption.clientHeight + 2 || caption.scrollWidth > caption.clientWidth) {
      ids.push(step.id);
    }
  }
  return ids;
}

test("no page scrolls sideways, and no formula, code or caption is cut off", async (t) => {
  const article = await newArticle(t, "none", PHONE);
  const { page } = article;
  // The module does not change the layout, which site-appearance.test.js checks.
  await article.holdModule();
  const problems = new Set();
  for (const name of PAGES) {
    const check = async () => {
      await page.evaluate(() => document.fonts.ready);
      for (const problem of await page.evaluate(findOverflow, PHONE.viewport.width)) {
        problems.add(`${name}, ${problem}`);
      }
    };
    await page.goto(`${name}.html`);
    await check();
    if (LESSONS.includes(name)) {
      for (const id of await page.evaluate(findCutCaptions)) {
        problems.add(`${name}, ${id}: the caption is cut off`);
      }
    }
    await article.revealEverything();
    await check();
  }
  assert.deepEqual([...problems], []);
});

for (const backend of BACKENDS) {
  test(`${backend}: a sideways swipe rotates, a handle drags, and a pinch zooms`, async (t) => {
    const article = await sample.open(t, backend, 2, PHONE);
    const scrollY = await article.scrollY();
    const { inspection } = article.frames.at(-1);
    const handle = () => article.frames.at(-1).regions.handles[0];
    const untilHandleLeaves = ([x, y]) =>
      article.untilFrame(({ regions }) => {
        const [newX, newY] = regions.handles[0];
        return Math.hypot(newX - x, newY - y) > 0.01;
      });

    // The handle is a fixed point of the figure, so it moves when the view of the figure changes.
    let before = handle();
    await article.swipe([await article.regionPoint("figure", 0.05, 0.1), [50, 0]]);
    await untilHandleLeaves(before);
    await article.caughtUp();

    before = handle();
    await article.swipe(
      [await article.regionPoint("figure", 0.1, 0.1), [30, 0]],
      [await article.regionPoint("figure", 0.9, 0.1), [-30, 0]],
    );
    await untilHandleLeaves(before);
    assertLike(await article.caughtUp(), { inspection });

    await article.swipe([await article.regionPoint("picture"), [30, 0]]);
    await article.untilFrame((frame) => frame.inspection.camera.azimuth < inspection.camera.azimuth);
    await article.swipe(
      [await article.regionPoint("picture", 0.3), [-10, 0]],
      [await article.regionPoint("picture", 0.7), [10, 0]],
    );
    await article.untilFrame((frame) => frame.inspection.camera.height < inspection.camera.height);
    assert.equal(await article.page.evaluate(() => visualViewport.scale), 1);
    assert.equal(await article.scrollY(), scrollY);

    // A vertical drag that starts on a handle must not scroll, even if it misses the ring slightly.
    await article.scrollTo(1);
    await article.until({ step: 1 });
    const firstScrollY = await article.scrollY();
    const [x, y] = await article.handlePoint();
    await article.swipe([[x + 12, y], [0, -24]]);
    const { fov_y } = (await article.caughtUp()).inspection.camera;
    assert.ok(fov_y > 62, `${fov_y}`);
    await article.assertShows(sample.inspect(1, [slide("fov_y", fov_y)]));
    assert.equal(await article.scrollY(), firstScrollY);
  });
}

for (const region of ["figure", "picture"]) {
  test(`a vertical swipe over the ${region} scrolls the page, and moves nothing else`, async (t) => {
    const article = await sample.open(t, "WebGL2", 2, PHONE);
    const { regions, inspection } = article.frames.at(-1);
    const scrollY = await article.scrollY();
    await article.swipe([await article.regionPoint(region, 0.1, 0.8), [5, -80]]);
    await eventually(async () => assert.ok((await article.scrollY()) > scrollY + 40));
    // The page may scroll on to another step after the finger has lifted.
    await eventually(async () => {
      await article.scrollTo(2);
      assertLike(await article.caughtUp(), { step: 2, regions, inspection });
    });
  });
}

test("a finger that rests on the camera's image can then drag it vertically", async (t) => {
  const article = await sample.open(t, "WebGL2", 2, PHONE);
  const { page } = article;
  const { polar } = article.frames.at(-1).inspection.camera;
  const scrollY = await article.scrollY();
  const devTools = await page.context().newCDPSession(page);
  const send = (type, touchPoints) => devTools.send("Input.dispatchTouchEvent", { type, touchPoints });
  const [x, y] = await article.regionPoint("picture", 0.5, 0.2);
  await send("touchStart", [{ x, y }]);
  await page.waitForSelector("#live-figure.held");
  for (const distance of [20, 30, 40]) {
    await send("touchMove", [{ x, y: y + distance }]);
  }
  await send("touchEnd", []);
  await article.untilFrame((frame) => frame.inspection.camera.polar < polar - 10);
  assert.equal(await article.scrollY(), scrollY);
});

test("rotating the phone keeps the reader's place", async (t) => {
  const article = await openStep(t, "WebGL2", LESSONS[0], 5, PHONE);
  const { page } = article;
  const { width, height } = PHONE.viewport;
  for (const size of [{ width: height, height: width }, { width, height }]) {
    await page.setViewportSize(size);
    assertLike(await article.caughtUp(), { step: 5 });
    const { y } = await article.find(5, "h2").boundingBox();
    assert.ok(y >= 0 && y < size.height * 0.7, `the heading is at ${y}`);
  }
});

test("solving a task does not scroll the page when its open hint disappears", async (t) => {
  const article = await sample.open(t, "WebGL2", 2, PHONE);
  await article.find(2, ".hint summary").evaluate((summary) => summary.scrollIntoView({ block: "end" }));
  await article.find(2, ".hint summary").tap();
  await article.caughtUp();
  const scrollY = await article.scrollY();
  await article.swipe([await article.handlePoint(), [150, -50]]);
  await article.untilText("#step-2 .task-heading", /^Solved$/);
  assert.equal(await article.scrollY(), scrollY);
});

test("a slider works by touch, and the figure can be hidden", async (t) => {
  const article = await sample.open(t, "WebGL2", 2, PHONE);
  const { page } = article;
  const slider = article.find(2, "input[type=range]");
  await slider.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await slider.boundingBox();
  await article.swipe([[x + 0.4 * width, y + height / 2], [0.6 * width, 0]]);
  await article.assertShows(sample.inspect(2, [slide("far", 10)]));
  await article.untilText("#step-2 .task-heading", /^Solved$/);

  const sliderTop = (await slider.boundingBox()).y;
  const button = await page.locator("#collapse").boundingBox();
  for (const state of ["hidden", "visible"]) {
    // Playwright's `tap` on an element would scroll the page first.
    await page.touchscreen.tap(button.x + button.width / 2, button.y + button.height / 2);
    await page.waitForSelector("canvas", { state });
    assert.ok(Math.abs((await slider.boundingBox()).y - sliderTop) <= 1);
  }
  await article.typeValue(2, "4");
  await article.assertShows(sample.inspect(2, [slide("far", 4)]));
});

test("tapping a term shows its definition, and another tap closes it", async (t) => {
  const article = await sample.open(t, "WebGL2", 1, PHONE);
  const { page } = article;
  await article.find(1, "a.term").tap();
  const popup = page.locator("#definition");
  assert.match(await popup.innerText(), /pennant\s+A triangular flag\./);
  const { x, y, width, height } = await popup.boundingBox();
  assert.ok(x >= 0 && x + width <= PHONE.viewport.width);
  assert.ok(y >= 0 && y + height <= PHONE.viewport.height);
  assert.match(page.url(), /sample\.html/);
  await article.find(1, "blockquote").tap({ position: { x: 2, y: 2 } });
  assert.equal(await popup.isVisible(), false);
  for (const isVisible of [true, false]) {
    await article.find(1, "a.term").tap();
    assert.equal(await popup.isVisible(), isVisible);
  }
});
