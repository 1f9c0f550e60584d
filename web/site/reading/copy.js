/** @file Makes the Copy button of each code listing work. */

const COPY_MESSAGE_MS = 2000;

/** @param {Element} button */
async function copyCode(button) {
  const code = button.closest(".listing")?.querySelector("code");
  if (!code) {
    return;
  }
  try {
    await navigator.clipboard.writeText(code.textContent ?? "");
    button.textContent = "Copied";
  } catch {
    // A page without HTTPS has no access to the clipboard.
    getSelection()?.selectAllChildren(code);
    button.textContent = "Selected";
  }
  setTimeout(() => (button.textContent = "Copy"), COPY_MESSAGE_MS);
}

for (const button of document.querySelectorAll("button.copy")) {
  button.addEventListener("click", () => copyCode(button));
  button.classList.add("ready");
}
