// A canvas, with the strokes that every layer of the floor is made of.

import { TONES } from "../tones.js";

/**
 * @import {Camera} from "./camera.js"
 * @import {Point} from "../types.js"
 * @typedef {{colour: string, width?: number, alpha?: number, dash?: number[]}} Stroke widths and dashes in pixels
 */

const COLOURS = ["ink", "soft", "on-strong", "accent", "bad", "warn", "floor", "grid", "wall", "region", "robot", "visitor",
  ...Array.from({ length: TONES }, (_, i) => `tone-${i}`)];

export class Pen {
  /** @type {Record<string, string>} */ colours = {};
  #font = "";
  /** @type {Map<string, OffscreenCanvas>} */ #labels = new Map();

  /** @param {HTMLCanvasElement} canvas @param {Camera} camera */
  constructor(canvas, camera) {
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.camera = camera;
    this.readTheme();
  }

  readTheme() {
    const style = getComputedStyle(document.body);
    this.colours = Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`)]));
    this.#font = style.fontFamily;
    this.#labels.clear();
  }

  /** Wipes the canvas, and leaves it measured in CSS pixels. */
  clear() {
    const { context, camera } = this;
    const [width, height] = [camera.width, camera.height].map((side) => Math.round(side * devicePixelRatio));
    if (context.canvas.width !== width || context.canvas.height !== height) Object.assign(context.canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, camera.width, camera.height);
    Object.assign(context, { lineCap: "round", lineJoin: "round", textBaseline: "middle" });
  }

  /**
   * A shape on the floor as one on the screen.
   * @param {Path2D} shape
   */
  project(shape) {
    const path = new Path2D();
    path.addPath(shape, new DOMMatrix(this.camera.matrix));
    return path;
  }

  /**
   * Points on the floor as a line on the screen.
   * @param {Point[]} points @param {Path2D} [path] to add it to
   */
  trace(points, path = new Path2D()) {
    points.forEach((point, i) => path[i ? "lineTo" : "moveTo"](...this.camera.toScreen(point)));
    return path;
  }

  /** @param {Path2D} path @param {Stroke} stroke */
  stroke(path, { colour, width = 1, alpha = 1, dash = [] }) {
    Object.assign(this.context, { strokeStyle: this.colours[colour], lineWidth: width, globalAlpha: alpha });
    this.context.setLineDash(dash);
    this.context.stroke(path);
  }

  /** @param {Path2D} path @param {string} colour @param {number} [alpha] */
  fill(path, colour, alpha = 1) {
    Object.assign(this.context, { fillStyle: this.colours[colour], globalAlpha: alpha });
    this.context.fill(path);
  }

  /**
   * @param {string} text @param {Point} pixel
   * @param {{colour: string, size?: number, bold?: boolean, align?: CanvasTextAlign, halo?: boolean}} style
   */
  write(text, [x, y], { colour, size = 12, bold = false, align = "center", halo = false }) {
    const { context, colours } = this;
    Object.assign(context, { font: `${bold ? 600 : 400} ${size}px ${this.#font}`, textAlign: align, globalAlpha: 1, fillStyle: colours[colour] });
    if (halo) {
      Object.assign(context, { strokeStyle: colours.floor, lineWidth: 3 });
      context.setLineDash([]);
      context.strokeText(text, x, y);
    }
    context.fillText(text, x, y);
  }

  /** @param {string} text @returns {number} the width of its label, in pixels */
  widthOf(text) {
    return this.#labelFor(text).width / devicePixelRatio;
  }

  /**
   * Writes a place's name round a pixel. Each is lettered once, since hundreds may be in view.
   * @param {string} text @param {Point} pixel
   */
  label(text, [x, y]) {
    const [image, ratio] = [this.#labelFor(text), devicePixelRatio];
    this.context.globalAlpha = 1;
    this.context.drawImage(image, Math.round(x * ratio - image.width / 2) / ratio, Math.round(y * ratio - image.height / 2) / ratio, image.width / ratio, image.height / ratio);
  }

  /** @param {string} text */
  #labelFor(text) {
    const [key, size] = [`${devicePixelRatio} ${text}`, 12 * devicePixelRatio];
    const known = this.#labels.get(key);
    if (known) return known;
    const font = (this.context.font = `${size}px ${this.#font}`);
    const image = new OffscreenCanvas(Math.ceil(this.context.measureText(text).width + size / 3), Math.ceil(1.5 * size));
    const context = /** @type {OffscreenCanvasRenderingContext2D} */ (image.getContext("2d"));
    Object.assign(context, { font, textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: size / 3, strokeStyle: this.colours.floor, fillStyle: this.colours.soft });
    context.strokeText(text, image.width / 2, image.height / 2);
    context.fillText(text, image.width / 2, image.height / 2);
    this.#labels.set(key, image);
    return image;
  }

  /**
   * Whether anything within a margin of a pixel is on the screen.
   * @param {Point} pixel @param {number} margin
   */
  shows([x, y], margin) {
    return x > -margin && y > -margin && x < this.camera.width + margin && y < this.camera.height + margin;
  }
}

/** @param {Point} centre @param {number} radius */
export function disc([x, y], radius) {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}
