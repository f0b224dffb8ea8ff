// The part of the strategic game round the robot's present context.

import { h } from "../dom.js";
import { areaWords, moveWords, placeWords } from "../words.js";
import { aside } from "./parts.js";

/** @import {Edge, Plan, Transition} from "../types.js" */

const ARROW = "M32 2l6 4-6 4";
const CROSS = "M30 2l8 8m0-8l-8 8";

/** @type {Record<string, {name: string, head: string, meaning: string}>} */
const KINDS = {
  live: { name: "live", head: ARROW, meaning: "Makes progress, and must be taken in the end" },
  free: { name: "free", head: ARROW, meaning: "Allowed" },
  detour: { name: "detour", head: ARROW, meaning: "Allowed, but a step back" },
  colive: { name: "co-live", head: ARROW, meaning: "May be taken only finitely often" },
  unsafe: { name: "unsafe", head: CROSS, meaning: "Never taken" },
  avoid: { name: "avoid", head: CROSS, meaning: "Unsafe or co-live" },
};

/** @param {Transition} transition @param {string[] | undefined} regions where the robot is */
export function game(transition, regions) {
  const context = transition.context ?? [];
  return [
    h("div", { class: "chips" }, h("span", { class: "node here" }, regions?.join(" & ") || "open floor"), context.map((fact) => h("code", {}, fact))),
    edgeList(transition.edges ?? edgesOf(transition.plan)),
    ...(transition.intents ?? []).map(({ moves, plan }) =>
      h("div", {}, h("span", { class: "node theirs" }, `If ${moves.map(moveWords).join(" or ")}`), edgeList(edgesOf(plan)))),
  ];
}

/**
 * A plan does not tell unsafe from co-live.
 * @param {Plan} plan @returns {Edge[]}
 */
function edgesOf({ goal, avoid = [], detour = [] }) {
  return [...(goal ? [{ to: goal, kind: "live" }] : []), ...detour.map((to) => ({ to, kind: "detour" })), ...avoid.map((to) => ({ to, kind: "avoid" }))];
}

/** @param {Edge[]} edges */
function edgeList(edges) {
  if (!edges.length) return aside("It may stay where it is.");
  return h("ul", { class: "edges" }, edges.map(({ to, signals, kind }) => {
    const { name, head, meaning } = KINDS[kind] ?? { name: kind, head: ARROW };
    const place = kind === "avoid" || kind === "detour" ? areaWords(to) : placeWords(to);
    return h("li", { class: kind in KINDS && kind },
      h("svg", { "aria-hidden": "true" }, h("path", { class: "shaft", d: "M0 6H35" }), h("path", { d: head })),
      h("span", { class: "node", title: areaWords(to) }, signals?.length ? `${place}, with ${signals.join(", ")}` : place),
      h("small", { title: meaning }, name));
  }));
}
