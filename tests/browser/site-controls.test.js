// Sliders, handles, switches and tasks in an article, compared with `inspect --json`.

import assert from "node:assert/strict";
import { test } from "node:test";

import { countDifferences, inspect, openStep, publishSample, slide } from "./article.js";
import { BACKENDS, exposeDevice, loseDevice } from "./chromium.js";
import { assertLike, eventually } from "./support.js";

const sample = await publishSample();

/** Asserts that the first step's figure, slider and live number all have this field of view. */
async function assertFieldOfView(article, degrees) {
  const inspection = sample.inspect(1, [slide("fov_y", degrees)]);
  await article.assertShows(inspection);
  const { near, fov_y } = inspection.camera;
  assertLike(await article.liveNumber(1), near * Math.tan((fov_y * Math.PI) / 360), "t");
}

/** Presses the mouse on a slider's track, and moves it to a fraction of the track's length. */
async function holdSlider(article, step, fraction) {
  const slider = article.find(step, "input[type=range]");
  await slider.hover();
  const { x, y, width, height } = await slider.boundingBox();
  await article.page.mouse.down();
  await article.page.mouse.move(x + fraction * width, y + height / 2, { steps: 3 });
}

function reset(article, step) {
  return article.find(step, "[data-action=reset]").click();
}

for (const backend of BACKENDS) {
  test(`${backend}: a slider follows the pointer, keys and typed values`, async (t) => {
    const article = await sample.open(t, backend, 1);
    const slider = article.find(1, "input[type=range]");
    await assertFieldOfView(article, 60);
    const before = await article.figurePixels();

    await holdSlider(article, 1, 0.75);
    await article.page.mouse.up();
    const dragged = Number(await slider.inputValue());
    assert.ok(Math.abs(dragged - 80) <= 2, `${dragged}`);
    await assertFieldOfView(article, dragged);
    assert.ok(countDifferences(before, await article.figurePixels()) > 100);

    for (const [key, degrees] of [
      ["Home", 20],
      ["ArrowRight", 21],
      ["PageUp", 31],
      ["ArrowDown", 30],
      ["End", 100],
    ]) {
      await slider.press(key);
      await assertFieldOfView(article, degrees);
    }

    await article.typeValue(1, "42.5°");
    await assertFieldOfView(article, 42.5);
    for (const [text, warning] of [
      ["500", /from 20 to 100/],
      ["wide", /number/],
    ]) {
      await article.typeValue(1, text);
      await article.untilText("#step-1 .warnings", warning);
      await article.caughtUp();
      await assertFieldOfView(article, 42.5);
    }

    await reset(article, 1);
    await assertFieldOfView(article, 60);
    assert.equal(await article.text("#step-1 .warnings"), "");
  });

  test(`${backend}: a logarithmic slider works, and the camera can reject its value`, async (t) => {
    const article = await sample.open(t, backend, 4);
    // The middle of the range from 0.001 to 10 is 0.1.
    await article.find(4, "input[type=range]").click();
    const { inspection } = await article.untilFrame(({ inspection }) => inspection.camera.near < 1);
    const { near } = inspection.camera;
    assert.ok(near > 0.09 && near < 0.11, `${near}`);
    const wanted = sample.inspect(4, [slide("near", near)]);
    await article.assertShows(wanted);
    assertLike(await article.liveNumber(4), near);

    // The end of the slider is beyond the far plane.
    await article.page.keyboard.press("End");
    await article.untilText("#step-4 .warnings", /far/);
    await article.caughtUp();
    await article.assertShows(wanted);
  });

  test(`${backend}: a handle moves its slider and the number in the text`, async (t) => {
    const article = await sample.open(t, backend, 1);
    const [x, y] = await article.handlePoint();
    await article.drag([x, y], [0, -30]);
    const { inspection } = await article.caughtUp();
    assert.ok(inspection.camera.fov_y > 62, `${inspection.camera.fov_y}`);
    await assertFieldOfView(article, inspection.camera.fov_y);
    const [newX, newY] = await article.handlePoint();
    assert.ok(Math.hypot(newX - x, newY - (y - 30)) < 4, "the handle is not under the pointer");
  });

  test(`${backend}: a number question gives replies, a hint and an explanation`, async (t) => {
    const article = await sample.open(t, backend, 1);
    assert.deepEqual(await article.task(1), { heading: "Question", feedback: [] });
    assert.equal(await article.find(1, ".solution").isVisible(), false);
    assert.equal(await article.find(1, ".hint p").isVisible(), false);
    await article.find(1, ".hint summary").click();
    assert.ok(await article.find(1, ".hint p").isVisible());

    await article.typeAnswer(1, "ninety");
    assert.match((await article.task(1)).feedback.join(), /number/);
    const events = [];
    for (const [value, heading, feedback] of [
      [45, "Question", ["45 is not right. Try again.", "That is half of the angle."]],
      [91, "Question", ["91 is not right. Try again."]],
      [90.5, "Solved", ["Correct.", "The tangent of 45° is 1."]],
    ]) {
      await article.typeAnswer(1, `${value}`);
      events.push({ event: "answer", value });
      const inspection = sample.inspect(1, events);
      assert.equal(inspection.step.task.done, heading === "Solved");
      await article.assertShows(inspection);
      assert.deepEqual(await article.task(1), { heading, feedback });
    }
    assert.equal(await article.find(1, ".hint").isVisible(), false);
    assert.equal(await article.find(1, ".answer input").isEditable(), false);

    await reset(article, 1);
    await article.assertShows(sample.inspect(1));
    assert.deepEqual(await article.task(1), { heading: "Solved before. Try it again", feedback: [] });
    assert.equal(await article.find(1, ".answer input").inputValue(), "");
    assert.ok(await article.find(1, ".answer input").isEditable());
    assert.ok(await article.find(1, ".hint summary").isVisible());
    assert.equal(await article.find(1, ".hint p").isVisible(), false);
  });

  test(`${backend}: a condition counts only after the pointer is released`, async (t) => {
    const article = await sample.open(t, backend, 2);
    const { mouse } = article.page;
    const solved = sample.inspect(2, [slide("far", 10)]);
    assert.deepEqual(solved.step.task, { kind: "condition", done: true });

    // A drag that only passes through the solution does not solve the task.
    await holdSlider(article, 2, 1);
    await article.assertShows(solved);
    assert.deepEqual((await article.task(2)).feedback, []);
    await mouse.move(0, 300);
    await mouse.up();
    await article.assertShows(sample.inspect(2, [slide("far", 2)]));
    assert.deepEqual(await article.task(2), { heading: "Your task", feedback: [] });

    await holdSlider(article, 2, 1);
    await mouse.up();
    await article.assertShows(solved);
    const feedback = ["The volume is now longer."];
    assert.deepEqual(await article.task(2), { heading: "Solved", feedback });
    assert.equal(await article.liveNumber(2), solved.camera.far);
    assert.equal(await article.text("#stage figcaption"), "The far plane is at 10");

    await article.typeValue(2, "3");
    assert.deepEqual(await article.task(2), { heading: "Solved earlier", feedback });
    await reset(article, 2);
    await article.assertShows(sample.inspect(2));
    assert.deepEqual(await article.task(2), { heading: "Solved before. Try it again", feedback: [] });
  });

  test(`${backend}: a switch and a multiple choice work`, async (t) => {
    const article = await sample.open(t, backend, 3);
    const pressed = article.find(3, ".switch [aria-pressed=true]");
    assert.match(await pressed.textContent(), /perspective/i);
    assert.equal(await article.liveNumber(3), 1);
    // A second click on the same button must not switch back.
    await article.find(3, "[data-action=switch-off]").dblclick();
    const events = [{ event: "action", action: "toggle_projection" }, { event: "settle" }];
    await article.assertShows(sample.inspect(3, events));
    assert.match(await pressed.textContent(), /orthographic/i);
    assert.equal(await article.liveNumber(3), 0);

    const buttons = article.find(3, ".choices button");
    const results = () => buttons.evaluateAll((all) => all.map(({ dataset }) => dataset.result));
    const wrong = "That is not right. Try again.";
    for (const [choice, heading, feedback] of [
      [1, "Question", [wrong, "Its sides meet at the eye."]],
      [3, "Question", [wrong]],
      [2, "Solved", ["Correct.", "Yes, the box.", "An orthographic camera has parallel rays."]],
    ]) {
      await buttons.nth(choice - 1).click();
      events.push({ event: "answer", choice });
      const inspection = sample.inspect(3, events);
      assert.equal(inspection.step.task.done, heading === "Solved");
      await article.assertShows(inspection);
      assert.deepEqual(await article.task(3), { heading, feedback });
    }
    assert.deepEqual(await results(), ["wrong", "right", "wrong"]);
    await buttons.first().click({ force: true });
    assert.equal((await article.task(3)).feedback[0], "Correct.");

    await reset(article, 3);
    await article.assertShows(sample.inspect(3));
    assert.deepEqual(await results(), [undefined, undefined, undefined]);
    assert.match(await pressed.textContent(), /perspective/i);
  });

  test(`${backend}: a step keeps its state while another is read`, async (t) => {
    const article = await sample.open(t, backend, 2);
    const initial = article.frames.at(-1);
    await article.typeValue(2, "7");
    await article.drag(await article.regionPoint("figure", 0.1, 0.1), [60, 20]);
    await article.drag(await article.regionPoint("picture"), [20, 5]);
    const { regions, inspection } = await article.caughtUp();
    assert.notEqual(inspection.camera.azimuth, initial.inspection.camera.azimuth);
    assert.equal(inspection.camera.far, 7);

    await article.scrollTo(4);
    await article.assertShows(sample.inspect(4));
    await article.scrollTo(2);
    await article.assertShows(inspection);
    await article.until({ regions });
    await reset(article, 2);
    await article.until({ regions: initial.regions, inspection: initial.inspection });
  });

  test(`${backend}: nothing is drawn while idle`, async (t) => {
    const article = await sample.open(t, backend, 2);
    const { page } = article;
    await article.drag(await article.regionPoint("picture"), [20, 5]);
    await article.caughtUp();
    // An absence of frames has no condition to wait for. A slow machine cannot make this fail.
    await eventually(async () => {
      const count = article.frames.length;
      await page.waitForTimeout(500);
      assert.equal(article.frames.length, count);
    });
    const count = article.frames.length;
    await page.mouse.move(...(await article.regionPoint("figure")), { steps: 5 });
    await page.mouse.wheel(0, 10);
    await page.waitForTimeout(1000);
    assert.equal(article.frames.length, count);
  });

  test(`${backend}: the figure and its state come back after a loss`, async (t) => {
    const article = await sample.open(t, backend, 2, { initScript: exposeDevice });
    await article.drag(await article.regionPoint("figure", 0.1, 0.1), [60, 20]);
    for (const far of [9, 4]) {
      await article.typeValue(2, `${far}`);
      const wanted = sample.inspect(2, [slide("far", far)]);
      await article.assertShows(wanted);
      const { regions } = article.frames.at(-1);
      const before = await article.figurePixels();

      article.frames.length = 0;
      await loseDevice(article, backend);
      await article.until({ backend, regions });
      await article.assertShows(wanted);
      assert.equal(await article.page.locator("canvas").count(), 1);
      await eventually(async () => assert.equal(countDifferences(before, await article.figurePixels()), 0));
      assert.match((await article.task(2)).heading, /^Solved/);
    }
  });

  test(`${backend}: the controls of built-in steps agree with inspect`, async (t) => {
    const article = await openStep(t, backend, "perspective", 1);
    const [{ symbol, value: initialValue, min }] = inspect("perspective", 1).step.sliders;
    await article.drag(await article.handlePoint(), [25, -10]);
    const [{ value }] = (await article.caughtUp()).inspection.step.sliders;
    assert.notEqual(value, initialValue);
    await article.assertShows(inspect("perspective", 1, [slide(symbol, value)]));

    const events = [slide(symbol, min)];
    await article.find(1, "input[type=range]").first().press("Home");
    await article.assertShows(inspect("perspective", 1, events));
    for (let choice = 1; (await article.task(1)).heading !== "Solved"; choice++) {
      await article.find(1, ".choices button").nth(choice - 1).click();
      events.push({ event: "answer", choice });
      const inspection = inspect("perspective", 1, events);
      await article.assertShows(inspection);
      assert.equal((await article.task(1)).heading === "Solved", inspection.step.task.done);
    }

    await article.typeAnswer(2, await article.find(2, ".right-answer").textContent());
    await article.until({ step: 2, inspection: { step: { task: { kind: "number", done: true } } } });
  });

  test(`${backend}: a step about reversed Z has a warning only on WebGL2`, async (t) => {
    const article = await openStep(t, backend, "depth", 1);
    const id = await article.page.getAttribute(".step:has([aria-label='reversed z'])", "id");
    const step = Number(id.replace("step-", ""));
    await article.scrollTo(step);
    await article.until({ step });
    const warning = backend === "WebGL2" ? /WebGL, where reversed Z/ : /^$/;
    assert.match(await article.find(step, ".warnings").innerText(), warning);
    assert.equal(await article.text("#step-1 .warnings"), "");
  });
}

test("the wheel over the figure scrolls the page, and zooms only with Ctrl", async (t) => {
  const article = await sample.open(t, "WebGL2", 2);
  const { mouse, keyboard } = article.page;
  for (const region of ["figure", "picture"]) {
    const { regions, inspection } = await article.caughtUp();
    const start = await article.scrollY();
    await mouse.move(...(await article.regionPoint(region, 0.2, 0.2)));
    await mouse.wheel(0, 40);
    await eventually(async () => assert.equal(await article.scrollY(), start + 40));
    assertLike(await article.caughtUp(), { regions, inspection });

    await keyboard.down("Control");
    await mouse.wheel(0, -100);
    await keyboard.up("Control");
    if (region === "figure") {
      await article.untilFrame((frame) => frame.regions.handles[0]?.[0] !== regions.handles[0][0]);
      await article.until({ inspection });
    } else {
      await article.untilFrame((frame) => frame.inspection.camera.height < inspection.camera.height);
    }
    assert.equal(await article.scrollY(), start + 40);
  }
});
