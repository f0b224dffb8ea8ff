// How a region looks: its colour tells its kind, and arrows its direction and heading.

import { disc } from "./pen.js";

/**
 * @import {Pen} from "./pen.js"
 * @import {Box} from "./room.js"
 * @import {Outline} from "./site.js"
 */

// Pixels.
const LEAST_SIDE = 7; // A smaller region is a dot.
const CHEVRON_STEP = 34;

const BOLT = new Path2D("M1.5 -6L-4 1H-0.5L-1.5 6L4 -1H0.5Z");
const CHEVRON = new Path2D("M-3 -5L3 0L-3 5");

/** @param {Pen} pen @param {Outline} region @param {Box} box the part of the screen that it covers */
export function drawRegion(pen, region, box) {
  const colour = region.no_go ? "bad" : region.charger ? "accent" : "region";
  const [x0, y0, x1, y1] = region.bounds;
  const [centre, side] = [pen.camera.toScreen([(x0 + x1) / 2, (y0 + y1) / 2]), Math.max(x1 - x0, y1 - y0) * pen.camera.scale];
  if (side < LEAST_SIDE) return pen.fill(disc(centre, LEAST_SIDE / 2), colour);
  const shape = pen.project(region.shape);
  pen.fill(shape, colour, region.no_go ? 0.25 : 0.11);
  pen.stroke(shape, { colour, alpha: 0.7, width: region.exclusive || region.capacity ? 2.5 : 1 });
  if (region.direction !== undefined) drawChevrons(pen, shape, box, pen.camera.toAngle(region.direction));
  if (region.charger && side > 2 * LEAST_SIDE) pen.fill(placed(BOLT, centre, 0), colour);
  if (region.heading === undefined) return;
  const length = Math.min(Math.max(side / 2 + 5, 12), 40);
  pen.stroke(placed(new Path2D(`M0 0H${length}m-5 -4l5 4l-5 4`), centre, pen.camera.toAngle(region.heading)), { colour, width: 1.5 });
}

/** @param {Pen} pen @param {Path2D} shape @param {Box} box @param {number} angle */
function drawChevrons(pen, shape, { left, top, width, height }, angle) {
  const [columns, rows] = [width, height].map((side) => Math.max(1, Math.floor(side / CHEVRON_STEP)));
  const chevrons = new Path2D();
  for (let i = 0; i < columns * rows; i++) {
    chevrons.addPath(placed(CHEVRON, [left + (width * ((i % columns) + 0.5)) / columns, top + (height * (Math.floor(i / columns) + 0.5)) / rows], angle));
  }
  pen.context.save();
  pen.context.clip(shape);
  pen.stroke(chevrons, { colour: "region", alpha: 0.55, width: 1.5 });
  pen.context.restore();
}

/** @param {Path2D} mark @param {number[]} pixel @param {number} angle */
function placed(mark, [x, y], angle) {
  const [path, cos, sin] = [new Path2D(), Math.cos(angle), Math.sin(angle)];
  path.addPath(mark, { a: cos, b: sin, c: -sin, d: cos, e: x, f: y });
  return path;
}
