// Robots and visitors: where they are between frames, and how they look.

import { doing, unheard } from "../words.js";
import { levelNames, levelOf } from "./building.js";
import { disc } from "./pen.js";
import { between, distance } from "./points.js";
import { ABOVE_FIRST, BELOW_FIRST, boxRound, LINE, placeBeside } from "./room.js";

/**
 * @import {Pen} from "./pen.js"
 * @import {Room} from "./room.js"
 * @import {Point, Robot, Scene} from "../types.js"
 * @typedef {{name: string, radius: number, car: boolean, robot?: Robot, pose: Point, from: Point, to: Point}} Body
 */

const CAR = { length: 4.5, width: 1.8 }; // metres
const LEAST_RADIUS = 4; // pixels
const MOST_NAMED = 30; // with more bodies than this in view, only the chosen one and those in trouble have names

/** @type {Record<string, string>} */
const COLOURS = { waiting: "warn", escaping: "bad", stopped: "bad", silent: "bad" };

/**
 * A frame's bodies on a level, each setting out from where it was last drawn.
 * @param {Scene} scene @param {Map<string, Body>} before @param {string} level
 */
export function bodiesOf({ frame, setting }, before, level) {
  const levels = levelNames(setting.config);
  /** @type {Map<string, Body>} */
  const bodies = new Map();
  const kinds = new Map([...setting.config.robots, ...(setting.config.visitors ?? [])].map((kind) => [kind.name, kind]));
  /** @param {string} id @param {string} name @param {Point} to @param {Robot} [robot] */
  const add = (id, name, to, robot) => {
    const kind = kinds.get(name);
    if (!kind) return;
    const [from, car] = [before.get(id)?.pose ?? to, kind.model === "car"];
    const radius = car ? CAR.width / 2 : "radius" in kind ? kind.radius : setting.radii[name];
    bodies.set(id, { name, radius, car, robot, pose: from, from, to });
  };
  for (const { visitor, track = 0, at, velocity: [vx, vy] } of frame.visitors.filter((seen) => levelOf(levels, seen) === level)) {
    const id = `${visitor}.${track}`;
    const yaw = Math.hypot(vx, vy) > 0.1 ? Math.atan2(vy, vx) : (before.get(id)?.to[2] ?? Math.PI / 2);
    add(id, visitor, [...at, yaw]);
  }
  for (const robot of frame.robots) {
    if (robot.pose && levelOf(levels, robot) === level) add(robot.name, robot.name, robot.pose, robot);
  }
  return bodies;
}

/**
 * Puts a body a share of the way to its newest pose.
 * @param {Body} body @param {number} share
 */
export function glide(body, share) {
  const [[, , yaw], to] = [body.from, body.to];
  const turn = Math.atan2(Math.sin(to[2] - yaw), Math.cos(to[2] - yaw));
  body.pose = [...between(body.from, to, share), yaw + turn * share];
}

/** @param {Body} body @returns {boolean} whether it has more than a millimetre or a milliradian to glide */
export function isMoving({ from, to }) {
  return distance(from, to) > 0.001 || Math.abs(Math.sin((to[2] - from[2]) / 2)) > 0.0005;
}

/**
 * How far a body reaches from its centre, in pixels.
 * @param {Body} body @param {number} scale
 */
function reach(body, scale) {
  return Math.max(LEAST_RADIUS, (body.car ? CAR.length / 2 : body.radius) * scale);
}

/** @param {Pen} pen @param {Room} room @param {Body[]} bodies @param {Body | undefined} chosen */
export function drawBodies(pen, room, bodies, chosen) {
  const { camera } = pen;
  const shown = bodies.filter((body) => pen.shows(camera.toScreen(body.pose), reach(body, camera.scale) + 40));
  const awaited = bodies.find((body) => body.robot && body.name === chosen?.robot?.on);
  if (chosen && awaited) pen.stroke(pen.trace([chosen.pose, awaited.pose]), { colour: "warn", width: 2, dash: [1, 5] });
  for (const body of shown) {
    drawBody(pen, body, body === chosen);
    room.take(boxRound(camera.toScreen(body.pose), body.car ? body.radius * camera.scale : reach(body, camera.scale)));
  }
  const pressing = shown.filter((body) => body === chosen || ["silent", "escaping"].includes(stateOf(body)));
  for (const body of pressing) drawName(pen, room, body, body === chosen, true);
  for (const body of shown.length <= MOST_NAMED ? shown : []) {
    if (!pressing.includes(body)) drawName(pen, room, body, false, false);
  }
}

/** @param {Body} body */
function stateOf({ robot }) {
  return robot ? doing(robot) : "";
}

/**
 * A name keeps out of the way of the plan where it can: below or above a disc, and behind a car.
 * @param {Pen} pen @param {Room} room @param {Body} body @param {boolean} chosen @param {boolean} pressing whether it is written even where there is no room
 */
function drawName(pen, room, body, chosen, pressing) {
  const state = stateOf(body) in COLOURS ? stateOf(body) : "";
  const box = boxRound(pen.camera.toScreen(body.pose), reach(body, pen.camera.scale) + (chosen ? 5 : 1));
  const size = [Math.max(pen.widthOf(body.name) * (chosen ? 1.1 : 1), pen.widthOf(state)), state ? 2 * LINE : LINE];
  const sides = body.car ? [[-1, 0], ...BELOW_FIRST] : chosen && Math.sin(pen.camera.toAngle(body.pose[2])) > 0.5 ? ABOVE_FIRST : BELOW_FIRST;
  const at = room.beside(pen, box, size, sides, pressing ? 3 : 1) ?? (pressing ? placeBeside(box, size, sides[0]) : undefined);
  if (!at) return;
  pen.write(body.name, [at[0], at[1] - (state ? 6 : 0)], { colour: "ink", bold: chosen, halo: true });
  if (state) pen.write(state, [at[0], at[1] + 7], { colour: COLOURS[state], size: 10.5, halo: true });
}

/**
 * A robot is solid, with an arrow; a visitor is hollow, with a head; a robot that is not heard is only a dashed outline.
 * @param {Pen} pen @param {Body} body @param {boolean} chosen
 */
function drawBody(pen, body, chosen) {
  const { context, camera } = pen;
  const radius = Math.max(LEAST_RADIUS, body.radius * camera.scale);
  const shape = outline(body, radius);
  context.save();
  context.translate(...camera.toScreen(body.pose));
  context.rotate(camera.toAngle(body.pose[2]));
  if (chosen) pen.stroke(outline(body, radius, 4), { colour: "accent", width: 2 });
  if (!body.robot) {
    pen.fill(shape, "floor");
    pen.fill(shape, "visitor", 0.2);
    pen.stroke(shape, { colour: "visitor", width: 2 });
    if (!body.car) pen.fill(disc([0, 0], 0.42 * radius), "visitor");
  } else if (unheard(body.robot)) {
    pen.stroke(shape, { colour: "bad", width: 1.5, dash: [3, 4] });
  } else {
    pen.fill(shape, chosen ? "accent" : "robot");
    pen.fill(arrow(radius), "floor");
  }
  context.restore();
}

/**
 * A round robot that stands still.
 * @param {Pen} pen @param {Point} pose @param {number} metres its radius @param {string} colour @returns {number} its radius in pixels
 */
export function drawRobot(pen, pose, metres, colour) {
  const { context, camera } = pen;
  const radius = Math.max(LEAST_RADIUS, metres * camera.scale);
  context.save();
  context.translate(...camera.toScreen(pose));
  context.rotate(camera.toAngle(pose[2]));
  pen.fill(disc([0, 0], radius), colour);
  pen.fill(arrow(radius), "floor");
  context.restore();
  return radius;
}

/** @param {number} radius */
function arrow(radius) {
  const u = radius / 10;
  return new Path2D(`M${6.5 * u} 0L${-4.5 * u} ${4.5 * u}L${-2 * u} 0L${-4.5 * u} ${-4.5 * u}Z`);
}

/** @param {Body} body @param {number} radius @param {number} [margin] */
function outline(body, radius, margin = 0) {
  if (!body.car) return disc([0, 0], radius + margin);
  const [path, x, y] = [new Path2D(), (radius * CAR.length) / CAR.width + margin, radius + margin];
  path.roundRect(-x, -y, 2 * x, 2 * y, 0.35 * radius + margin);
  return path;
}

/**
 * The robot under a pixel, or within a fingertip of it.
 * @param {Body[]} bodies @param {Point} pixel @param {Pen["camera"]} camera
 */
export function robotAt(bodies, pixel, camera) {
  const FINGERTIP = 14;
  const off = (/** @type {Body} */ body) => distance(camera.toScreen(body.pose), pixel);
  return bodies.filter((body) => body.robot && off(body) <= Math.max(FINGERTIP, reach(body, camera.scale))).sort((a, b) => off(a) - off(b))[0];
}
