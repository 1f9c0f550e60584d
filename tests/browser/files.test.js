// Opening and saving files in the playground.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";

import { BACKENDS, open } from "./chromium.js";
import { Folder, OBJ_FILES, assertLike, assertSamePicture, eventually } from "./support.js";

const SCENE = "title = 'Mine'\n[[object]]\nmodel = 'parts/pyramid.obj'\n";
const LESSON = `${SCENE}[[step]]\ntitle = 'One'\nprose = 'A.'\n[[step]]\ntitle = 'Two'\nprose = 'B.'\n`;

/** Returns a folder with a scene file, and with its model in a subfolder. */
function sceneFolder(scene) {
  const folder = new Folder({ "mine.toml": scene });
  for (const [name, text] of Object.entries(OBJ_FILES)) {
    folder.write(`parts/${name}`, text);
  }
  return folder;
}

/** Runs `action`, and returns the name and the bytes of the download that it starts. */
async function download(page, action) {
  const [started] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: started.suggestedFilename(), bytes: fs.readFileSync(await started.path()) };
}

for (const backend of BACKENDS) {
  test(`${backend}: chosen files open, and the view downloads as a scene and a PNG`, async (t) => {
    const playground = await open(t, backend);
    const { page } = playground;
    const folder = sceneFolder(SCENE);
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.click("#open")]);
    const names = ["parts/colours.mtl", "parts/pyramid.obj", "mine.toml"];
    await chooser.setFiles(names.map((name) => `${folder.path}/${name}`));
    await playground.until({ scene: "Mine", message: null });
    const events = await playground.drag("left", [400, 300], [440, 330]);
    await playground.assertShows(["mine.toml"], events, folder);
    const { size, camera } = playground.frames.at(-1);

    const picture = await download(page, () => page.click("#save-png"));
    assert.equal(picture.name, "mine-view.png");
    assertSamePicture(picture.bytes, folder.render(size, ["mine.toml"], events));

    const scene = await download(page, () => page.keyboard.press("Control+s"));
    folder.write(scene.name, scene.bytes);
    assert.match(scene.bytes.toString(), /^model = "parts\/pyramid.obj"$/m);
    assertLike(folder.inspect(size, [scene.name]).camera, camera);
  });

  test(`${backend}: many culled instances give the desktop's picture`, async (t) => {
    const playground = await open(t, backend, "lesson=culling");
    const events = await playground.drag("left", [400, 300], [470, 280]);
    await playground.assertShows(["culling"], events);
  });
}

test("the files that a lesson refers to can be dropped one at a time", async (t) => {
  const playground = await open(t, "WebGL2", "", { viewport: { width: 1280, height: 760 } });
  await playground.drop({ "mine.toml": LESSON });
  await playground.untilText("#error", /pyramid\.obj.*drop the model on the page/);
  await playground.drop({ "pyramid.obj": OBJ_FILES["pyramid.obj"] });
  await playground.until({ scene: "Mine", message: /colours\.mtl.*drop it on the page/ });
  await playground.drop({ "colours.mtl": OBJ_FILES["colours.mtl"] });
  await playground.assertShows(["mine.toml"], [], sceneFolder(LESSON));
  assert.equal(playground.frames.at(-1).message, null);

  // The lesson stays available in the contents after a visit to a built-in lesson.
  await playground.page.keyboard.press("PageDown");
  await playground.page.keyboard.press("]");
  await playground.until({ scene: "Orbit", step: 1 });
  await playground.clickWidget("Contents");
  await playground.clickWidget("mine.toml");
  await playground.until({ scene: "Mine", step: 1 });
});

test("a dropped folder keeps its structure", async (t) => {
  const playground = await open(t, "WebGL2");
  const folder = sceneFolder(SCENE);
  folder.write("unused/pyramid.obj", "not a model");
  const devTools = await playground.page.context().newCDPSession(playground.page);
  const data = { items: [], files: [folder.path], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await devTools.send("Input.dispatchDragEvent", { type, x: 400, y: 300, data });
  }
  await playground.until({ scene: "Mine", message: null });
  await playground.assertShows(["mine.toml"], [], folder);
  assert.ok(await playground.page.isHidden("#drop-hint"));

  // One edited file can then be dropped alone, and the camera stays.
  const events = await playground.drag("left", [400, 300], [440, 330]);
  const edited = SCENE.replace("Mine", "Edited");
  await playground.drop({ "mine.toml": edited });
  await playground.until({ scene: "Edited", message: null });
  await playground.assertShows(["mine.toml"], events, folder);
});

test("a bad file gives a message, and the scene stays", async (t) => {
  const playground = await open(t, "WebGL2");
  for (const [name, text, message] of [
    ["empty.stl", "", /empty\.stl/],
    ["cut.glb", "glTF\x02\0\0\0\x7f\x7f\x7f\x7f", /cut\.glb/],
    ["<img src=x>.toml", "[camera]\nfov = 3", /<img src=x>\.toml, line 2/],
    ["deep.toml", `a = ${"[".repeat(100_000)}`, /deep\.toml/],
    ["remote.toml", "[[object]]\nmodel = 'https://example.org/a.stl'", /never reads from the network/],
    ["photo.png", "x", /photo\.png cannot be shown/],
  ]) {
    await playground.drop({ [name]: text });
    await playground.untilText("#error", message);
  }
  await playground.page.click("#dismiss");
  await playground.assertShows([], await playground.drag("left", [400, 300], [450, 320]));
});

test("a long load shows its progress, takes input, and is cancelled by the next", async (t) => {
  // Each piece of the file takes 50 ms to read, so the whole load would take several minutes.
  const initScript = () => {
    const { subarray } = Uint8Array.prototype;
    window.piecesRead = 0;
    Uint8Array.prototype.subarray = function (...range) {
      if (this.length === 200_000_084) {
        window.piecesRead += 1;
        const end = performance.now() + 50;
        while (performance.now() < end) {
          // Block the page, as a slow reader would.
        }
      }
      return subarray.apply(this, range);
    };
  };
  const playground = await open(t, "WebGL2", "msaa=1", { initScript });
  const { page } = playground;
  await page.evaluate(() => {
    const bytes = new Uint8Array(84 + 50 * 4_000_000);
    new DataView(bytes.buffer).setUint32(80, 4_000_000, true);
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([bytes], "large.stl"));
    window.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await playground.until({ loading: "large.stl: Reading the triangles" });
  await page.keyboard.press("p");
  await playground.until({ loading: /large/, camera: { projection: "perspective" } });

  await playground.drop(OBJ_FILES);
  await playground.until({ scene: "pyramid.obj", loading: null, message: null });
  await eventually(async () => {
    const count = await page.evaluate(() => window.piecesRead);
    await page.waitForTimeout(500);
    assert.equal(await page.evaluate(() => window.piecesRead), count);
  });
});
