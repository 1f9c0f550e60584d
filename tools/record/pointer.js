/** @file Draws the mouse pointer, because a screenshot does not include the real one. */

/** @typedef {{x: number, y: number}} Point A position in CSS pixels of the window. */

/**
 * Draws an arrow, with a disc behind its tip while the button is down. This function runs inside
 * the page.
 * @param {{position: Point, isPressed: boolean}} pointer
 */
export function drawPointer({ position, isPressed }) {
  let pointer = document.getElementById("recorded-pointer");
  if (pointer === null) {
    pointer = document.createElement("div");
    pointer.id = "recorded-pointer";
    pointer.style.cssText = "position: fixed; z-index: 1000; pointer-events: none";
    document.body.append(pointer);
  }
  pointer.style.left = `${Math.round(position.x)}px`;
  pointer.style.top = `${Math.round(position.y)}px`;
  pointer.innerHTML = `
    <svg width="1" height="1" style="display: block; overflow: visible">
      <circle r="${isPressed ? 15 : 0}" fill="#4d9fff" opacity="0.4"/>
      <path d="M0 0v20l5-4.5 3.4 7.8 3.4-1.5-3.3-7.6h6.5z"
        fill="white" stroke="black" stroke-width="1.3" stroke-linejoin="round"/>
    </svg>`;
}
