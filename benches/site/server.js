/** @file A static web server that compresses nothing, like the most basic web hosting service. */

import fs from "node:fs";
import http from "node:http";
import path from "node:path";

/** An empty page, from which a script can request the site's files. */
export const EMPTY_PAGE = ".empty";

/** @type {Record<string, string>} */
const CONTENT_TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".png": "image/png",
};

/**
 * Serves a folder on this machine until the process ends.
 * @param {string} folder
 * @returns {Promise<string>} The folder's address, which ends with a slash.
 */
export async function serve(folder) {
  const server = http.createServer((request, response) => {
    // Parsing removes every `..` from the path, so the file is always inside the folder.
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    const file = path.join(folder, pathname);
    if (pathname === `/${EMPTY_PAGE}`) {
      response.setHeader("content-type", "text/html");
      response.end('<!doctype html><link rel="icon" href="data:,">');
    } else if (fs.statSync(file, { throwIfNoEntry: false })?.isFile()) {
      const type = CONTENT_TYPES[path.extname(file)] ?? "application/octet-stream";
      response.setHeader("content-type", type);
      response.end(fs.readFileSync(file));
    } else {
      response.writeHead(404).end();
    }
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  server.unref();
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return `http://127.0.0.1:${port}/`;
}
