// The chosen thing's settings as fields, and the edits that a changed field stands for.

import { h } from "../dom.js";
import { button, checkbox, field, select } from "../panels/parts.js";
import { flag, number, text, USUAL_MODEL } from "./plan.js";
import { reshape, tidy } from "./shapes.js";

/**
 * @import {Point} from "../types.js"
 * @import {Edit} from "./draft.js"
 * @import {Plan, Thing} from "./plan.js"
 */

const DEGREE = Math.PI / 180; // Fields show degrees, and the file has radians.

/** @type {Record<string, string[]>} */
const COORDINATES = {
  rect: ["Left (m)", "Bottom (m)", "Right (m)", "Top (m)"],
  circle: ["x (m)", "y (m)", "Radius (m)"],
  line: ["From x (m)", "From y (m)", "To x (m)", "To y (m)"],
  start: ["x (m)", "y (m)", "Heading (°)"],
};

/** @param {number | undefined} radians */
const degrees = (radians) => (radians === undefined ? undefined : Math.round((radians / DEGREE) * 10) / 10);

/** @param {string} label @param {string} name @param {number | undefined} value @param {import("../dom.js").Attributes} [more] */
const numberField = (label, name, value, more) => field(label, h("input", { type: "number", step: "any", name, value: value ?? "", ...more }));

/** @param {Plan} plan @param {Thing} thing */
export function settingsForm(plan, thing) {
  const { kind, name, keys } = thing;
  return h("form", { id: "settings", key: kind, class: "fields", "data-action": "commit", "data-keep": true },
    kind !== "wall" && field("Name", h("input", { name: "name", value: name, required: true, maxlength: 128, autocapitalize: "off", spellcheck: "false" }), true),
    coordinates(thing),
    plan.levels.length > 1 && kind !== "wall" && kind !== "lift" && field("Level", select({ name: "level" }, plan.levels, thing.levels[0])),
    kind === "door" && numberField("Time to open (s)", "seconds", number(keys.seconds), { min: 0, placeholder: "3" }),
    kind === "lift" && [
      numberField("Time for each level (s)", "seconds", number(keys.seconds), { min: 0, placeholder: "5" }),
      ...plan.levels.map((level) => checkbox(`Serves ${level}`, { name: `serves.${level}`, checked: thing.levels.includes(level) })),
    ],
    kind === "robot" && field("Model", select({ name: "model" }, [...plan.models.keys()], text(keys.model) || USUAL_MODEL)),
    kind === "region" && [
      numberField("Speed limit (m/s)", "speed", number(keys.speed), { min: 0.01, placeholder: "none" }),
      numberField("Robots at once", "capacity", flag(keys.exclusive) ? 1 : number(keys.capacity), { min: 1, step: 1, placeholder: "any" }),
      numberField("Heading at rest (°)", "heading", degrees(number(keys.heading)), { placeholder: "any" }),
      numberField("One-way towards (°)", "direction", degrees(number(keys.direction)), { placeholder: "both ways" }),
      checkbox("Charger", { name: "charger", checked: flag(keys.charger) }),
      checkbox("Parking", { name: "parking", checked: flag(keys.parking) }),
      checkbox("No-go", { name: "no_go", checked: flag(keys.no_go) }),
    ]);
}

/** @param {Thing} thing */
function coordinates({ shape }) {
  if (shape.polygon) return corners(shape.polygon);
  const [[key, values]] = Object.entries(shape);
  const flat = values.flat();
  return COORDINATES[key].map((label, i) => numberField(label, `shape.${i}`, key === "start" && i === 2 ? degrees(flat[i] ?? 0) : flat[i], { required: true }));
}

/** @param {Point[]} polygon */
function corners(polygon) {
  return h("div", { key: "corners", class: "corners wide" }, h("span", {}, "Corners: x and y (m)"), polygon.map((corner, i) => h("div", { class: "row" },
    corner.slice(0, 2).map((value, axis) =>
      h("input", { type: "number", step: "any", name: `shape.${2 * i + axis}`, value, required: true, class: "grow", "aria-label": `Corner ${i + 1}, ${"xy"[axis]}` })),
    button("+", "addCorner", String(i), { class: "quiet", "aria-label": `Add a corner after corner ${i + 1}`, title: "Add a corner after this one" }),
    button("✕", "removeCorner", String(i), { class: "quiet", "aria-label": `Delete corner ${i + 1}`, title: "Delete", "aria-disabled": String(polygon.length <= 3) }))));
}

/** @param {Thing} thing @param {string} name of a field @param {string | boolean} value @returns {Edit[]} */
export function settingEdits(thing, name, value) {
  /** @param {string} key @param {unknown} to @returns {Edit} A setting that is off or empty is left out of the file. */
  const set = (key, to) => (to === "" || to === false ? { do: "delete", path: [...thing.path, key] } : { do: "set", path: [...thing.path, key], value: to });
  const amount = Number(value);
  if (name.startsWith("serves.")) {
    const level = name.slice("serves.".length);
    return [set("levels", [...thing.levels.filter((served) => served !== level), ...(value ? [level] : [])])];
  }
  switch (name) {
    case "name":
      return [{ do: "rename", path: thing.path, value: String(value).trim() }];
    case "level": case "model": case "charger": case "parking": case "no_go":
      return [set(name, value)];
    case "speed": case "seconds":
      return [set(name, value && amount)];
    case "heading": case "direction":
      return [set(name, value && radians(amount))];
    case "capacity":
      return [set("exclusive", amount === 1), set(name, amount > 1 && amount)];
  }
  const [i, [[key, values]]] = [Number(name.split(".")[1]), Object.entries(thing.shape)];
  const flat = values.flat();
  flat[i] = key === "start" && i === 2 ? radians(amount) : amount;
  return reshape(thing, { [key]: key === "polygon" ? values.map((_, corner) => flat.slice(2 * corner, 2 * corner + 2)) : flat });
}

/** @param {number} angle in degrees */
function radians(angle) {
  return tidy(Math.atan2(Math.sin(angle * DEGREE), Math.cos(angle * DEGREE)));
}
