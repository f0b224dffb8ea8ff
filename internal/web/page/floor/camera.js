// Maps the floor, in metres with y up, to the screen, in CSS pixels with y down.

/** @import {Point} from "../types.js" */

// Pixels.
const MARGIN_X = 24;
const MARGIN_Y = 52; // leaves room for the hint and the tools

// Pixels to a metre.
const LEAST_SCALE = 0.02;
const MOST_SCALE = 1200;

/** A site more than this many times as long as it is wide is a road. */
const ROAD = 8;

export class Camera {
  width = 1;
  height = 1;
  /** @type {Point} */ centre = [0, 0];
  scale = 50;
  /** Whether y points right, so that a road runs along the screen. */
  turned = false;
  bounds = [0, 0, 1, 1];

  /** @param {number[]} bounds x0, y0, x1, y1 */
  setBounds(bounds) {
    this.bounds = bounds;
    this.turned = bounds[3] - bounds[1] > ROAD * (bounds[2] - bounds[0]);
  }

  /** The site's size across and down the screen, in metres. */
  get extent() {
    const [x0, y0, x1, y1] = this.bounds;
    return this.turned ? [y1 - y0, x1 - x0] : [x1 - x0, y1 - y0];
  }

  get onRoad() {
    return this.extent[0] > ROAD * this.extent[1];
  }

  fit() {
    const [x0, y0, x1, y1] = this.bounds;
    this.centre = [(x0 + x1) / 2, (y0 + y1) / 2];
    this.setScale(Math.min((this.width - 2 * MARGIN_X) / this.extent[0], (this.height - 2 * MARGIN_Y) / this.extent[1]));
  }

  /** @param {number} scale */
  setScale(scale) {
    this.scale = Math.min(Math.max(scale, LEAST_SCALE), MOST_SCALE);
  }

  /**
   * The canvas transform from metres to pixels.
   * @returns {[number, number, number, number, number, number]}
   */
  get matrix() {
    const [s, [e, f]] = [this.scale, this.toScreen([0, 0])];
    return this.turned ? [0, s, s, 0, e, f] : [s, 0, 0, -s, e, f];
  }

  /** @param {Point} point @returns {[number, number]} */
  toScreen([x, y]) {
    const [dx, dy] = [(x - this.centre[0]) * this.scale, (y - this.centre[1]) * this.scale];
    return this.turned ? [this.width / 2 + dy, this.height / 2 + dx] : [this.width / 2 + dx, this.height / 2 - dy];
  }

  /** @param {Point} pixel @returns {[number, number]} */
  toFloor([x, y]) {
    const [right, down] = [(x - this.width / 2) / this.scale, (y - this.height / 2) / this.scale];
    return this.turned ? [this.centre[0] + down, this.centre[1] + right] : [this.centre[0] + right, this.centre[1] - down];
  }

  /**
   * A heading as an angle on the screen.
   * @param {number} yaw
   */
  toAngle(yaw) {
    return (this.turned ? Math.PI / 2 : 0) - yaw;
  }

  /**
   * Drags the floor by so many pixels.
   * @param {number} dx @param {number} dy
   */
  pan(dx, dy) {
    this.centre = this.toFloor([this.width / 2 - dx, this.height / 2 - dy]);
  }

  /** @param {number} factor @param {Point} [about] the pixel that stays put */
  zoom(factor, about = [this.width / 2, this.height / 2]) {
    const held = this.toFloor(about);
    this.setScale(this.scale * factor);
    const [x, y] = this.toScreen(held);
    this.pan(about[0] - x, about[1] - y);
  }
}
