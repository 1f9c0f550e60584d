// The minimal example gives the same pictures as `orbitlens render`.

import { test } from "node:test";

import { base, newPage } from "./chromium.js";
import { Folder, assertSamePicture, eventually } from "./support.js";

test("the minimal example follows drags, the wheel and a key", async (t) => {
  const example = await newPage(t, "WebGPU", { viewport: { width: 800, height: 600 } });
  const { page } = example;
  const events = [];
  const agreesAfter = (...more) => {
    events.push(...more);
    const wanted = new Folder().render([800, 600], ["--msaa", "1"], events);
    return eventually(async () => assertSamePicture(await page.screenshot(), wanted));
  };
  await page.goto(`${base}minimal.html`);
  await agreesAfter();
  await agreesAfter(...(await example.drag("left", [400, 300], [450, 320])));
  await agreesAfter(...(await example.drag("right", [400, 300], [460, 260])));
  await page.mouse.wheel(0, -300);
  await agreesAfter({ event: "wheel", pixels: 300 });
  await page.keyboard.press("p");
  await agreesAfter({ event: "key", key: "p" });
});
