// Describes elements and brings the page in line with them. Elements are changed in place, so
// that focus and half-made clicks survive, and strings only ever become text or attributes.

/**
 * @typedef {Record<string, string | number | boolean | undefined>} Attributes `key` tells list items apart
 * @typedef {{tag: string, attributes: Attributes, children: (View | string)[]}} View
 * @typedef {View | string | false | undefined} Child
 */

const SVG = "http://www.w3.org/2000/svg";

/** @type {WeakMap<Node, Attributes>} */
const applied = new WeakMap();

/** @param {string} tag @param {Attributes} attributes @param {...(Child | Child[])} children @returns {View} */
export function h(tag, attributes, ...children) {
  return { tag, attributes, children: present(children.flat()) };
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
export function dialog(id) {
  return /** @type {HTMLDialogElement} */ (byId(id));
}

/**
 * Makes an element's children those described.
 * @param {Element} parent @param {Child[]} children
 */
export function patch(parent, children) {
  const views = present(children);
  const wanted = new Set(views.map((view) => (typeof view === "string" ? undefined : view.attributes.key)));
  const keyed = new Map();
  for (const node of [...parent.childNodes]) {
    const key = applied.get(node)?.key;
    if (key !== undefined && wanted.has(key)) keyed.set(key, node);
    else if (key !== undefined) node.remove();
  }
  let next = parent.firstChild;
  for (const view of views) {
    const node = reuse(view, next, keyed) ?? create(view, parent);
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
    update(node, view);
  }
  while (next) {
    const surplus = next;
    next = next.nextSibling;
    surplus.remove();
  }
}

/** @param {Child[]} children */
function present(children) {
  return /** @type {(View | string)[]} */ (children.filter(Boolean));
}

/** @param {View | string} view @param {ChildNode | null} next @param {Map<unknown, ChildNode>} keyed */
function reuse(view, next, keyed) {
  if (typeof view === "string") return next instanceof Text ? next : undefined;
  if (view.attributes.key !== undefined) return keyed.get(view.attributes.key);
  return next instanceof Element && next.localName === view.tag && applied.get(next)?.key === undefined ? next : undefined;
}

/** @param {View | string} view @param {Element} parent */
function create(view, parent) {
  if (typeof view === "string") return new Text();
  return view.tag === "svg" || parent.namespaceURI === SVG ? document.createElementNS(SVG, view.tag) : document.createElement(view.tag);
}

/** @param {ChildNode} node @param {View | string} view */
function update(node, view) {
  if (typeof view === "string") {
    if (node.nodeValue !== view) node.nodeValue = view;
    return;
  }
  const element = /** @type {Element} */ (node);
  const before = applied.get(element) ?? {};
  for (const name in { ...before, ...view.attributes }) {
    const value = view.attributes[name];
    if (name === "key" || value === before[name]) continue;
    if (value === undefined || value === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : String(value));
    // Once a field has been touched, its attributes no longer say what it shows.
    if (name === "value" && element instanceof HTMLInputElement && element.value !== String(value ?? "")) element.value = String(value ?? "");
    if (name === "checked" && element instanceof HTMLInputElement) element.checked = Boolean(value);
    if (name === "selected" && element instanceof HTMLOptionElement) element.selected = Boolean(value);
  }
  applied.set(element, view.attributes);
  patch(element, view.children);
}
