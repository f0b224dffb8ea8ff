// Routes buttons, forms and keys to actions.

/** @type {Record<string, [action: string, value?: string]>} */
const KEYS = {
  j: ["cycle", "1"], k: ["cycle", "-1"], Escape: ["back"], "Shift+s": ["stop"], "?": ["help"],
  "+": ["zoomIn"], "=": ["zoomIn"], "-": ["zoomOut"], 0: ["fit"], f: ["follow"],
  " ": ["play"], ",": ["step", "-1"], ".": ["step", "1"],
  t: ["next", "transition"], a: ["next", "alarm"], b: ["next", "breach"],
  "Shift+t": ["previous", "transition"], "Shift+a": ["previous", "alarm"], "Shift+b": ["previous", "breach"],
};

/**
 * A button passes its value to the action that `data-action` names, and a form its first field's.
 * @param {(action: string, value?: string) => void} act
 */
export function watchInput(act) {
  document.addEventListener("click", ({ target }) => {
    const button = /** @type {Element} */ (target).closest("button");
    if (button?.dataset.action) act(button.dataset.action, button.value);
  });
  document.addEventListener("submit", (event) => {
    const form = /** @type {HTMLFormElement} */ (event.target);
    if (!form.dataset.action) return;
    event.preventDefault();
    act(form.dataset.action, String([...new FormData(form).values()][0]));
    form.reset();
  });
  document.addEventListener("keydown", (event) => {
    const target = /** @type {Element} */ (event.target);
    const spokenFor = target.closest("dialog, select, input:not([type=range])") || (event.key === " " && target.closest("button"));
    // Letters go by the Shift key and not by their case, so that Caps Lock stops no fleet.
    const key = /^[a-z]$/i.test(event.key) ? `${event.shiftKey ? "Shift+" : ""}${event.key.toLowerCase()}` : event.key;
    if (spokenFor || event.ctrlKey || event.metaKey || event.altKey || !KEYS[key]) return;
    event.preventDefault();
    act(...KEYS[key]);
  });
}
