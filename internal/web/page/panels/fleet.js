// The panel about the whole fleet.

import { h } from "../dom.js";
import { orderRow } from "../orders/row.js";
import { isOpen } from "../orders/words.js";
import { doing, when } from "../words.js";
import { aside, button, pill, section } from "./parts.js";

/** @import {Frame, Order, Robot, Scene} from "../types.js" */

const ENDED_SHOWN = 4;
const QUEUED_SHOWN = 20;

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
      h("b", {}, robot.name), robot.load ? pill(order?.awaiting === "load" ? "loading" : "loaded") : h("span", {}), battery(robot), pill(doing(robot)), h("small", {}, robot.level && `${robot.level} · `, detail)));
}

/** @param {Robot} robot */
function battery({ power }) {
  const percent = power?.percent;
  return h("span", { class: "battery", title: percent && "Battery" },
    percent ? [h("svg", { "aria-hidden": "true" }, h("rect", { width: `${percent}%`, height: "100%" })), `${percent}%`] : []);
}

/** @param {Frame} frame */
function alarms({ alarms, broken, replay }) {
  if (!alarms.length && !broken.length) return aside("None, and no rule is broken.");
  return h("ul", { id: "alarms" },
    broken.map((breach) => h("li", { class: "trouble" },
      h("b", {}, `${breach.robot}: ${breach.assumption ? "assumption" : "guarantee"} broken`), breach.by && ` by ${breach.by.join(" and ")}`,
      h("br", {}), h("code", {}, breach.rule))),
    alarms.map(({ kind, robot, order, text, acknowledged }) => {
      const which = JSON.stringify({ kind, robot, order });
      // Acknowledging a load tells the fleet more than that the alarm was seen.
      const label = kind === "load" ? "The load is off" : "Acknowledge";
      return h("li", { key: which, class: `trouble ${acknowledged ? "seen" : ""}` }, h("b", {}, `${kind}: `), text,
        acknowledged ? h("small", {}, "acknowledged") : !replay && button(label, "acknowledge", which, { "aria-label": `${label}: ${text}` }));
    }));
}

/** @param {Frame} frame */
function orderList(frame) {
  const open = frame.orders.filter(isOpen);
  const ended = frame.orders.slice(open.length).slice(-ENDED_SHOWN).reverse();
  // Those that a robot has begun come first, as one of them may be waiting for the operator.
  const shown = [...open.filter(({ stage }) => stage !== "queued"), ...open.filter(({ stage }) => stage === "queued").slice(0, QUEUED_SHOWN)];
  return [
    h("div", { class: "row actions" }, !frame.replay && button("New job…", "newJob", "", { class: "primary grow" }), button("History", "history", "", { class: "grow" })),
    h("ul", { id: "orders" },
      shown.map((order) => orderRow(order, frame, !frame.replay)),
      frame.open > shown.length && h("li", { class: "row soft" }, `and ${frame.open - shown.length} more`),
      ended.map((order) => orderRow(order, frame, false))),
  ];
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
