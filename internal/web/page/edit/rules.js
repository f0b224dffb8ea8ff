// The form that makes rules from the recipes in docs/rules.md, by filling in their blanks.

import { h } from "../dom.js";
import { button, field, select } from "../panels/parts.js";

/**
 * @import {Edit} from "./draft.js"
 * @import {Plan} from "./plan.js"
 * @typedef {{title: string, says: string, assume?: string[], guarantee?: string[]}} Recipe with blanks in braces
 * @typedef {Record<string, string>} Answers by blank, and `recipe` and `who`
 */

/** @type {Recipe[]} */
const RECIPES = [
  ...(await (await fetch(new URL("recipes.json", import.meta.url))).json()),
  { title: "A guarantee of your own", says: "It keeps to a formula of temporal logic.", guarantee: ["{formula}"] },
  { title: "An assumption of your own", says: "It may count on a formula of temporal logic.", assume: ["{formula}"] },
];

const BLANK = /\{(\w+)\}/g;

/** Blanks that are not regions. Their names may be new, and are then declared. @type {Record<string, {label: string, example: string}>} */
const TYPED = {
  signal: { label: "The operator's signal", example: "alarm" },
  beep: { label: "The robot's own signal", example: "beep" },
  visitor: { label: "Visitor", example: "person" },
  formula: { label: "Formula", example: "" },
};

const PERSON = { radius: 0.25, speed: 1.4 }; // A visitor that is declared here is taken to be one.

/** @param {Answers} answers */
const recipeOf = (answers) => RECIPES.find(({ title }) => title === answers.recipe) ?? RECIPES[0];

/** @param {Recipe} recipe */
function blanksOf({ says, assume = [], guarantee = [] }) {
  return [...new Set([...[says, ...assume, ...guarantee].join().matchAll(BLANK)].map(([, blank]) => blank))];
}

/** @param {Plan} plan @param {Answers} given @returns {Answers} with something in each blank, and a robot if the recipe needs one */
function completed(plan, given) {
  const blanks = blanksOf(recipeOf(given));
  const answers = Object.fromEntries(blanks.map((blank, i) =>
    [blank, given[blank] ?? TYPED[blank]?.example ?? plan.regions[i % plan.regions.length]?.name ?? ""]));
  return { ...answers, recipe: recipeOf(given).title, who: given.who || (blanks.includes("beep") ? (plan.robots[0]?.name ?? "") : "") };
}

/** @param {Answers} answers @returns {{key: string, text: string}[]} */
function formulas(answers) {
  const { assume = [], guarantee = [] } = recipeOf(answers);
  /** @param {string} blank */
  const spell = (blank) => (blank === "formula" || /^[a-z]\w*$/.test(answers[blank]) ? answers[blank] : `"${answers[blank].replace(/["\\]/g, "\\$&")}"`);
  return Object.entries({ assume, guarantee }).flatMap(([key, list]) => list.map((text) => ({ key, text: text.replace(BLANK, (_, blank) => spell(blank)) })));
}

/** @param {Plan} plan @param {Answers} given */
export function ruleForm(plan, given) {
  const answers = completed(plan, given);
  const recipe = recipeOf(answers);
  /** @param {string} name */
  const blank = (name) => name in TYPED
    ? field(TYPED[name].label, h("input", { name, value: answers[name], required: true, list: name, autocapitalize: "off", spellcheck: "false" }), name === "formula")
    : field(`${name[0].toUpperCase()}${name.slice(1)}`, select({ name, required: true }, plan.regions.map((region) => region.name), answers[name]));
  const known = { signal: plan.signals, beep: plan.signals, visitor: plan.visitors };
  return [
    h("h2", {}, "Add a rule"),
    h("div", { class: "fields" },
      field("Recipe", select({ name: "recipe" }, RECIPES.map(({ title }) => title), recipe.title), true),
      field("For", select({ name: "who" }, [...("beep" in answers ? [] : [["", "every robot"]]), ...plan.robots.map(({ name }) => name)], answers.who)),
      blanksOf(recipe).map(blank)),
    h("p", {}, recipe.says.replace(BLANK, (_, name) => answers[name] || "…")),
    h("div", {}, formulas(answers).map(({ key, text }) => h("code", {}, h("span", { class: "soft" }, `${key} `), text))),
    h("div", { class: "buttons" }, button("Cancel", "close", "rule"), h("button", { class: "primary" }, "Add")),
    ...Object.entries(known).map(([id, names]) => h("datalist", { id }, names.map((value) => h("option", { value })))),
  ];
}

/** @param {Plan} plan @param {Answers} given @returns {Edit[]} */
export function ruleEdits(plan, given) {
  const answers = completed(plan, given);
  const { who, signal, beep, visitor } = answers;
  /** @param {string} section @param {string | undefined} name @param {string[]} known @param {object} value @returns {Edit[]} */
  const declare = (section, name, known, value) => (name && !known.includes(name) ? [{ do: "set", path: [section, name], value }] : []);
  return [
    ...declare("signals", signal, plan.signals, { by: "operator" }),
    ...declare("signals", beep, plan.signals, { by: who }),
    ...declare("visitors", visitor, [...plan.visitors, ...plan.robots.map(({ name }) => name)], PERSON),
    ...formulas(answers).map(({ key, text }) => /** @type {Edit} */ ({ do: "append", path: who ? ["robots", who, key] : ["rules", key], value: text })),
  ];
}
