// Levels, doors and lifts: what lies on which level, and how doors and cabins look.

import { disc } from "./pen.js";
import { between } from "./points.js";
import { outline } from "./site.js";

/**
 * @import {Pen} from "./pen.js"
 * @import {Door, DoorState, Frame, Lift, LiftState, Premises, Site} from "../types.js"
 */

/** The share of a doorway that each of its two leaves covers. @type {Record<string, number>} */
const COVERED = { open: 0.08, moving: 0.3 };

// Pixels across a cabin, from which it is named: above it, and inside it.
const LEAST_NAMED = 24;
const LEAST_NAMED_INSIDE = 56;

/** @param {Premises} premises @returns {string[]} lowest first, as events name them: a site with one level has the empty name */
export function levelNames({ building }) {
  const levels = building?.levels ?? [];
  return levels.length > 1 ? levels.map(({ name }) => name) : [""];
}

/** @param {string[]} levels @param {{level?: string}} thing @returns {string} the one that it is on, which by default is the lowest */
export function levelOf(levels, { level = "" }) {
  return levels.includes(level) ? level : levels[0];
}

/** @param {Premises} premises @param {string} level @returns {{site: Site, doors: Door[], lifts: Lift[]}} */
export function storey(premises, level) {
  const [levels, { site, building }] = [levelNames(premises), premises];
  const here = (/** @type {{level?: string}} */ thing) => levelOf(levels, thing) === level;
  return {
    site: { ...(building?.levels?.[levels.indexOf(level)]?.site ?? site), regions: site.regions?.filter(here) },
    doors: building?.doors?.filter(here) ?? [],
    lifts: building?.lifts?.filter((lift) => lift.levels.includes(level)) ?? [],
  };
}

/** @param {Pen} pen @param {{doors: Door[], lifts: Lift[]}} fixtures @param {string} level @param {Frame} [frame] without one, they have no state */
export function drawFixtures(pen, { doors, lifts }, level, frame) {
  const [doorStates, liftStates] = [new Map(frame?.doors?.map((s) => [s.door, s])), new Map(frame?.lifts?.map((s) => [s.lift, s]))];
  for (const door of doors) drawDoor(pen, door, doorStates.get(door.name) ?? (frame && { door: door.name, mode: "offline" }));
  for (const lift of lifts) drawCabin(pen, lift, level, liftStates.get(lift.name) ?? (frame && { lift: lift.name, door: "offline", offline: true }));
}

/** @param {Pen} pen @param {Door} door @param {DoorState} [state] */
function drawDoor(pen, { from, to }, state) {
  const [mode, middle] = [state?.mode ?? "closed", pen.camera.toScreen(between(from, to, 0.5))];
  const trouble = state?.jammed ? "jammed" : mode === "offline" ? mode : "";
  const [colour, covered] = [trouble ? "bad" : mode === "open" ? "accent" : "warn", COVERED[mode] ?? 0.5];
  pen.stroke(pen.trace([from, to]), { colour, dash: [2, 4] });
  pen.stroke(pen.trace([to, between(to, from, covered)], pen.trace([from, between(from, to, covered)])), { colour, width: 4 });
  if (!trouble) return;
  pen.fill(disc(middle, 4), colour);
  pen.write(trouble, [middle[0] + 9, middle[1]], { colour, size: 11, bold: true, align: "left", halo: true });
}

/** @param {LiftState} state @param {string} level */
function cabinWords({ jammed, offline, moving, level: at, door }, level) {
  if (jammed || offline) return jammed ? "jammed" : "offline";
  return moving ? "moving" : at === level ? door : `on ${at}`;
}

/** A cabin is filled while it is on this level, and has a solid edge while it is shut. @param {Pen} pen @param {Lift} lift @param {string} level @param {LiftState} [state] */
function drawCabin(pen, { name, cabin }, level, state) {
  const { shape, bounds: [x0, y0, x1, y1] } = outline({ name, ...cabin });
  const here = !state || (state.level === level && !state.moving);
  const open = here && state?.door === "open";
  const colour = state?.jammed || state?.offline ? "bad" : open ? "accent" : "warn";
  pen.fill(pen.project(shape), colour, here ? 0.2 : 0.04);
  pen.stroke(pen.project(shape), { colour, width: open ? 1.5 : 3, dash: open ? [2, 4] : [] });
  const [[x, top], across] = [pen.camera.toScreen([(x0 + x1) / 2, y1]), Math.min(x1 - x0, y1 - y0) * pen.camera.scale];
  if (across < LEAST_NAMED) return;
  const y = top + (across >= LEAST_NAMED_INSIDE ? 12 : state ? -24 : -11);
  pen.write(name, [x, y], { colour, size: 11, bold: true, halo: true });
  if (state) pen.write(cabinWords(state, level), [x, y + 13], { colour, size: 11, halo: true });
}
