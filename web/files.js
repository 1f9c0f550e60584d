/** @file Passes dropped and chosen files to the application. They never leave the browser. */

import { element, messageOf } from "./dom.js";

/** @import { Host } from "./host.js" */
/** @import { Playground } from "./orbitlens.js" */

/**
 * @typedef {object} NamedFile
 * @property {string} path The name, preceded by the folders if the file is in a dropped folder.
 * @property {File} file
 */

/** The application refuses any larger file, so there is no need to read it. */
const MAX_FILE_BYTES = 2 ** 30;
/** These limits stop a folder that was dropped by mistake from filling the memory. */
const MAX_FILE_COUNT = 2000;
const MAX_TOTAL_BYTES = 2 ** 31;

/**
 * @param {Playground} playground
 * @param {Host} host
 */
export function connectFiles(playground, host) {
  // Reading takes time. The queue makes sure that the last drop is also the last to be opened.
  let queue = Promise.resolve();
  /** @param {Promise<NamedFile[]>} listing */
  const open = (listing) => {
    const previous = queue;
    queue = listing
      .then(async (files) => {
        await previous;
        await addAndOpen(files, playground);
        host.focusCanvas();
      })
      .catch((error) => playground.showError(messageOf(error)));
  };

  const input = element("file-input", HTMLInputElement);
  element("open", HTMLButtonElement).addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    const files = Array.from(input.files ?? [], (file) => ({ path: file.name, file }));
    // Without this, choosing the same file again would fire no event.
    input.value = "";
    if (files.length > 0) {
      open(Promise.resolve(files));
    }
  });

  const hint = element("drop-hint", HTMLDivElement);
  window.addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
      hint.hidden = host.hasStopped;
    }
  });
  window.addEventListener("dragleave", () => {
    hint.hidden = true;
  });
  window.addEventListener("drop", (event) => {
    hint.hidden = true;
    if (event.dataTransfer?.types.includes("Files")) {
      // By default, the browser would leave the page and show the file.
      event.preventDefault();
      open(listDropped(event.dataTransfer));
    }
  });
}

/**
 * @param {NamedFile[]} files
 * @param {Playground} playground
 */
async function addAndOpen(files, playground) {
  if (files.length === 0) {
    throw new Error("that folder is empty; drop a model, a scene or a lesson");
  }
  const needed = files.filter(({ file }) => needsContents(file));
  if (needed.reduce((sum, { file }) => sum + file.size, 0) > MAX_TOTAL_BYTES) {
    throw new Error("these files are larger than 2 GiB together; add only the ones that are needed");
  }
  const paths = [];
  for (const { path, file } of files) {
    const contents = needsContents(file) ? await read(file) : new Uint8Array();
    paths.push(playground.addFile(path, file.size, contents));
  }
  playground.openFiles(paths);
}

/**
 * Returns false for a texture, which is never drawn, and for a file that is too large to open.
 * @param {File} file
 * @returns {boolean}
 */
function needsContents(file) {
  return file.size <= MAX_FILE_BYTES && !/\.(jpe?g|png|webp)$/i.test(file.name);
}

/**
 * @param {File} file
 * @returns {Promise<Uint8Array>}
 */
async function read(file) {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch (error) {
    const message = `cannot read ${file.name} (${messageOf(error)}); choose it again`;
    throw new Error(message, { cause: error });
  }
}

/**
 * Returns the dropped files, including those in dropped folders.
 * @param {DataTransfer} transfer
 * @returns {Promise<NamedFile[]>}
 */
async function listDropped(transfer) {
  /** @type {NamedFile[]} */
  const files = [];
  /** @type {FileSystemEntry[]} */
  const pending = [];
  // The items are accessible only during the event, so they are all taken before the first `await`.
  for (const item of transfer.items) {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    if (entry?.isDirectory) {
      pending.push(entry);
    } else if (file !== null) {
      files.push({ path: file.name, file });
    }
  }
  // The list grows during the loop, so files in outer folders come before those in inner folders.
  for (const entry of pending) {
    if (pending.length > MAX_FILE_COUNT) {
      throw new Error(`that folder has more than ${MAX_FILE_COUNT} files; drop a smaller one`);
    }
    if (entry.isDirectory) {
      pending.push(...(await listFolder(/** @type {FileSystemDirectoryEntry} */ (entry))));
    } else {
      const fileEntry = /** @type {FileSystemFileEntry} */ (entry);
      /** @type {File} */
      const file = await new Promise((resolve, reject) => fileEntry.file(resolve, reject));
      files.push({ path: entry.fullPath.slice(1), file });
    }
  }
  return files;
}

/**
 * Returns the entries of a folder in alphabetical order, without hidden ones.
 * @param {FileSystemDirectoryEntry} folder
 * @returns {Promise<FileSystemEntry[]>}
 */
async function listFolder(folder) {
  const reader = folder.createReader();
  /** @type {FileSystemEntry[]} */
  const entries = [];
  while (entries.length <= MAX_FILE_COUNT) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) {
      break;
    }
    entries.push(...batch.filter((entry) => !entry.name.startsWith(".")));
  }
  return entries.sort((a, b) => a.name.localeCompare(b.name));
}
