// The panel about the whole fleet.

import { h } from "../dom.js";
import { doing, when } from "../words.js";
import { aside, button, pill, section } from "./parts.js";

/** @import {Frame, Order, Robot, Scene} from "../types.js" */

const ENDED_SHOWN = 4;
const FINAL = ["done", "refused", "cancelled"];

/** @param {Scene} scene */
export function fleetPanel(scene) {
  const { frame, chosen } = scene;
  const orders = new Map(frame.orders.map((order) => [order.order, order]));
  return [
    section("Robots", h("ul", { class: "robots" }, frame.robots.map((robot) => robotRow(robot, orders.get(robot.order ?? 0), robot === chosen)))),
    section("Alarms", alarms(frame)),
    section("Orders", orderList(frame)),
    signals(scene),
    section("Events", h("ul", { class: "notes" }, frame.notes.toReversed().map((note) =>
      h("li", { key: note.seq }, h("time", {}, when(note.time, frame)), h("span", {}, note.robot && h("b", {}, `${note.robot} `), note.text))))),
  ];
}

/** @param {Robot} robot @param {Order | undefined} order @param {boolean} chosen */
function robotRow(robot, order, chosen) {
  const detail = robot.why || (order ? `to ${order.region}` : robot.in?.length ? `in ${robot.in.join(", ")}` : "on the open floor");
  return h("li", { key: robot.name },
    h("button", { "data-action": "choose", value: robot.name, "aria-pressed": String(chosen) },
      h("b", {}, robot.name), pill(doing(robot)), h("small", {}, detail)));
}

/** @param {Frame} frame */
function alarms({ alarms, broken }) {
  if (!alarms.length && !broken.length) return aside("None, and no rule is broken.");
  return h("ul", { id: "alarms" },
    broken.map((breach) => h("li", { class: "trouble" },
      h("b", {}, `${breach.robot}: ${breach.assumption ? "assumption" : "guarantee"} broken`), breach.by && ` by ${breach.by.join(" and ")}`,
      h("br", {}), h("code", {}, breach.rule))),
    alarms.map((alarm) => h("li", { class: "trouble" }, h("b", {}, `${alarm.kind}: `), alarm.text)));
}

/** @param {Frame} frame */
function orderList(frame) {
  if (!frame.orders.length) return aside("None yet.");
  const open = frame.orders.filter((order) => !FINAL.includes(order.stage));
  const ended = frame.orders.slice(open.length).slice(-ENDED_SHOWN).reverse();
  return h("ul", { id: "orders" },
    open.map((order) => orderRow(order, !frame.replay)),
    frame.open > open.length && h("li", { class: "row soft" }, `and ${frame.open - open.length} more`),
    ended.map((order) => orderRow(order, false)));
}

/** @param {Order} order @param {boolean} cancellable */
function orderRow({ order, robot, region, stage, reason }, cancellable) {
  return h("li", { key: order, class: "row order" },
    h("span", { class: "soft" }, String(order)),
    h("span", { class: "grow" }, `${robot ?? "any"} → ${region ?? ""}`),
    pill(stage),
    cancellable && button("✕", "cancel", String(order), { class: "quiet", "aria-label": `Cancel order ${order}`, title: "Cancel" }),
    reason && h("small", {}, reason));
}

/** @param {Scene} scene */
function signals({ frame, setting }) {
  const all = setting.config.signals ?? [];
  return all.length > 0 && section("Signals", h("ul", { id: "signals" }, all.map(({ name, by }) => {
    const on = frame.signals.includes(name);
    const [label, action] = on ? ["Clear", "clear"] : ["Set", "set"];
    return h("li", { key: name, class: "row" }, h("span", { class: "grow" }, name), pill(on ? "on" : "off"),
      by === "operator" && !frame.replay ? button(label, action, name, { "aria-label": `${label} ${name}` }) : h("span", { class: "soft" }, `by ${by}`));
  })));
}
