// Pieces that the panels share.

import { h } from "../dom.js";

/** @import {Attributes, Child} from "../dom.js" */

/** @type {Record<string, string>} */
const MOODS = {
  driving: "good", dwelling: "good", charging: "good", underway: "good", arrived: "good", kept: "good", holds: "good", on: "good",
  waiting: "warn", binding: "warn",
  escaping: "bad", stopped: "bad", silent: "bad", refused: "bad", broken: "bad",
};

/**
 * A state, as a word with a colour to match.
 * @param {string} state @param {string} [mood] for a state that has none of its own
 */
export function pill(state, mood = MOODS[state] ?? "") {
  return h("span", { class: `pill ${mood}` }, state);
}

/** @param {string} title @param {...(Child | Child[])} content */
export function section(title, ...content) {
  return h("section", { key: title }, h("h3", {}, title), ...content);
}

/** @param {string} label @param {Child} control @param {boolean} [wide] */
export function field(label, control, wide = false) {
  return h("label", { key: label, class: wide && "wide" }, label, control);
}

/** @param {string} label @param {Attributes} attributes */
export function checkbox(label, attributes) {
  return h("label", { key: label, class: "check" }, h("input", { type: "checkbox", ...attributes }), label);
}

/**
 * A choice among names, or among pairs of a value and its words.
 * @param {Attributes} attributes @param {(string | string[])[]} options @param {string} [chosen]
 */
export function select(attributes, options, chosen) {
  return h("select", attributes, options.map((option) => {
    const [value, words] = typeof option === "string" ? [option, option] : option;
    return h("option", { key: value, value, selected: value === chosen }, words);
  }));
}

/** @param {string} text */
export function aside(text) {
  return h("p", { class: "soft" }, text);
}

/**
 * A button for one of main.js's actions.
 * @param {string} label @param {string} action @param {string} [value] @param {Attributes} [attributes]
 */
export function button(label, action, value, attributes = {}) {
  return h("button", { type: "button", "data-action": action, value, ...attributes }, label);
}
