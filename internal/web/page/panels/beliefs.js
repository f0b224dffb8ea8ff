// The chosen robot's beliefs over the last half minute.

import { h } from "../dom.js";
import { moveWords, percent } from "../words.js";
import { aside, pill } from "./parts.js";

/** @import {Scene, Thought} from "../types.js" */

const SPAN_MS = 30_000;
const GAP_MS = 2000; // a longer silence breaks the line
const MOST_SERIES = 4;
const PLOT = { left: 32, right: 310, top: 6, bottom: 58 };

/** @param {Scene} scene */
export function beliefs({ frame, setting, mind, tone }) {
  const past = mind?.past ?? [];
  const peaks = new Map();
  for (const belief of past.flatMap((thought) => thought.beliefs ?? [])) {
    peaks.set(moveWords(belief), Math.max(belief.p, peaks.get(moveWords(belief)) ?? 0));
  }
  if (!peaks.size) return [aside("None in the last 30 seconds.")];
  const moves = [...peaks.keys()].sort((a, b) => peaks.get(b) - peaks.get(a)).slice(0, MOST_SERIES).sort();
  const { threshold } = setting.config.tuning;
  /** @param {number} p @param {string} [kind] */
  const level = (p, kind) => h("g", {},
    h("line", { x1: PLOT.left, x2: PLOT.right, y1: height(p), y2: height(p), class: kind }),
    h("text", { x: PLOT.left - 4, y: height(p) + 3, "text-anchor": "end" }, percent(p)));
  return [
    h("svg", { class: "chart", viewBox: "0 0 312 74", role: "img", "aria-label": `Beliefs over the last 30 seconds. They bind above ${percent(threshold)}.` },
      level(0), level(1), level(threshold, "threshold"),
      h("text", { x: PLOT.left, y: 70 }, "30 s ago"), h("text", { x: PLOT.right, y: 70, "text-anchor": "end" }, "now"),
      moves.map((move) => h("path", { class: `series tone-${tone(move)}`, d: line(past, move, frame.time) }))),
    ...moves.map((move) => {
      const now = find(mind?.now, move);
      return h("div", { class: "row" },
        h("svg", { class: "swatch", "aria-hidden": "true" }, h("path", { class: `series tone-${tone(move)}`, d: "M0 2H18" })),
        h("span", { class: "grow" }, move), now?.binding && pill("binding"), h("span", { class: "share" }, now ? percent(now.p) : "–"));
    }),
  ];
}

/** @param {number} p */
function height(p) {
  return PLOT.bottom + p * (PLOT.top - PLOT.bottom);
}

/** @param {Thought | undefined} thought @param {string} move */
function find(thought, move) {
  return thought?.beliefs?.find((belief) => moveWords(belief) === move);
}

/** @param {Thought[]} past @param {string} move @param {number} now */
function line(past, move, now) {
  return past.map((thought, i) => {
    const belief = find(thought, move);
    if (!belief) return "";
    const joined = find(past[i - 1], move) && thought.time - past[i - 1].time < GAP_MS;
    const x = PLOT.right - ((now - thought.time) / SPAN_MS) * (PLOT.right - PLOT.left);
    return `${joined ? "L" : "M"}${x.toFixed(1)} ${height(belief.p).toFixed(1)}`;
  }).join("");
}
