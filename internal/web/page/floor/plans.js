// What robots mean to do: routes and grants, and the chosen robot's game.

import { letter } from "../tones.js";
import { disc } from "./pen.js";
import { between, distance } from "./points.js";

/**
 * @import {Body} from "./bodies.js"
 * @import {Pen} from "./pen.js"
 * @import {Outline} from "./site.js"
 * @import {Area, Game, Grant, Point, Scene} from "../types.js"
 */

// Pixels.
const HATCH_STEP = 11;
const LETTER_RADIUS = 8;

/** @param {Pen} pen @param {Body[]} bodies @param {Body | undefined} chosen */
export function drawRoutes(pen, bodies, chosen) {
  for (const body of bodies) {
    const grant = body.robot?.grant;
    if (!grant?.path?.length) continue;
    const { granted, beyond } = split(grant, grant.path, body.pose);
    const [colour, alpha] = body === chosen ? ["accent", 1] : ["soft", 0.55];
    pen.stroke(pen.trace(granted), { colour, alpha: 0.17 * alpha, width: Math.max(3, 2 * body.radius * pen.camera.scale) });
    // Dashes are slow to draw, so only the chosen route has them.
    pen.stroke(pen.trace(beyond), body === chosen ? { colour, width: 1.5, dash: [5, 5] } : { colour, alpha: 0.35 });
    if (beyond.length) pen.fill(disc(pen.camera.toScreen(beyond[beyond.length - 1]), 3), colour, alpha);
  }
}

/**
 * Cuts what is left of a route at the end of the part that is the robot's alone.
 * @param {Grant} grant @param {Point[]} path @param {Point} at
 */
function split(grant, path, at) {
  const along = [grant.from];
  let [nearest, here] = [Infinity, grant.from];
  for (let i = 1; i < path.length; i++) {
    const [a, b, length] = [path[i - 1], path[i], distance(path[i - 1], path[i])];
    const share = Math.min(Math.max(((at[0] - a[0]) * (b[0] - a[0]) + (at[1] - a[1]) * (b[1] - a[1])) / length ** 2 || 0, 0), 1);
    const off = distance(at, between(a, b, share));
    if (off < nearest && along[i - 1] <= grant.limit) [nearest, here] = [off, along[i - 1] + share * length];
    along.push(along[i - 1] + length);
  }
  const point = (/** @type {number} */ metres) => {
    const i = along.findIndex((reach) => reach > metres);
    return i > 0 ? between(path[i - 1], path[i], (metres - along[i - 1]) / (along[i] - along[i - 1])) : path[i === 0 ? 0 : path.length - 1];
  };
  const part = (/** @type {number} */ from, /** @type {number} */ to) =>
    from < to ? [point(from), ...path.filter((_, i) => from < along[i] && along[i] < to), point(to)] : [];
  return { granted: part(here, grant.limit), beyond: part(Math.max(here, grant.limit), along[along.length - 1]) };
}

/**
 * Hatches areas: each is inside all of some regions and outside all of some others.
 * @param {Pen} pen @param {Area[]} areas @param {Map<string, Outline>} regions @param {Path2D} site
 */
export function drawAvoided(pen, areas, regions, site) {
  if (!areas.length) return;
  const { context, camera } = pen;
  const [screen, hatch] = [new Path2D(`M0 0H${camera.width}V${camera.height}H0Z`), new Path2D()];
  for (let x = 0; x < camera.width + camera.height; x += HATCH_STEP) hatch.addPath(new Path2D(`M${x} 0l${-camera.height} ${camera.height}`));
  const shape = (/** @type {string} */ name) => pen.project(regions.get(name)?.shape ?? new Path2D());
  for (const area of new Map(areas.map((area) => [JSON.stringify(area), area])).values()) {
    context.save();
    context.clip(pen.project(site));
    for (const name of area.in ?? []) context.clip(shape(name));
    for (const name of area.out ?? []) {
      const outside = new Path2D(screen);
      outside.addPath(shape(name));
      context.clip(outside, "evenodd");
    }
    pen.fill(screen, "bad", 0.04);
    pen.stroke(hatch, { colour: "bad", alpha: 0.35 });
    context.restore();
  }
}

/**
 * Each branch is as strong as its belief, and the paths that it expects of others share its colour.
 * @param {Pen} pen @param {Game} game @param {Scene["tone"]} tone @param {Point} from where the robot is, since a path begins a step ahead
 */
export function drawGame(pen, game, tone, from) {
  const branches = (game.branches ?? []).toSorted((a, b) => b.belief - a.belief); // the thin ones on top
  for (const { intent, belief, path, others } of branches) {
    const [colour, alpha] = [`tone-${tone(intent)}`, 0.55 + 0.45 * belief];
    for (const other of others ?? []) {
      const width = 3 + 4 * belief;
      pen.stroke(pen.trace(other.path ?? []), { colour, alpha, width, dash: [0, 1.8 * width] });
    }
    pen.stroke(pen.trace([from, ...(path ?? [])].slice(game.trunk)), { colour, alpha, width: 2 + 5 * belief });
  }
  pen.stroke(pen.trace([from, ...(branches[0]?.path ?? []).slice(0, game.trunk)]), { colour: "ink", width: 7 });
}

/**
 * Marks where each branch's paths end, side by side where they end together.
 * @param {Pen} pen @param {Game} game @param {Scene["tone"]} tone @param {Body[]} bodies
 */
export function drawLetters(pen, game, tone, bodies) {
  /** @type {Point[]} */
  const taken = [];
  const hides = (/** @type {Point} */ at) => (/** @type {Body} */ body) =>
    distance(pen.camera.toScreen(body.pose), at) < body.radius * pen.camera.scale + LETTER_RADIUS;
  (game.branches ?? []).forEach((branch, i) => {
    for (const path of [branch.path, ...(branch.others ?? []).map((other) => other.path)]) {
      if (!path?.length) continue;
      const at = pen.camera.toScreen(path[path.length - 1]);
      if (bodies.some(hides(at))) continue;
      while (taken.some((other) => distance(other, at) < 1.8 * LETTER_RADIUS)) at[0] += LETTER_RADIUS / 2;
      taken.push(at);
      pen.fill(disc(at, LETTER_RADIUS), `tone-${tone(branch.intent)}`);
      pen.write(letter(i), [at[0], at[1] + 0.5], { colour: "on-strong", size: 10, bold: true });
    }
  });
}
