// The site as shapes and pictures, in metres.

import { disc } from "./pen.js";
import { distance } from "./points.js";

/**
 * @import {Camera} from "./camera.js"
 * @import {Grid, Point, Region, Site} from "../types.js"
 * @typedef {Region & {shape: Path2D, bounds: number[]}} Outline
 */

/** The most pixels on a side of a map's picture. */
const MOST_PIXELS = 4096;

// A grid's cells.
export const FREE = 0;
export const OCCUPIED = 1;
export const UNKNOWN = 2;

/** A small region can be pointed at from this many pixels away. */
const FINGERTIP = 12;

const probe = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d", { willReadFrequently: true }));

/** @param {Point[]} points */
function boundsOf(points) {
  const [xs, ys] = [points.map((p) => p[0]), points.map((p) => p[1])];
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** @param {Site} site */
export function siteBounds({ size = [1, 1], grid }) {
  if (!grid) return [0, 0, size[0], size[1]];
  const corners = [[0, 0], [grid.width, 0], [0, grid.height], [grid.width, grid.height]];
  return boundsOf(corners.map(([x, y]) => gridMatrix(grid).transformPoint({ x, y })).map(({ x, y }) => [x, y]));
}

/**
 * From a grid's columns and rows to metres.
 * @param {Grid} grid
 */
export function gridMatrix({ origin: [x, y, yaw], resolution }) {
  return new DOMMatrix().translate(x, y).rotate((yaw * 180) / Math.PI).scale(resolution);
}

/** @param {number[][]} rects */
export function rectangles(rects) {
  const path = new Path2D();
  for (const [x0, y0, x1, y1] of rects) path.rect(x0, y0, x1 - x0, y1 - y0);
  return path;
}

/**
 * The regions by name, largest first, so that a small one lies on top.
 * @param {Site} site @returns {Map<string, Outline>}
 */
export function outlines(site) {
  const area = (/** @type {Outline} */ { bounds: [x0, y0, x1, y1] }) => (x1 - x0) * (y1 - y0);
  return new Map((site.regions ?? []).map(outline).sort((a, b) => area(b) - area(a)).map((region) => [region.name, region]));
}

/** @param {Region} region */
export function isResting({ charger, parking }) {
  return Boolean(charger || parking);
}

/**
 * Sorts chargers and bays last, since they are many and people look for the stations.
 * @param {Region} a @param {Region} b
 */
export function restingLast(a, b) {
  return Number(isResting(a)) - Number(isResting(b));
}

/** @param {Region} region @returns {Outline} */
export function outline(region) {
  if (region.rect) return { ...region, shape: rectangles([region.rect]), bounds: region.rect };
  if (region.circle) {
    const [x, y, r] = region.circle;
    return { ...region, shape: disc([x, y], r), bounds: [x - r, y - r, x + r, y + r] };
  }
  const [shape, corners] = [new Path2D(), region.polygon ?? []];
  for (const [x, y] of corners) shape.lineTo(x, y);
  shape.closePath();
  return { ...region, shape, bounds: boundsOf(corners) };
}

/**
 * The smallest region that holds a pixel, or whose middle is within a fingertip of it.
 * @param {Map<string, Outline>} regions @param {Point} pixel @param {Camera} camera
 */
export function regionAt(regions, pixel, camera) {
  return [...regions.values()].findLast((region) => touches(region, pixel, camera));
}

/** @param {Outline} region @param {Point} pixel @param {Camera} camera */
export function touches({ shape, bounds: [x0, y0, x1, y1] }, pixel, camera) {
  return probe.isPointInPath(shape, ...camera.toFloor(pixel)) || distance(camera.toScreen([(x0 + x1) / 2, (y0 + y1) / 2]), pixel) < FINGERTIP;
}

/** @type {WeakMap<Grid, {inks: string, made: Promise<HTMLCanvasElement>}>} */
const pictures = new WeakMap();

/**
 * A picture of a grid, with a colour for some kinds of cell. Where cells share a pixel, the later kind shows.
 * @param {Grid} grid @param {[kind: number, colour: string][]} inks
 */
export function picture(grid, inks) {
  const known = pictures.get(grid);
  if (known?.inks === String(inks)) return known.made;
  const made = unpack(grid).then((cells) => paint(grid, cells, inks));
  pictures.set(grid, { inks: String(inks), made });
  return made;
}

/** @param {Grid} grid @returns {Promise<Uint8Array>} its cells, row by row from the lowest */
async function unpack(grid) {
  const packed = Uint8Array.from(atob(grid.cells), (char) => char.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** @param {Grid} grid @param {Uint8Array} cells @param {[kind: number, colour: string][]} inks */
function paint({ width, height }, cells, inks) {
  const each = Math.ceil(Math.max(width, height) / MOST_PIXELS);
  const image = new ImageData(Math.ceil(width / each), Math.ceil(height / each));
  const pixels = new Uint32Array(image.data.buffer);
  for (const [kind, colour] of inks) {
    probe.fillStyle = colour;
    probe.fillRect(0, 0, 1, 1);
    const [pixel] = new Uint32Array(probe.getImageData(0, 0, 1, 1).data.buffer);
    for (let row = 0; row < height; row++) {
      const start = Math.floor(row / each) * image.width;
      for (let column = 0; column < width; column++) {
        if (cells[row * width + column] === kind) pixels[start + Math.floor(column / each)] = pixel;
      }
    }
  }
  const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}
