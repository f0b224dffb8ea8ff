// Reads the draft's content as things to draw. The draft may be at fault, so whatever makes no sense is left out; the check names it.

import { levelOf } from "../floor/building.js";
import { distance } from "../floor/points.js";
import { outline } from "../floor/site.js";
import { naturally } from "../words.js";

/**
 * @import {Outline} from "../floor/site.js"
 * @import {Point, Region} from "../types.js"
 * @typedef {string | null | Value[] | {[key: string]: Value}} Value part of the file, with every scalar as a string
 * @typedef {{rect?: number[], circle?: number[], polygon?: Point[], start?: Point, line?: number[]}} Shape exactly one of these
 * @typedef {{path: string[], text: string, assumed: boolean}} Rule
 * @typedef {object} Thing
 * @property {"region" | "wall" | "robot" | "door" | "lift"} kind
 * @property {string} id its path, as one string
 * @property {string} name
 * @property {string[]} path the keys that lead to it in the file
 * @property {string[]} levels that it is on
 * @property {Shape} shape
 * @property {Outline} outline
 * @property {Record<string, Value>} keys
 * @property {number} radius of a robot
 */

/** @param {Value | undefined} value @returns {Record<string, Value>} */
const mapping = (value) => (value && typeof value === "object" && !Array.isArray(value) ? value : {});

/** @param {Value | undefined} value @returns {Value[]} */
const list = (value) => (Array.isArray(value) ? value : []);

/** @param {Value | undefined} value */
export const text = (value) => (typeof value === "string" ? value : "");

/** @param {Value | undefined} value */
export const flag = (value) => ["true", "yes", "on"].includes(text(value).toLowerCase());

/** @param {Value | undefined} value */
export const number = (value) => (text(value) && Number.isFinite(Number(value)) ? Number(value) : undefined);

/** @param {Value | undefined} value @param {number} least */
function numbers(value, least) {
  const all = list(value).flatMap((item) => number(item) ?? []);
  return all.length >= least ? all : undefined;
}

/** @param {string[]} path */
export const idOf = (path) => JSON.stringify(path);

/** @param {Value | undefined} value */
const namesIn = (value) => Object.keys(mapping(value)).sort(naturally);

export const USUAL_MODEL = "turtlebot4";

const DOOR_THICKNESS = 0.15; // metres, as it is drawn

/** @param {Thing[]} things @param {string} level */
export const on = (things, level) => things.filter(({ levels }) => levels.includes(level));

export class Plan {
  /** @param {Value} content @param {Record<string, number>} radii those of the built-in models @param {string[]} [levels] their names */
  constructor(content, radii, levels = [""]) {
    this.levels = levels;
    const file = mapping(content);
    this.file = file;
    this.radius = radii[USUAL_MODEL];
    const declared = namesIn(file.models).map((name) => /** @type {const} */ ([name, Math.abs(number(mapping(mapping(file.models)[name]).radius) ?? this.radius)]));
    /** Their radii, by name. */
    this.models = new Map([...Object.entries(radii), ...declared]);
    this.visitors = namesIn(file.visitors);
    this.signals = namesIn(file.signals);
    this.rules = rulesAt(["rules"], mapping(file.rules));
    this.robots = this.#named("robot", "robots", (keys) => ({ start: numbers(keys.start, 2) }));
    this.regions = this.#named("region", "regions", shapeOf);
    this.doors = this.#named("door", "doors", (keys) => ({ line: numbers(keys.line, 4) }));
    this.lifts = this.#named("lift", "lifts", shapeOf);
    this.walls = levels.flatMap((level) => {
      const path = this.wallsPath(level) ?? [];
      const walls = path.reduce((value, key) => mapping(value)[key], content);
      return list(walls).flatMap((wall, i) => this.#thing("wall", `wall ${i + 1}`, [...path, String(i)], { rect: numbers(wall, 4) }, { level }));
    });
    this.things = [...this.robots, ...this.regions, ...this.doors, ...this.lifts, ...this.walls];
  }

  /** @param {string} level @returns {string[] | undefined} the keys that lead to its walls, unless a building file has those */
  wallsPath(level) {
    const { levels, building } = mapping(this.file.site);
    if (building) return undefined;
    return levels ? ["site", "levels", level || Object.keys(mapping(levels))[0], "walls"] : ["site", "walls"];
  }

  /** @param {string} id */
  find(id) {
    return this.things.find((thing) => thing.id === id);
  }

  /** @param {string} section @param {string} stem @returns {string} a name such as station3 that is not in use */
  freshName(section, stem) {
    let n = 1;
    while (Object.hasOwn(mapping(this.file[section]), `${stem}${n}`)) n++;
    return `${stem}${n}`;
  }

  /** @param {Thing["kind"]} kind @param {string} section @param {(keys: Record<string, Value>) => Shape} shape */
  #named(kind, section, shape) {
    return namesIn(this.file[section]).flatMap((name) => {
      const keys = mapping(mapping(this.file[section])[name]);
      return this.#thing(kind, name, [section, name], shape(keys), keys);
    });
  }

  /** @param {Thing["kind"]} kind @param {string} name @param {string[]} path @param {Shape} shape @param {Record<string, Value>} keys @returns {Thing[]} */
  #thing(kind, name, path, shape, keys) {
    if (!Object.values(shape).some(Boolean)) return [];
    const radius = this.models.get(text(keys.model)) ?? this.radius;
    const levels = kind === "lift" ? list(keys.levels).map(text) : [levelOf(this.levels, { level: text(keys.level) })];
    return [{ kind, id: idOf(path), name, path, levels, shape, keys, radius, outline: outlineOf(shape, radius, { name, ...manners(keys) }) }];
  }
}

/** @param {Shape} shape @param {number} radius of a robot @param {Region} [region] */
export function outlineOf({ start, line, ...shape }, radius, region = { name: "" }) {
  if (line) {
    const [x0, y0, x1, y1] = line;
    const [dx, dy] = [y0 - y1, x1 - x0].map((side) => (side * DOOR_THICKNESS) / 2 / (distance([x0, y0], [x1, y1]) || 1));
    return outline({ ...region, polygon: [[x0 + dx, y0 + dy], [x1 + dx, y1 + dy], [x1 - dx, y1 - dy], [x0 - dx, y0 - dy]] });
  }
  return outline(start ? { ...region, circle: [start[0], start[1], radius] } : { ...region, ...shape });
}

/** @param {Record<string, Value>} keys @returns {Shape} */
function shapeOf(keys) {
  const [rect, circle] = [numbers(keys.rect, 4), numbers(keys.circle, 3)];
  const corners = list(keys.polygon).map((corner) => numbers(corner, 2)).filter((corner) => corner !== undefined);
  if (rect) return { rect };
  if (circle) return { circle: [circle[0], circle[1], Math.abs(circle[2])] };
  return corners.length > 2 ? { polygon: corners } : {};
}

/** @param {Record<string, Value>} keys */
function manners(keys) {
  return {
    exclusive: flag(keys.exclusive), charger: flag(keys.charger), no_go: flag(keys.no_go),
    capacity: number(keys.capacity), speed: number(keys.speed), heading: number(keys.heading), direction: number(keys.direction),
  };
}

/** @param {string[]} path of a robot, or of the fleet's rules @param {Record<string, Value>} keys @returns {Rule[]} */
export function rulesAt(path, keys) {
  return ["guarantee", "assume"].flatMap((key) => {
    const [assumed, given] = [key === "assume", keys[key]];
    if (typeof given === "string") return [{ path: [...path, key], text: given, assumed }];
    return list(given).map((rule, i) => ({ path: [...path, key, String(i)], text: text(rule), assumed }));
  });
}
