// Routes buttons, forms and keys to actions.

/**
 * @typedef {Record<string, [action: string, value?: string]>} Keys by such names as "j", "Shift+s" and "Control+z"
 * @typedef {(action: string, value?: string, fields?: FormData) => void} Act
 */

/**
 * A button passes its value to the action that `data-action` names, and a form its first field's, and then all its fields.
 * @param {Act} act @param {Keys} [keys]
 */
export function watchInput(act, keys = {}) {
  document.addEventListener("click", ({ target }) => {
    const button = /** @type {Element} */ (target).closest("button");
    if (button?.dataset.action) act(button.dataset.action, button.value);
  });
  document.addEventListener("submit", (event) => {
    const form = /** @type {HTMLFormElement} */ (event.target);
    const [action, fields] = [form.getAttribute("data-action"), new FormData(form)];
    if (!action) return;
    event.preventDefault();
    act(action, String([...fields.values()][0]), fields);
    if (!form.hasAttribute("data-keep")) form.reset();
  });
  document.addEventListener("keydown", (event) => {
    const [target, key] = [/** @type {Element} */ (event.target), keyName(event)];
    const typing = target.closest("select, input:not([type=range])") && key !== "Control+s";
    if (typing || target.closest("dialog") || (key === " " && target.closest("button")) || event.altKey || !keys[key]) return;
    event.preventDefault();
    act(...keys[key]);
  });
}

/**
 * Letters go by the Shift key and not by their case, so that Caps Lock stops no fleet.
 * @param {KeyboardEvent} event
 */
function keyName({ key, shiftKey, ctrlKey, metaKey }) {
  return `${ctrlKey || metaKey ? "Control+" : ""}${/^[a-z]$/i.test(key) ? `${shiftKey ? "Shift+" : ""}${key.toLowerCase()}` : key}`;
}
