// Moving and stretching shapes, and snapping points, in metres.

import { between, distance } from "../floor/points.js";

/**
 * @import {Edit} from "./draft.js"
 * @import {Shape, Thing} from "./plan.js"
 * @import {Point} from "../types.js"
 */

const TURN_STEP = Math.PI / 12; // A dragged heading snaps to 15 degrees.

/** @param {number} value @returns {number} to a thousandth, so that the file stays readable */
export const tidy = (value) => Math.round(value * 1000) / 1000 + 0;

/** @param {Point} a @param {Point} b */
export function rectBetween(a, b) {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1])];
}

/** @param {Point} from @param {Point} to */
export function bearing(from, to) {
  return tidy(Math.round(Math.atan2(to[1] - from[1], to[0] - from[0]) / TURN_STEP) * TURN_STEP);
}

/** @param {Shape} shape @returns {Point} the point of a shape that snaps when it is moved */
export function anchor({ rect, circle, polygon, start, line }) {
  return (rect ?? line ?? circle ?? start ?? polygon?.[0] ?? [0, 0]).slice(0, 2);
}

/** @param {Shape} shape @param {number} dx @param {number} dy @returns {Shape} */
export function moved({ rect, circle, polygon = [], start, line }, dx, dy) {
  const move = (/** @type {Point} */ [x, y, ...rest]) => [dx ? tidy(x + dx) : x, dy ? tidy(y + dy) : y, ...rest];
  if (rect) return { rect: [...move(rect.slice(0, 2)), ...move(rect.slice(2))] };
  if (line) return { line: [...move(line.slice(0, 2)), ...move(line.slice(2))] };
  if (circle) return { circle: move(circle) };
  return start ? { start: move(start) } : { polygon: polygon.map(move) };
}

/**
 * A polygon has its corners, and then the middles of its sides.
 * @param {Shape} shape @param {number} reach how far from a robot its handle for turning is @returns {Point[]}
 */
export function handles({ rect, circle, polygon = [], start, line }, reach) {
  if (line) return [line.slice(0, 2), line.slice(2)];
  if (rect) return [[rect[0], rect[1]], [rect[2], rect[1]], [rect[2], rect[3]], [rect[0], rect[3]]];
  if (circle) return [[circle[0] + circle[2], circle[1]]];
  return start ? [[start[0] + reach * Math.cos(start[2] ?? 0), start[1] + reach * Math.sin(start[2] ?? 0)]] : [...polygon, ...polygon.map((_, side) => middleOf(polygon, side))];
}

/** @param {Point[]} polygon @param {number} side the one from that corner to the next */
function middleOf(polygon, side) {
  return between(polygon[side], polygon[(side + 1) % polygon.length], 0.5).map(tidy);
}

/** @param {Point[]} polygon @param {number} side @param {Point} [at] @returns {Shape} with another corner in that side */
export function withCorner(polygon, side, at = middleOf(polygon, side)) {
  return { polygon: polygon.toSpliced(side + 1, 0, at) };
}

/** @param {Point[]} polygon @param {number} corner @returns {Shape} a triangle stays as it is */
export function withoutCorner(polygon, corner) {
  return { polygon: polygon.length > 3 ? polygon.toSpliced(corner, 1) : polygon };
}

/**
 * The middle of a polygon's side becomes a corner, and a corner that is dropped on the next one is gone.
 * @param {Shape} shape @param {number} handle @param {Point} to @param {number} reach within which it is on that one @returns {Shape}
 */
export function stretched(shape, handle, to, reach) {
  const { rect, circle, polygon = [], start, line } = shape;
  if (line) return { line: handles(shape, 0).with(handle, to).flat() };
  if (rect) return { rect: rectBetween(handles(shape, 0)[(handle + 2) % 4], to) };
  if (circle) return { circle: [circle[0], circle[1], Math.max(0.05, Math.round(distance(circle, to) * 100) / 100)] };
  if (start) return { start: [start[0], start[1], bearing(start, to)] };
  if (handle >= polygon.length) return withCorner(polygon, handle - polygon.length, to);
  const merged = [-1, 1].some((step) => distance(polygon[(handle + step + polygon.length) % polygon.length], to) < reach);
  return merged ? withoutCorner(polygon, handle) : { polygon: polygon.with(handle, to) };
}

/** @param {Thing} thing @param {Shape} shape @returns {Edit[]} */
export function reshape(thing, shape) {
  const [[key, value]] = Object.entries(shape);
  return [{ do: "set", path: thing.kind === "wall" ? thing.path : [...thing.path, key], value }];
}

/**
 * Moves a point onto the sides of rectangles that are within reach, and otherwise onto a grid.
 * @param {Point} point @param {number} step of the grid @param {number[][]} rects @param {number} reach
 */
export function snap(point, step, rects, reach) {
  const [x, y] = point;
  const near = rects.filter(([x0, y0, x1, y1]) => x > x0 - reach && x < x1 + reach && y > y0 - reach && y < y1 + reach);
  return [x, y].map((value, axis) => {
    const sides = near.flatMap((rect) => [rect[axis], rect[axis + 2]]).sort((a, b) => Math.abs(a - value) - Math.abs(b - value));
    return Math.abs(sides[0] - value) < reach ? sides[0] : tidy(Math.round(value / step) * step);
  });
}
