/** @file Shows the definition of a glossary term in a popup. */

/** The distance of a definition from its term and from the edges of the window, in CSS pixels. */
const POPUP_GAP = 8;
/**
 * A definition stays open for this long after the pointer leaves its term, so that the pointer can
 * move onto the definition.
 */
const POPUP_CLOSE_DELAY_MS = 200;

/** Shows the definition of a term while the term is hovered or focused, or after a tap. */
class DefinitionPopup {
  #popup = document.createElement("div");
  /** @type {?Element} */
  #term = null;
  #closeTimer = 0;
  /** Whether the latest input came from a finger or a pen. */
  #isTouching = false;

  constructor() {
    this.#popup.id = "definition";
    this.#popup.hidden = true;
    this.#popup.setAttribute("role", "tooltip");
    document.querySelector("main")?.append(this.#popup);

    document.addEventListener("pointerover", (event) => {
      if (event.pointerType === "mouse") {
        this.#pointAt(event.target);
      }
    });
    document.addEventListener("pointerdown", (event) => {
      this.#isTouching = event.pointerType !== "mouse";
    });
    document.addEventListener("focusin", ({ target }) => {
      if (target instanceof Element && target.matches(":focus-visible")) {
        this.#pointAt(target);
      }
    });
    document.addEventListener("click", (event) => this.#click(event));
    document.addEventListener("keydown", (event) => {
      this.#isTouching = false;
      if (event.key === "Escape") {
        this.#close();
      }
    });
    window.addEventListener("scroll", () => this.#place(), { passive: true });
    window.addEventListener("pagehide", () => this.#close());
  }

  /** @param {?EventTarget} target */
  #pointAt(target) {
    clearTimeout(this.#closeTimer);
    if (!(target instanceof Element) || this.#popup.contains(target)) {
      return;
    }
    const term = target.closest(".term");
    if (term === null) {
      this.#closeTimer = setTimeout(() => this.#close(), POPUP_CLOSE_DELAY_MS);
    } else {
      this.#open(term);
    }
  }

  /**
   * A touch screen has no hovering, so a tap on a term shows or hides its definition instead of
   * following its link.
   * @param {MouseEvent} event
   */
  #click(event) {
    const { target } = event;
    if (!(target instanceof Element) || this.#popup.contains(target)) {
      return;
    }
    const term = target.closest(".term");
    if (term === null || term.closest("button, summary") !== null) {
      this.#close();
    } else if (this.#isTouching && term === this.#term) {
      this.#close();
      event.preventDefault();
    } else if (this.#isTouching && this.#open(term)) {
      event.preventDefault();
    }
  }

  /**
   * @param {Element} term
   * @returns {boolean} Whether the page has the term's definition.
   */
  #open(term) {
    const address = term.getAttribute("href") ?? term.getAttribute("data-href") ?? "";
    const entry = document.getElementById(decodeURIComponent(address.split("#")[1] ?? ""));
    if (entry === null) {
      return false;
    }
    this.#close();
    const list = document.createElement("dl");
    list.append(...[...entry.children].map((child) => child.cloneNode(true)));
    this.#popup.replaceChildren(list);
    this.#popup.hidden = false;
    this.#term = term;
    term.setAttribute("aria-describedby", this.#popup.id);
    this.#place();
    return true;
  }

  /** Puts the definition below its term, or above it if there is no space below. */
  #place() {
    if (this.#term === null) {
      return;
    }
    const term = this.#term.getBoundingClientRect();
    const { width, height } = this.#popup.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    if (term.bottom < 0 || term.top > clientHeight) {
      this.#close();
      return;
    }
    const fitsBelow = term.bottom + height + 2 * POPUP_GAP <= clientHeight;
    const top = fitsBelow ? term.bottom + POPUP_GAP : term.top - POPUP_GAP - height;
    const left = Math.min(term.left, clientWidth - POPUP_GAP - width);
    this.#popup.style.top = `${Math.max(top, POPUP_GAP)}px`;
    this.#popup.style.left = `${Math.max(left, POPUP_GAP)}px`;
  }

  #close() {
    clearTimeout(this.#closeTimer);
    this.#term?.removeAttribute("aria-describedby");
    this.#term = null;
    this.#popup.hidden = true;
  }
}

new DefinitionPopup();
