// Finds room on the screen for words, so that none covers another.

/**
 * @import {Camera} from "./camera.js"
 * @import {Pen} from "./pen.js"
 * @import {Point} from "../types.js"
 * @typedef {{left: number, top: number, width: number, height: number}} Box in pixels
 */

// Pixels.
export const LINE = 15;
const CELL = 4; // The screen is reserved in squares of this side.

/** Sides of a thing in order of preference, as steps right and down. */
export const ABOVE_FIRST = [[0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, -1], [1, 1], [-1, 1]];
export const BELOW_FIRST = ABOVE_FIRST.map(([right, down]) => [right, -down]);

/** @param {Point} centre @param {number} radius @returns {Box} */
export function boxRound([x, y], radius) {
  return { left: x - radius, top: y - radius, width: 2 * radius, height: 2 * radius };
}

/**
 * The part of the screen that a rectangle of floor covers.
 * @param {Pen} pen @param {number[]} bounds @returns {Box}
 */
export function screenBox({ camera }, [x0, y0, x1, y1]) {
  const [a, b] = [camera.toScreen([x0, y0]), camera.toScreen([x1, y1])];
  const [left, top] = [0, 1].map((axis) => Math.max(0, Math.min(a[axis], b[axis])));
  return { left, top, width: Math.min(camera.width, Math.max(a[0], b[0])) - left, height: Math.min(camera.height, Math.max(a[1], b[1])) - top };
}

/** Which parts of the screen are taken. */
export class Room {
  /** @type {Uint8Array} */ #taken;

  /** @param {Camera} camera @param {Room} [under] a lower layer's, whose words it keeps clear of */
  constructor(camera, under) {
    this.columns = Math.ceil(camera.width / CELL);
    this.rows = Math.ceil(camera.height / CELL);
    // The squares move with the floor, so that words keep their places while it is panned.
    this.shift = camera.toScreen([0, 0]).map((pixel) => pixel - CELL * Math.round(pixel / CELL));
    this.#taken = new Uint8Array(this.columns * this.rows);
    if (under) this.#taken.set(under.#taken);
  }

  /** @param {Box} box is kept clear of words from now on */
  take({ left, top, width, height }) {
    const [x0, x1, y0, y1] = this.#squares([left + width / 2, top + height / 2], [width, height]);
    const [from, to] = [clamp(x0, 0, this.columns), clamp(x1, 0, this.columns)];
    for (let row = Math.max(y0, 0); row < Math.min(y1, this.rows); row++) this.#taken.fill(1, row * this.columns + from, row * this.columns + to);
  }

  /** @param {Point} centre @param {number[]} size @returns {boolean} whether the room was free, and on the screen */
  reserve(centre, size) {
    const [x0, x1, y0, y1] = this.#squares(centre, size);
    if (x0 < 0 || y0 < 0 || x1 > this.columns || y1 > this.rows) return false;
    for (let row = y0; row < y1; row++) {
      for (let column = x0; column < x1; column++) if (this.#taken[row * this.columns + column]) return false;
    }
    for (let row = y0; row < y1; row++) this.#taken.fill(1, row * this.columns + x0, row * this.columns + x1);
    return true;
  }

  /**
   * Reserves the nearest room beside a thing. If that is not next to it, a line leads there.
   * @param {Pen} pen @param {Box} thing @param {number[]} size @param {number[][]} sides @param {number} leads how many lines away it may be
   * @returns {Point | undefined} its middle
   */
  beside(pen, thing, size, sides, leads) {
    for (let lead = 0; lead <= leads; lead++) {
      const at = sides.map((side) => placeBeside(thing, size, side, lead * LINE)).find((place) => this.reserve(place, [size[0] + CELL, size[1]]));
      if (at && lead) drawLeader(pen, thing, at, size);
      if (at) return at;
    }
    return undefined;
  }

  /** @param {Point} centre @param {number[]} size */
  #squares(centre, [width, height]) {
    const [x, y] = [centre[0] - this.shift[0], centre[1] - this.shift[1]];
    return [x - width / 2, x + width / 2, y - height / 2, y + height / 2].map((pixel) => Math.round(pixel / CELL));
  }
}

/** @param {Box} thing @param {number[]} size @param {number[]} side @param {number} [gap] @returns {Point} */
export function placeBeside({ left, top, width, height }, size, [right, down], gap = 0) {
  return [left + width / 2 + right * ((width + size[0]) / 2 + CELL + gap), top + height / 2 + down * ((height + size[1]) / 2 + CELL / 2 + gap)];
}

/** @param {Pen} pen @param {Box} thing @param {Point} at @param {number[]} size */
function drawLeader(pen, { left, top, width, height }, at, size) {
  const to = [left + width / 2, top + height / 2].map((middle, axis) => clamp(middle, at[axis] - size[axis] / 2, at[axis] + size[axis] / 2));
  pen.stroke(new Path2D(`M${clamp(to[0], left, left + width)} ${clamp(to[1], top, top + height)}L${to}`), { colour: "soft", alpha: 0.6 });
}

/** @param {number} value @param {number} least @param {number} most */
function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}
