// The tools: how many points each takes, and what it makes of them.

import { bearing, rectBetween } from "./shapes.js";

/**
 * @import {Edit} from "./draft.js"
 * @import {Plan, Shape} from "./plan.js"
 * @import {Point} from "../types.js"
 * @typedef {object} Tool
 * @property {string} label
 * @property {string} key
 * @property {string} hint
 * @property {number} points
 * @property {(points: Point[]) => Shape} [shape]
 * @property {(plan: Plan, shape: Shape, points: Point[], level: string) => Edit} [add]
 * @property {(plan: Plan, level: string) => boolean} [offered] by default it always is
 */

const STATION_RADIUS = 0.4; // metres
const CORNERS = "Drag, or click two corners.";

/** @param {Point[]} points */
const spot = ([[x, y]]) => ({ circle: [x, y, STATION_RADIUS] });

/** @param {Point[]} points */
const box = ([a, b = a]) => ({ rect: rectBetween(a, b) });

/** @param {string} section @param {string} stem @param {(points: Point[], plan: Plan) => object} [more] its other keys @returns {Tool["add"]} */
const named = (section, stem, more) => (plan, shape, points, level) =>
  ({ do: "set", path: [section, plan.freshName(section, stem)], value: { ...(level && section !== "lifts" && { level }), ...shape, ...more?.(points, plan) } });

/** @param {Point[]} corners @returns {number} the way along a rectangle's longer side in which it was drawn */
function along([a, b]) {
  return bearing(a, Math.abs(b[0] - a[0]) >= Math.abs(b[1] - a[1]) ? [b[0], a[1]] : [a[0], b[1]]);
}

/** @type {Record<string, Tool>} */
export const TOOLS = {
  choose: { label: "Choose", key: "v", points: 0, hint: "" },
  station: {
    label: "Station", key: "s", points: 1, hint: "Click where robots are to stop.",
    shape: spot, add: named("regions", "station"),
  },
  charger: {
    label: "Charger", key: "c", points: 1, hint: "Click where a robot stands to charge.",
    shape: spot, add: named("regions", "charger", () => ({ charger: true, exclusive: true })),
  },
  area: { label: "Area", key: "a", points: 2, hint: CORNERS, shape: box, add: named("regions", "area") },
  aisle: {
    label: "One-way", key: "o", points: 2, hint: `${CORNERS} Begin at the end where robots enter.`,
    shape: box, add: named("regions", "aisle", (points) => ({ direction: along(points) })),
  },
  polygon: {
    label: "Polygon", key: "p", points: Infinity, hint: "Click each corner, then the first or the last again.",
    shape: (polygon) => ({ polygon }), add: named("regions", "area"),
  },
  wall: {
    label: "Wall", key: "w", points: 2, hint: CORNERS,
    shape: (points) => ({ rect: thickened(box(points).rect) }), add: (plan, { rect }, _, level) => ({ do: "append", path: plan.wallsPath(level) ?? [], value: rect }),
    offered: (plan, level) => Boolean(plan.wallsPath(level)),
  },
  door: {
    label: "Door", key: "d", points: 2, hint: "Drag from one side of the doorway to the other, or click both.",
    shape: ([a, b = a]) => ({ line: [...a, ...b] }), add: named("doors", "door"),
  },
  lift: {
    label: "Lift", key: "l", points: 2, hint: `${CORNERS} The cabin must be free floor on each level that it serves.`,
    shape: box, add: named("lifts", "lift", (_, { levels }) => ({ levels })), offered: ({ levels }) => levels.length > 1,
  },
  robot: {
    label: "Robot", key: "r", points: 1, hint: "Click where the robot starts.",
    shape: ([[x, y]]) => ({ start: [x, y, 0] }), add: named("robots", "robot"),
  },
  ruler: { label: "Ruler", key: "m", points: 2, hint: "Drag, or click two points." },
};

/** @param {number[]} rect @returns {number[]} a wall that was drawn as a line, 10 cm thick */
function thickened([x0, y0, x1, y1]) {
  const [dx, dy] = [x0 === x1 ? 0.05 : 0, y0 === y1 ? 0.05 : 0];
  return [x0 - dx, y0 - dy, x1 + dx, y1 + dy].map((value) => Number(value.toFixed(3)));
}
