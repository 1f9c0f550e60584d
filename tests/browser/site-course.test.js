// Every step and every link of the built-in course.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";

import { DESKTOP, LESSONS, PAGES, inspect, newArticle, openStep } from "./article.js";
import { BACKENDS, base } from "./chromium.js";
import { eventually, site } from "./support.js";

for (const [index, lesson] of LESSONS.entries()) {
  // The lessons alternate between the backends, because using both would double the time.
  const backend = BACKENDS[index % BACKENDS.length];

  test(`${backend}: every step of ${lesson} opens with the values of inspect`, async (t) => {
    const article = await openStep(t, backend, lesson, 1);
    const { page } = article;
    const source = fs.readFileSync(new URL(`../../assets/${lesson}.toml`, import.meta.url), "utf8");
    const stepCount = source.match(/^\[\[step\]\]$/gm).length;
    assert.equal(await page.locator(".step").count(), stepCount);

    for (let step = 1; step <= stepCount; step++) {
      await article.scrollTo(step);
      await article.assertShows(inspect(lesson, step));
      await article.untilStill(step);

      // The locator fails if there is more than one canvas.
      const { x, y, width, height } = await page.locator("canvas").boundingBox();
      const { viewport } = DESKTOP;
      const isInView = x >= 0 && y >= 0 && x + width <= viewport.width && y + height <= viewport.height;
      assert.ok(isInView && height > 300, `step ${step}: the canvas is at ${[x, y, width, height]}`);

      const still = article.find(step, "img");
      assert.match(await still.getAttribute("alt"), /\w+ \w+/);
      await eventually(async () => assert.ok(await still.evaluate((image) => image.naturalWidth > 0)));
    }
    assert.equal(await page.isVisible("#notice"), false);
  });
}

/** Runs in the page. Returns the ids in another page, and the addresses and ids that it refers to. */
async function readPage(file) {
  const response = await fetch(file);
  const parsed = new DOMParser().parseFromString(await response.text(), "text/html");
  const values = (name) =>
    [...parsed.querySelectorAll(`[${name}]`)].map((element) => element.getAttribute(name));
  return {
    ids: values("id"),
    addresses: ["href", "data-href", "src", "srcset"].flatMap(values),
    labelledIds: values("for"),
    heading: parsed.querySelector("h1")?.textContent,
  };
}

test("every link, fragment and image of every page exists, and no id is used twice", async (t) => {
  const { page } = await newArticle(t, "none");
  await page.goto("glossary.html");
  const pages = new Map();
  for (const name of [...PAGES, "playground"]) {
    pages.set(`${name}.html`, await page.evaluate(readPage, `${name}.html`));
  }

  const problems = [];
  const linkedFiles = new Set();
  for (const [file, { ids, addresses, labelledIds, heading }] of pages) {
    assert.ok(heading, `${file} has no heading`);
    for (const id of ids.filter((id, index) => ids.indexOf(id) !== index)) {
      problems.push(`${file} has the id ${id} twice`);
    }
    for (const address of new Set([...addresses, ...labelledIds.map((id) => `#${id}`)])) {
      if (/^(https?|mailto|data):/.test(address)) {
        continue;
      }
      const { href, hash } = new URL(address, base + file);
      const target = decodeURIComponent(href.slice(base.length).replace(/[?#].*/, ""));
      linkedFiles.add(target);
      if (!href.startsWith(base) || !fs.existsSync(`${site}/${target}`)) {
        problems.push(`${file} refers to the missing file ${address}`);
      } else if (hash !== "" && !pages.get(target).ids.includes(decodeURIComponent(hash.slice(1)))) {
        problems.push(`${file} refers to the missing fragment ${address}`);
      }
    }
  }
  assert.deepEqual(problems, []);
  assert.deepEqual([...pages.keys()].filter((file) => !linkedFiles.has(file)), []);
});
