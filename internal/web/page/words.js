// How things are put into words.

/** @import {Area, Frame, Move, Robot} from "./types.js" */

// A log without ticks has a robot's pose only once a second.
const UNHEARD_MS = 1500;

/**
 * Whether a robot's pose is too old to trust.
 * @param {Robot} robot
 */
export function unheard(robot) {
  return robot.age === undefined || robot.age > UNHEARD_MS;
}

/**
 * What a robot is doing, in a word. Its silence shows here before the context service calls it that.
 * @param {Robot} robot
 */
export function doing(robot) {
  return unheard(robot) && robot.doing !== "absent" && robot.doing !== "retired" ? "silent" : robot.doing;
}

/** Compares names so that bay2 comes before bay10. */
export const naturally = new Intl.Collator(undefined, { numeric: true }).compare;

/** @param {number} n @param {string} noun */
export function count(n, noun) {
  return `${n} ${noun}${n === 1 ? "" : "s"}`;
}

/** @param {string[]} names @returns {string} the first few */
export function some(names) {
  return names.length > 3 ? `${names.slice(0, 2).join(", ")} and ${names.length - 2} more` : names.join(", ");
}

/** @param {string} text */
export function sentence(text) {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

/** @param {number} share */
export function percent(share) {
  return `${Math.round(share * 100)}%`;
}

/**
 * The same words as a branch's intent.
 * @param {Move} move
 */
export function moveWords(move) {
  return `${move.agent} ${move.enters ? "enters" : "leaves"} ${move.region}${move.relation ? ` (${move.relation})` : ""}`;
}

/**
 * An area in full.
 * @param {Area} area
 */
export function areaWords(area) {
  const outside = area.out?.length ? `outside ${area.out.join(", ")}` : "";
  return [area.in?.join(" & "), outside].filter(Boolean).join(" ") || "anywhere";
}

/**
 * A cell of a robot's game, which knows only the regions that matter to it.
 * @param {Area} area
 */
export function placeWords(area) {
  return area.in?.join(" & ") || "elsewhere";
}

/**
 * Such as 1:02:03.45.
 * @param {number} ms @param {number} [decimals]
 */
export function elapsed(ms, decimals = 0) {
  const whole = Math.floor(ms / 1000);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const pad = (/** @type {number} */ n, digits = 2) => String(n).padStart(digits, "0");
  const fraction = decimals ? `.${pad(Math.floor(ms % 1000), 3).slice(0, decimals)}` : "";
  return `${hours ? `${hours}:${pad(minutes)}` : minutes}:${pad(whole % 60)}${fraction}`;
}

const timeOfDay = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });

/**
 * The time of day or, in a replay, the time into the log.
 * @param {number} time @param {Frame} frame
 */
export function when(time, frame) {
  return frame.replay ? elapsed(time - frame.replay.origin, 1) : timeOfDay.format(time);
}
