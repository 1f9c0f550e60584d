/**
 * @file The services that the Rust code needs in any page that has a canvas.
 *
 * `src/app/platform/web/host.rs` declares these services. The playground and the lessons each
 * extend this class.
 */

export class CanvasHost {
  /** @type {?HTMLCanvasElement} */
  canvas = null;

  /** @type {?WebGL2RenderingContext} */
  #webGlContext = null;
  #onContextLost;

  /** @param {() => void} onContextLost */
  constructor(onContextLost) {
    this.#onContextLost = onContextLost;
  }

  /**
   * Makes `canvas` the first child of `parent`, and removes the previous canvas.
   * @param {HTMLCanvasElement} canvas
   * @param {HTMLElement} parent
   */
  installCanvas(canvas, parent) {
    this.canvas?.remove();
    parent.prepend(canvas);
    this.canvas = canvas;
    this.#webGlContext = null;
  }

  /** Starts watching the canvas's WebGL2 context, which wgpu has just created. */
  watchWebGlContext() {
    this.#webGlContext = this.canvas?.getContext("webgl2") ?? null;
    this.canvas?.addEventListener("webglcontextlost", this.#onContextLost);
  }

  /** @returns {boolean} */
  isContextLost() {
    return this.#webGlContext?.isContextLost() ?? false;
  }

  /** @returns {string} */
  userAgent() {
    return navigator.userAgent;
  }

  /** @param {string} line */
  log(line) {
    console.log(line);
  }

  /**
   * @param {string} key
   * @returns {?string}
   * @throws If the browser blocks storage.
   */
  readStorage(key) {
    return localStorage.getItem(key);
  }

  /**
   * @param {string} key
   * @param {string} text
   * @throws If the browser blocks storage, or if the storage is full.
   */
  writeStorage(key, text) {
    localStorage.setItem(key, text);
  }

  /**
   * @param {number} milliseconds
   * @returns {Promise<void>}
   */
  sleep(milliseconds) {
    // Browsers delay timers by a second in a hidden tab, which would make a load very slow there.
    if (milliseconds === 0 && document.hidden) {
      return Promise.resolve();
    }
    return new Promise((resolve) => setTimeout(resolve, milliseconds));
  }
}
