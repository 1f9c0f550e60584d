// Helpers for all browsers: a web server, the desktop program as a reference, and the frame trace.
//
// ORBITLENS is the path of the desktop program, and ORBITLENS_SITE is the folder that
// `scripts/web --build` has written.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PNG } from "pngjs";

export const site = process.env.ORBITLENS_SITE;
const SUB_PATH = "/~teacher/course/";
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".png": "image/png",
};
const TIMEOUT_MS = 60_000;

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "orbitlens-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

/**
 * Serves a site below a sub-path, and returns its address. WebAssembly gets no special type, as on a
 * basic host. `headersFor` returns further headers for the file with the given path.
 */
export async function serve(folder = site, headersFor = () => ({})) {
  const server = http.createServer((request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const name = decodeURIComponent(pathname.slice(SUB_PATH.length)) || "index.html";
    const file = path.resolve(folder, name);
    const isInSite = pathname.startsWith(SUB_PATH) && file.startsWith(path.resolve(folder) + path.sep);
    if (!isInSite || !fs.statSync(file, { throwIfNoEntry: false })?.isFile()) {
      response.writeHead(404).end();
      return;
    }
    const type = TYPES[path.extname(file)] ?? "application/octet-stream";
    response.writeHead(200, { "content-type": type, ...headersFor(file) }).end(fs.readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  server.unref();
  return `http://127.0.0.1:${server.address().port}${SUB_PATH}`;
}

export function findProgram(name) {
  return execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim();
}

/** Calls `attempt` until it stops throwing, and returns its result. */
export async function eventually(attempt) {
  const deadline = Date.now() + TIMEOUT_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
    }
    await sleep(50);
  }
}

/** A temporary folder in which the desktop program runs. */
export class Folder {
  path = fs.mkdtempSync(path.join(scratch, "folder-"));

  constructor(files = {}) {
    for (const [name, contents] of Object.entries(files)) {
      this.write(name, contents);
    }
  }

  write(name, contents) {
    const file = path.join(this.path, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, contents);
    return file;
  }

  run(command, size, args, events) {
    this.write("events.jsonl", events.map((event) => JSON.stringify(event)).join("\n"));
    const all = [command, ...args, "--size", size.join("x"), "--replay", "events.jsonl"];
    return execFileSync(process.env.ORBITLENS, all, { cwd: this.path, encoding: "utf8" });
  }

  inspect(size, args = [], events = []) {
    return JSON.parse(this.run("inspect", size, [...args, "--json"], events));
  }

  render(size, args = [], events = []) {
    this.run("render", size, [...args, "-o", "out.png"], events);
    return fs.readFileSync(path.join(this.path, "out.png"));
  }

  /** Runs `orbitlens site` with `args`, and returns the path of the site. */
  publish(args) {
    const options = { cwd: this.path, encoding: "utf8", stdio: "pipe" };
    execFileSync(process.env.ORBITLENS, ["site", "public", ...args], options);
    return path.join(this.path, "public");
  }
}

/**
 * Asserts that two PNG files show the same scene. `margin` rows at the top and at the bottom are
 * ignored, because the window draws text there.
 */
export function assertSamePicture(foundPng, wantedPng, margin = 0) {
  const found = PNG.sync.read(Buffer.from(foundPng));
  const wanted = PNG.sync.read(wantedPng);
  assert.deepEqual([found.width, found.height], [wanted.width, wanted.height]);
  const differs = (a, b, at, to) => [0, 1, 2].some((i) => Math.abs(a[at + i] - b[to + i]) > 8);
  let differing = 0;
  let drawn = 0;
  for (let pixel = margin * found.width; pixel < (found.height - margin) * found.width; pixel++) {
    // Two rasterisers may antialias an edge differently, so only the inside of a shape is compared.
    const at = 4 * pixel;
    const neighbours = [at - 4, at + 4, at - 4 * found.width, at + 4 * found.width];
    if (!neighbours.some((other) => differs(wanted.data, wanted.data, at, other))) {
      differing += Number(differs(found.data, wanted.data, at, at));
      drawn += Number(differs(wanted.data, wanted.data, at, 0));
    }
  }
  assert.ok(drawn > 1000, "the reference picture is almost empty");
  assert.ok(differing < 50, `${differing} pixels differ from the desktop's picture`);
}

/** Asserts that `found` has every field of `wanted`, with nearly equal numbers. */
export function assertLike(found, wanted, where = "") {
  if (typeof wanted === "number") {
    const isClose = Math.abs(found - wanted) <= 1e-5 * Math.max(1, Math.abs(wanted));
    assert.ok(typeof found === "number" && isClose, `${where}: ${found} is not ${wanted}`);
  } else if (wanted instanceof RegExp) {
    assert.match(String(found), wanted, `${where}: ${found} does not match ${wanted}`);
  } else if (wanted !== null && typeof wanted === "object") {
    for (const [key, value] of Object.entries(wanted)) {
      assertLike(found?.[key], value, `${where}.${key}`);
    }
  } else {
    assert.equal(found, wanted, `${where}: ${found} is not ${wanted}`);
  }
}

/** A page that logs its frames. Playwright and Puppeteer both have the methods that it uses. */
export class TracedPage {
  /** The description of each frame, from the `trace` option. */
  frames = [];
  /** Uncaught exceptions, and errors in the console. */
  errors = [];

  constructor(page) {
    this.page = page;
    page.on("pageerror", (error) => this.errors.push(String(error)));
    page.on("console", (message) => {
      if (message.type() === "error") {
        this.errors.push(message.text());
      } else if (message.text().startsWith("{")) {
        this.frames.push(JSON.parse(message.text()));
      }
    });
  }

  text(selector) {
    return this.page.$eval(selector, (element) => element.textContent);
  }

  untilText(selector, pattern) {
    return eventually(async () => assert.match(await this.text(selector), pattern));
  }

  loseWebGlContext() {
    return this.page.$eval("canvas", (canvas) => {
      canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext();
    });
  }
}

/** A page of the playground. */
export class Playground extends TracedPage {
  /** Waits for an idle frame that has the fields of `wanted`, and returns it. */
  until(wanted = {}) {
    return eventually(() => {
      const frame = this.frames.at(-1);
      assertLike(frame, { at_rest: true, scene: /^(?!null)/, ...wanted }, "frame");
      return frame;
    });
  }

  /** Waits for a frame that follows all input so far. The help opens and closes behind that input. */
  async caughtUp() {
    for (const help of [true, false]) {
      await this.page.click("#help");
      await this.until({ help });
    }
    return this.frames.at(-1);
  }

  /** Returns the position and the size of the canvas, in CSS pixels. */
  canvasBox() {
    return this.page.$eval("canvas", (canvas) => canvas.getBoundingClientRect().toJSON());
  }

  /** Drags between two points of the canvas, and returns the same drag as events of a replay. */
  async drag(button, [fromX, fromY], [x, y]) {
    const { top } = await this.canvasBox();
    await this.page.mouse.move(fromX, top + fromY);
    await this.page.mouse.down({ button });
    await this.page.mouse.move(x, top + y, { steps: 3 });
    await this.page.mouse.up({ button });
    return [
      { event: "down", button, x: fromX, y: fromY },
      { event: "move", x, y },
      { event: "up", button },
    ];
  }

  /** Clicks a widget that the frame trace lists under `name`. */
  async clickWidget(name) {
    const [x, y] = await eventually(() => {
      const place = this.frames.at(-1).inspector.places[name];
      assert.ok(place, `there is no widget "${name}"`);
      return place;
    });
    const box = await this.canvasBox();
    await this.page.mouse.click(x, box.top + y);
  }

  /** Asserts that the camera and the picture are those of the desktop program after `events`. */
  async assertShows(args, events = [], folder = new Folder()) {
    const { x, y, width, height } = await this.canvasBox();
    const size = [width, height];
    await this.until({ camera: folder.inspect(size, args, events).camera });
    const wanted = folder.render(size, args, events);
    await eventually(async () => {
      assertSamePicture(await this.page.screenshot({ clip: { x, y, width, height } }), wanted, 110);
    });
  }

  /** Drops files on the page. `files` maps names to text. */
  drop(files) {
    return this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of Object.entries(files)) {
        dataTransfer.items.add(new File([text], name));
      }
      const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
      document.querySelector("canvas").dispatchEvent(event);
    }, files);
  }
}

/** A pyramid with one red face and one blue face. */
export const OBJ_FILES = {
  "pyramid.obj":
    "mtllib colours.mtl\nv 0 0 0\nv 2 0 0\nv 0 1 0\nv 0 0 1\nusemtl a\nf 1 2 3\nusemtl b\nf 1 3 4\n",
  "colours.mtl": "newmtl a\nKd 1 0 0\nnewmtl b\nKd 0 0 1\n",
};

/** An OpenGL projection matrix, which is a mistake in WebGPU. */
export const OPENGL_MATRIX = "2.41 0 0 0\n0 2.41 0 0\n0 0 -1.1053 -2.1053\n0 0 -1 0";
