// Using an article with only the keyboard, and the checks of axe-core.

import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";

import { DEVICES, THEMES, newArticle, openStep, publishSample, slide } from "./article.js";
import { assertLike } from "./support.js";

const sample = await publishSample();

/** Presses Tab until the focused element matches `selector`, and checks that the reader can see it. */
async function tabTo(page, selector) {
  const MAX_PRESSES = 30;
  for (let presses = 0; presses < MAX_PRESSES; presses++) {
    await page.keyboard.press("Tab");
    if (await page.evaluate((selector) => document.activeElement.matches(selector), selector)) {
      const isSeen = await page.evaluate(() => {
        const focused = document.activeElement;
        const { x, y, width, height } = focused.getBoundingClientRect();
        const isOnTop = focused.contains(document.elementFromPoint(x + width / 2, y + height / 2));
        return isOnTop && getComputedStyle(focused).outlineStyle !== "none";
      });
      assert.ok(isSeen, `${selector} is covered, or has no focus ring`);
      return;
    }
  }
  assert.fail(`Tab does not reach ${selector}`);
}

function hasFocus(page, selector) {
  return page.$eval(selector, (element) => element === document.activeElement);
}

for (const [device, options] of Object.entries(DEVICES)) {
  test(`${device}: a lesson can be completed with only the keyboard`, async (t) => {
    const article = await sample.open(t, "WebGL2", 1, options);
    const { page } = article;
    const { keyboard } = page;

    await tabTo(page, "#step-1 a.term");
    assert.match(await page.innerText("#definition"), /triangular flag/);
    await keyboard.press("Escape");
    assert.equal(await page.isVisible("#definition"), false);
    await tabTo(page, "#step-1 input[type=range]");
    await keyboard.press("ArrowRight");
    await article.assertShows(sample.inspect(1, [slide("fov_y", 61)]));
    await tabTo(page, "#step-1 .answer input");
    await keyboard.type("90\n");
    assert.equal((await article.task(1)).heading, "Solved");

    await tabTo(page, "#step-2 input.readout");
    await tabTo(page, "#step-2 .hint summary");
    await keyboard.press("Enter");
    assert.ok(await article.find(2, ".hint p").isVisible());
    await keyboard.press("Shift+Tab");
    await keyboard.type("9\n");
    const inspection = sample.inspect(2, [slide("far", 9)]);
    await article.assertShows(inspection);
    assert.equal((await article.task(2)).heading, "Solved");

    const figureButton = "#step-2 [data-action=focus-figure]";
    await tabTo(page, figureButton);
    await keyboard.press("Enter");
    const scrollY = await article.scrollY();
    for (const key of ["ArrowLeft", "Shift+ArrowDown", "-"]) {
      const before = String(article.frames.at(-1).regions.handles);
      await keyboard.press(key);
      await article.untilFrame(({ regions }) => String(regions.handles) !== before);
    }
    assertLike(await article.caughtUp(), { step: 2, inspection });
    await keyboard.press("Escape");
    assert.ok(await hasFocus(page, figureButton));

    // The camera's image follows the figure, and the next Tab returns to the same step.
    await keyboard.press("Enter");
    await keyboard.press("Tab");
    await keyboard.press("ArrowRight");
    const orbit = { event: "action", action: { orbit: [10, 0] } };
    await article.assertShows(sample.inspect(2, [slide("far", 9), orbit, { event: "settle" }]));
    await keyboard.press("Tab");
    assert.ok(await hasFocus(page, figureButton));
    assert.equal(await article.scrollY(), scrollY);
    await tabTo(page, "#step-2 [data-action=reset]");
    await keyboard.press("Space");
    await article.assertShows(sample.inspect(2));

    await tabTo(page, "#step-3 [data-action=switch-off]");
    await keyboard.press("Space");
    await article.until({ step: 3, inspection: { camera: { projection: "orthographic" } } });
    const rightChoice = "#step-3 [data-action=choose][data-index='1']";
    await tabTo(page, rightChoice);
    await keyboard.press("Enter");
    assert.equal((await article.task(3)).heading, "Solved");
    assert.ok(await hasFocus(page, rightChoice));
  });
}

test("the keyboard moves the picking pixel, which stays inside the image", async (t) => {
  const article = await openStep(t, "WebGL2", "culling", 7);
  const { keyboard } = article.page;
  // The step shows the pixel's position in NDC, which spans 2 units in each direction.
  const untilPosition = (pattern) => article.untilText("#step-7 .workbench", pattern);
  await untilPosition(/\(0\.2,\s*−0\.14\)/);
  await article.find(7, "[data-action=focus-figure]").press("Enter");
  await keyboard.press("Tab");
  assert.ok(await hasFocus(article.page, ".picks"));

  // Each key moves by 10 pixels of 1280 by 720, so x changes by −0.5 and y by 0.25.
  await keyboard.type("a".repeat(32) + "w".repeat(10) + "s");
  await untilPosition(/\(−0\.3,\s*0\.11\)/);
  // The right edge is 84 key presses away.
  await keyboard.type("D".repeat(90));
  await untilPosition(/\(1,\s*0\.11\)/);
});

/** Returns the serious and critical problems that axe-core finds, in both themes. */
async function findProblems(page) {
  await page.evaluate(axe.source);
  const problems = [];
  for (const colorScheme of THEMES) {
    await page.emulateMedia({ colorScheme });
    // Only the contrast depends on the theme, and the other rules take a long time.
    const runOnly = colorScheme === THEMES[0] ? undefined : ["color-contrast", "link-in-text-block"];
    const options = { runOnly, resultTypes: ["violations"] };
    const violations = await page.evaluate(
      async (options) => (await window.axe.run(options)).violations,
      options,
    );
    for (const { id, impact, nodes } of violations) {
      if (impact === "serious" || impact === "critical") {
        const [{ target, failureSummary }] = nodes;
        problems.push(`${colorScheme}: ${id} in ${nodes.length} elements, such as ${target}. ${failureSummary}`);
      }
    }
  }
  return problems;
}

for (const [device, options] of Object.entries(DEVICES)) {
  for (const name of ["index", "glossary", "cube", "depth"]) {
    test(`${device}: axe-core finds no serious problem in ${name}.html`, async (t) => {
      const article = await newArticle(t, "WebGL2", options);
      await article.page.goto(`${name}.html?trace`);
      if (name !== "glossary") {
        await article.until();
        await article.revealEverything();
      }
      assert.deepEqual(await findProblems(article.page), []);
    });
  }

  test(`${device}: axe-core finds no serious problem after answering`, async (t) => {
    const article = await sample.open(t, "WebGL2", 1, options);
    const choices = article.find(3, ".choices button");
    await article.typeValue(1, "500");
    await article.typeAnswer(1, "45");
    await choices.nth(0).click();
    await choices.nth(2).click();
    assert.deepEqual(await findProblems(article.page), []);

    await article.typeAnswer(1, "90");
    await article.typeValue(2, "9");
    await choices.nth(1).click();
    await article.find(1, "a.term").hover();
    assert.ok(await article.page.isVisible("#definition"));
    assert.deepEqual(await findProblems(article.page), []);
  });
}
