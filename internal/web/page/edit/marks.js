// What the editor draws over the site.

import { drawRobot } from "../floor/bodies.js";
import { disc } from "../floor/pen.js";
import { between, distance } from "../floor/points.js";
import { BELOW_FIRST, boxRound, LINE, screenBox } from "../floor/room.js";
import { some } from "../words.js";
import { outlineOf } from "./plan.js";
import { handles } from "./shapes.js";

/**
 * @import {Camera} from "../floor/camera.js"
 * @import {Pen} from "../floor/pen.js"
 * @import {Room} from "../floor/room.js"
 * @import {Point} from "../types.js"
 * @import {Finding} from "./draft.js"
 * @import {Plan, Shape, Thing} from "./plan.js"
 */

export const HANDLE_RADIUS = 4.5; // pixels
const LEADS = 6; // A finding's words may be so many lines away from its thing.
const MOST_WORDED = 30; // With more things at fault than this in view, they are only outlined.

/** @type {Record<string, string>} */
const TROUBLES = { unreachable: "unreachable for", narrow: "too narrow for", forbidden: "forbidden to", preventable: "can be denied to" };

/** @param {Pen} pen @param {Room} room @param {Thing[]} robots */
export function drawRobots(pen, room, robots) {
  const drawn = robots.flatMap(({ name, radius, shape: { start = [] } }) => {
    const pixel = pen.camera.toScreen(start);
    return pen.shows(pixel, 60) ? { name, box: boxRound(pixel, drawRobot(pen, [start[0], start[1], start[2] ?? 0], radius, "robot") + 1) } : [];
  });
  for (const { box } of drawn) room.take(box);
  for (const { name, box } of drawn) {
    const at = room.beside(pen, box, [pen.widthOf(name), LINE], BELOW_FIRST, 1);
    if (at) pen.write(name, at, { colour: "ink", halo: true });
  }
}

/** @param {Camera} camera @param {Thing} thing @param {Shape} shape */
export function handlePixels(camera, thing, shape) {
  return handles(shape, thing.radius + 20 / camera.scale).map((point) => camera.toScreen(point));
}

/** @param {Pen} pen @param {Thing} thing @param {Shape} shape as it is being dragged */
export function drawChosen(pen, thing, shape) {
  drawSketch(pen, shape, thing.radius, shape !== thing.shape);
  handlePixels(pen.camera, thing, shape).forEach((pixel, i) => {
    if (shape.polygon && i >= shape.polygon.length) return pen.fill(disc(pixel, 3.5), "accent");
    pen.fill(disc(pixel, HANDLE_RADIUS), "floor");
    pen.stroke(disc(pixel, HANDLE_RADIUS), { colour: "accent", width: 2 });
  });
}

/** @param {Pen} pen @param {Shape} shape @param {number} radius of a robot @param {boolean} [measured] */
export function drawSketch(pen, shape, radius, measured = true) {
  const { shape: path, bounds: [x0, y0, x1, y1] } = outlineOf(shape, radius);
  pen.fill(pen.project(path), "accent", 0.15);
  pen.stroke(pen.project(path), { colour: "accent", width: 2 });
  if (shape.start) drawRobot(pen, [shape.start[0], shape.start[1], shape.start[2] ?? 0], radius, "accent");
  const [x, y] = pen.camera.toScreen([(x0 + x1) / 2, y0]);
  if (measured && shape.rect) pen.write(`${(x1 - x0).toFixed(2)} × ${(y1 - y0).toFixed(2)} m`, [x, y + 14], { colour: "accent", bold: true, halo: true });
}

/** @param {Pen} pen @param {Point} from @param {Point} to */
export function drawRuler(pen, from, to) {
  const [x, y] = pen.camera.toScreen(between(from, to, 0.5));
  pen.stroke(pen.trace([from, to]), { colour: "accent", width: 2 });
  for (const end of [from, to]) pen.fill(disc(pen.camera.toScreen(end), 3.5), "accent");
  pen.write(`${distance(from, to).toFixed(2)} m`, [x, y - 13], { colour: "accent", size: 13, bold: true, halo: true });
}

/** @param {Pen} pen @param {Point} at is written beside the scale @param {boolean} marked whether it gets a cross too */
export function drawCross(pen, at, marked) {
  const [x, y] = pen.camera.toScreen(at);
  if (marked) pen.stroke(new Path2D(`M${x - 10} ${y}h20M${x} ${y - 10}v20`), { colour: "ink" });
  pen.write(`x ${at[0].toFixed(2)}  y ${at[1].toFixed(2)}`, [24, 42], { colour: "soft", size: 11, align: "left", halo: true });
}

/**
 * Outlines the regions that findings are about, or else their robots, and says for whom.
 * @param {Pen} pen @param {Room} room @param {Pick<Plan, "regions" | "robots">} plan @param {Finding[]} findings
 */
export function drawFindings(pen, room, plan, findings) {
  const marks = findings.flatMap((finding) => {
    const names = new Set(finding.regions ?? finding.robots);
    return (finding.regions ? plan.regions : plan.robots).filter(({ name }) => names.has(name)).map((thing) => ({ finding, thing }));
  });
  const shown = marks.filter(({ thing: { outline: { bounds: [x0, y0, x1, y1] } } }) =>
    pen.shows(pen.camera.toScreen([(x0 + x1) / 2, (y0 + y1) / 2]), Math.max(x1 - x0, y1 - y0) * pen.camera.scale));
  for (const { finding, thing } of shown) {
    const colour = finding.warning ? "warn" : "bad";
    pen.stroke(pen.project(thing.outline.shape), { colour, width: thing.kind === "robot" ? 3.5 : 2.5 });
    if (shown.length > MOST_WORDED) continue;
    const words = finding.kind in TROUBLES ? `${TROUBLES[finding.kind]} ${some(finding.robots)}` : finding.kind;
    const [box, size] = [screenBox(pen, thing.outline.bounds), [1.05 * pen.widthOf(words), LINE]];
    const middle = [box.left + box.width / 2, box.top + box.height / 2];
    const at = box.width > size[0] && box.height > 3 * LINE && room.reserve(middle, size) ? middle : room.beside(pen, box, size, BELOW_FIRST, LEADS);
    if (at) pen.write(words, at, { colour, size: 11, bold: true, halo: true });
  }
}
