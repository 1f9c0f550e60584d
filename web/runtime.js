/** @file Downloads and starts the *runtime*, which is the Rust code compiled to WebAssembly. */

import init from "./orbitlens.js";

/** The first byte of a gzip file. A WebAssembly module starts with 0. */
const GZIP_FIRST_BYTE = 0x1f;

/**
 * Downloads and compiles the module.
 * @param {(bytes: number) => void} [onProgress] Receives the uncompressed size so far.
 */
export async function loadRuntime(onProgress) {
  if (!("WebAssembly" in window)) {
    throw new Error("this browser has WebAssembly turned off");
  }
  // Many hosts do not compress WebAssembly, so the site has a compressed copy.
  const name = "DecompressionStream" in window ? "orbitlens_bg.wasm.gz" : "orbitlens_bg.wasm";
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok || response.body === null) {
    throw new Error(`the server answered ${response.status} for ${name}`);
  }
  let receivedBytes = 0;
  const counter = new TransformStream({
    transform(/** @type {Uint8Array} */ chunk, controller) {
      receivedBytes += chunk.length;
      onProgress?.(receivedBytes);
      controller.enqueue(chunk);
    },
  });
  const bytes = (await decompressed(response.body)).pipeThrough(counter);
  // Setting the content type here lets the browser compile the module during the download, even if
  // the server sends a different type.
  const headers = { "Content-Type": "application/wasm" };
  await init({ module_or_path: new Response(bytes, { headers }) });
}

/**
 * Decompresses a stream if it is compressed. Some hosts send a `.gz` file with a header that makes
 * the browser decompress it first.
 * @param {ReadableStream<Uint8Array<ArrayBuffer>>} stream
 * @returns {Promise<ReadableStream<Uint8Array<ArrayBuffer>>>}
 */
async function decompressed(stream) {
  const [sample, whole] = stream.tee();
  const reader = sample.getReader();
  const { value: firstChunk } = await reader.read();
  // An error is ignored here, because the code that reads `whole` reports any download error.
  reader.cancel().catch(() => {});
  const isCompressed = firstChunk?.[0] === GZIP_FIRST_BYTE;
  return isCompressed ? whole.pipeThrough(new DecompressionStream("gzip")) : whole;
}

/**
 * Calls `onCrash` if the module stops without a panic, because it has run out of memory or stack.
 * @param {(cause: string) => void} onCrash
 */
export function watchForTraps(onCrash) {
  /** @param {unknown} error */
  const onUncaught = (error) => {
    if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) {
      onCrash(`it probably ran out of memory: ${error.message}`);
    }
  };
  window.addEventListener("error", (event) => onUncaught(event.error));
  window.addEventListener("unhandledrejection", (event) => onUncaught(event.reason));
}
