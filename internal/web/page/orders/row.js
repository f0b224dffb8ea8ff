// One order, as a row of a list.

import { h } from "../dom.js";
import { button, pill } from "../panels/parts.js";
import { isMadeUp } from "./requests.js";
import { isLate, isOpen, routeWords, stopsLeft, stopsOf, timeWords } from "./words.js";

/** @import {Frame, Order} from "../types.js" */

/** @param {Order} order @param {Frame} frame @param {boolean} operable whether it gets buttons */
export function orderRow(order, frame, operable) {
  const { robot, stage, reason, awaiting, asked, reference } = order;
  const [number, open] = [String(order.order), isOpen(order)];
  const more = [!isMadeUp(reference) && reference, asked.priority && `priority ${asked.priority}`, ...timeWords(order, frame), reason].filter(Boolean);
  return h("li", { key: number, class: "row order" },
    h("span", { class: "soft" }, number),
    h("span", { class: "grow" }, `${robot ?? asked.robot ?? "any"} → ${routeWords(open ? stopsLeft(order) : stopsOf(order)) || (order.region ?? "")}`),
    open && operable && button("✕", "cancel", number, { class: "quiet", "aria-label": `Cancel order ${number}`, title: "Cancel" }),
    h("small", {}, isLate(order, frame.time) && pill("late", "bad"), stage === "arrived" ? pill(`at ${order.region}`, "good") : pill(stage),
      more.flatMap((words, i) => [i > 0 && " · ", h("span", {}, String(words))])),
    awaiting && operable && confirmButton(order));
}

/**
 * It names the stop, so that a second click cannot confirm the next one.
 * @param {Order} order
 */
export function confirmButton({ order, stop, awaiting }) {
  const label = awaiting === "load" ? "Confirm: loaded" : awaiting === "unload" ? "Confirm: unloaded" : "Confirm: it may go on";
  return button(label, "confirm", JSON.stringify({ order, stop }), { class: "primary confirm", "aria-label": `${label}, order ${order}` });
}
