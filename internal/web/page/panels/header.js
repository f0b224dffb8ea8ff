// The header, and the banner that says when not to trust the rest.

import { h } from "../dom.js";
import { count, elapsed, when } from "../words.js";
import { button, pill } from "./parts.js";

/**
 * @import {Feed} from "../feed.js"
 * @import {Frame} from "../types.js"
 */

/** @param {Feed} feed */
export function liveness({ frame, trouble, begun }) {
  if (!frame || !begun) return pill("○ Connecting");
  if (trouble) return pill("✕ Not live", "bad");
  return frame.replay ? pill("Replay") : pill("● Live", "good");
}

/** @param {Feed} feed */
export function summary(feed) {
  const { frame, trouble, begun } = feed;
  if (!frame || !begun || trouble) return [liveness(feed)];
  const troubles = frame.alarms.filter((alarm) => !alarm.acknowledged).length + frame.broken.length;
  return [
    liveness(feed),
    h("span", {}, when(frame.time, frame)),
    h("span", {}, `${count(frame.robots.length, "robot")} · ${count(frame.open, "open order")}`),
    troubles > 0 && pill(count(troubles, "alarm"), "bad"),
  ];
}

/**
 * Stop keeps its place and always works, so that a second click never undoes the first.
 * @param {Frame | undefined} frame
 */
export function halt(frame) {
  if (frame?.replay) return [];
  return [
    button("Resume", "resume", "", { key: "resume", id: "resume", disabled: !frame?.stopped && !frame?.robots.some((robot) => robot.doing === "stopped") }),
    button("■ Stop all", "stop", "", { key: "stop", id: "stop", class: "danger" }),
  ];
}

/** @param {Feed} feed */
export function banner({ frame, trouble, begun, locked, age }) {
  if (locked && !begun) return [];
  if (trouble && !begun) return [h("p", {}, `Waiting for the fleet: ${trouble}.`)];
  if (trouble) {
    const warning = frame?.replay ? "" : " The robots may still be moving.";
    // The count is hidden from screen readers, which would read the alert out every second.
    return [h("p", { class: "lost" }, h("b", {}, "Connection lost"), `: ${trouble}.${warning} `, h("span", { "aria-hidden": "true" }, `Last seen ${elapsed(age)} ago.`))];
  }
  return [
    frame?.stopped && h("p", {}, h("b", {}, "The fleet is stopped.")),
    frame?.replay?.flaw && h("p", {}, `Part of the log is missing here: ${frame.replay.flaw}`),
  ];
}
