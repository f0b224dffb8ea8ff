// The editor's header, tools and side panels.

import { h } from "../dom.js";
import { aside, button, pill, section, select } from "../panels/parts.js";
import { count, sentence, some } from "../words.js";
import { flag, idOf, on, rulesAt, text } from "./plan.js";
import { settingsForm } from "./settings.js";
import { TOOLS } from "./tools.js";

/**
 * @import {Board} from "./board.js"
 * @import {Draft, Finding, Sheet, Verdict} from "./draft.js"
 * @import {Plan, Rule, Thing} from "./plan.js"
 */

const MOST_LISTED = 200; // of each kind of thing; the search finds the others
const STEPS = [["0.01", "off"], ["0.05", "5 cm"], ["0.1", "10 cm"], ["0.25", "25 cm"], ["0.5", "50 cm"], ["1", "1 m"]];

/** @param {Draft} draft @param {Sheet} sheet */
export function summary({ checking, review, plan }, { name, unsaved }) {
  const findings = review.findings ?? [];
  const faults = findings.filter(({ warning }) => !warning).length;
  const verdict = faults ? pill(count(faults, "fault"), "bad") : findings.length ? pill(count(findings.length, "warning"), "warn") : pill("check passes", "good");
  return [h("b", {}, name), pill(unsaved ? "not saved" : "saved", unsaved ? "warn" : ""), plan.robots.length > 0 && (checking ? pill("checking…") : verdict)];
}

/** @param {Sheet} sheet */
export function commands({ undo, redo }) {
  // Not `disabled`, which would take the focus from someone who has undone the last step.
  return [
    button("Undo", "undo", "", { "aria-disabled": String(!undo) }), button("Redo", "redo", "", { "aria-disabled": String(!redo) }),
    button("Simulate", "simulate"), button("Apply…", "preview"), button("Save", "save", "", { class: "primary" }),
  ];
}

/** @param {Board} board @param {string[]} models that have a cover @param {string} model whose cover is shown */
export function toolbar(board, models, model) {
  return [
    ...Object.entries(TOOLS).filter(([, tool]) => tool.offered?.(board.plan, board.level) ?? true).map(([name, tool]) =>
      button(tool.label, "take", name, { "aria-pressed": String(tool === board.tool), "aria-keyshortcuts": tool.key, title: `Key: ${tool.key.toUpperCase()}` })),
    h("label", {}, "Snap", select({ id: "snap" }, STEPS, String(board.step))),
    models.length > 1 && h("label", {}, "Fit of", select({ id: "model" }, models, model)),
  ];
}

/** @param {string} model */
export function legend(model) {
  return model ? [h("li", {}, h("i", { class: "key narrow" }), `too narrow for ${model}`), h("li", {}, h("i", { class: "key cut-off" }), "cut off")] : [];
}

/** @param {Plan} plan @param {string} chosen @param {string} sought @param {string} level the only one that is listed, unless a name is sought */
export function thingList(plan, chosen, sought, level) {
  const fixtures = [...plan.doors, ...plan.lifts];
  return Object.entries({ Robots: plan.robots, Regions: plan.regions, ...(fixtures.length > 0 && { "Doors and lifts": fixtures }), Walls: plan.walls }).map(([title, everywhere]) => {
    const all = sought ? everywhere : on(everywhere, level);
    const things = all.filter(({ name }) => name.toLowerCase().includes(sought.toLowerCase()));
    return section(title, !things.length && aside(!everywhere.length ? "None yet." : sought ? "None by that name." : "None on this level."),
      h("ul", { class: "robots" }, things.slice(0, MOST_LISTED).map((thing) => h("li", { key: thing.id },
        h("button", { "data-action": "choose", value: thing.id, "aria-pressed": String(thing.id === chosen) },
          h("span", {}, thing.name), h("span", { class: "soft" }, kindOf(thing)))))),
      things.length > MOST_LISTED && aside(`and ${things.length - MOST_LISTED} more`));
  });
}

/** @param {Thing} thing */
function kindOf({ outline: { no_go, charger, direction }, keys }) {
  return no_go ? "no-go" : charger ? "charger" : flag(keys.parking) ? "parking" : direction === undefined ? text(keys.model) : "one-way";
}

/** @param {Draft} draft @param {Thing | undefined} thing */
export function details(draft, thing) {
  const { plan } = draft;
  return [
    thing && h("section", { key: "thing" },
      h("h3", {}, thing.kind === "wall" ? thing.name : thing.kind), settingsForm(plan, thing),
      thing.kind === "robot" && [h("h3", {}, "Its own rules"), ...ruleList(rulesAt(thing.path, thing.keys), thing.name)],
      h("div", { class: "buttons" }, button(`Delete ${thing.kind}`, "remove"))),
    section("Check", findingList(draft)),
    section("Rules for every robot", ruleList(plan.rules, "")),
  ];
}

/** @param {Rule[]} rules @param {string} robot */
function ruleList(rules, robot) {
  return [
    h("ul", {}, rules.map(({ path, text, assumed }) => h("li", { class: "row" },
      h("code", { class: "grow" }, assumed && h("span", { class: "soft" }, "assume "), text),
      button("✕", "removeRule", idOf(path), { class: "quiet", "aria-label": `Delete the rule ${text}`, title: "Delete" })))),
    button("Add a rule…", "newRule", robot),
  ];
}

/** @param {Draft} draft */
function findingList({ plan, checking, review: { findings } }) {
  if (!plan.robots.length) return aside("Place a robot, and the check begins.");
  if (!findings?.length) return aside(checking ? "Checking…" : "Each robot can keep its rules and reach every region.");
  return h("ul", { id: "findings", class: checking && "checking" }, findings.slice(0, MOST_LISTED).map(findingRow));
}

/** @param {Finding} finding */
function findingRow({ warning, robots, regions, text, rules = [], assume }) {
  const about = [some(robots), some(regions ?? [])].filter(Boolean).join(" → ");
  return h("li", {}, h("button", { class: warning && "warning", "data-action": "choose", value: idOf(regions ? ["regions", regions[0]] : ["robots", robots[0]]) },
    about && h("b", {}, `${about}: `), text, rules.map((rule) => h("code", {}, rule.text)), assume && h("code", {}, `It would help to assume ${assume.join(" and ")}`)));
}

/** @param {Verdict} verdict @param {boolean} sent whether it was more than a dry run */
export function applyForm({ text, refused }, sent) {
  const open = !sent && !refused;
  return [
    h("h2", {}, open ? "Apply to the running fleet?" : refused ? "Only hedge apply --force can apply this" : "Applied to the running fleet"),
    h("pre", {}, text),
    h("div", { class: "buttons" }, button(open ? "Cancel" : "Close", "close", "apply"), open && button("Save and apply", "apply", "", { class: "primary" })),
  ];
}

/** @param {string} trouble @param {boolean} conflict whether the file has changed under the draft */
export function banner(trouble, conflict) {
  return [trouble && h("p", {}, sentence(trouble), conflict && [button("Download the draft", "download"), button("Reload the file", "reload")])];
}
