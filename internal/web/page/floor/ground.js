// The layer that changes only with the camera: the map, the regions and a scale.

import { drawNames } from "./names.js";
import { drawRegion } from "./regions.js";
import { screenBox } from "./room.js";
import { FREE, gridMatrix, OCCUPIED, outlines, picture, rectangles, siteBounds, UNKNOWN } from "./site.js";

/**
 * @import {Pen} from "./pen.js"
 * @import {Room} from "./room.js"
 * @import {Grid, Site} from "../types.js"
 */

const LEAST_GRID_STEP = 44; // pixels

export class Ground {
  /** @type {{grid: Grid, picture: HTMLCanvasElement, alpha: number}[]} */
  #maps = [];

  /** @param {Site} site @param {Grid} [cover] the floor that is too narrow for a model (occupied), or cut off from it (unknown) */
  constructor(site, cover) {
    this.site = site;
    this.cover = cover;
    this.bounds = siteBounds(site);
    this.regions = outlines(site);
    this.walls = rectangles(site.walls ?? []);
  }

  /**
   * Makes the pictures of the maps, in the theme's colours.
   * @param {Record<string, string>} colours
   */
  async paint(colours) {
    /** @param {Grid | undefined} grid @param {number} alpha @param {[kind: number, colour: string][]} inks */
    const layer = async (grid, alpha, ...inks) => (grid ? [{ grid, alpha, picture: await picture(grid, inks) }] : []);
    const layers = await Promise.all([
      layer(this.site.grid, 1, [FREE, colours.floor], [OCCUPIED, colours.wall]),
      layer(this.site.keepout, 0.3, [OCCUPIED, colours.wall]),
      layer(this.cover, 0.35, [UNKNOWN, colours["tone-0"]], [OCCUPIED, colours["tone-1"]]),
    ]);
    this.#maps = layers.flat();
  }

  /** @param {Pen} pen @param {Room} room */
  draw(pen, room) {
    pen.clear();
    const step = roundLength(LEAST_GRID_STEP / pen.camera.scale);
    const whole = pen.project(rectangles([this.bounds]));
    if (!this.site.grid) {
      pen.fill(whole, "floor");
      this.#drawGrid(pen, step);
    }
    this.#drawMaps(pen);
    const shown = [...this.regions.values()].map((region) => ({ region, box: screenBox(pen, region.bounds) })).filter(({ box }) => box.width > 0 && box.height > 0);
    for (const { region, box } of shown) drawRegion(pen, region, box);
    pen.fill(pen.project(this.walls), "wall");
    if (!this.site.grid) pen.stroke(whole, { colour: "wall", width: 3 });
    drawScale(pen, room, step);
    drawNames(pen, room, shown);
  }

  /** @param {Pen} pen @param {number} step */
  #drawGrid(pen, step) {
    const { camera } = pen;
    const [a, b] = [camera.toFloor([0, 0]), camera.toFloor([camera.width, camera.height])];
    const [x0, y0] = [0, 1].map((axis) => Math.max(this.bounds[axis], Math.min(a[axis], b[axis])));
    const [x1, y1] = [0, 1].map((axis) => Math.min(this.bounds[axis + 2], Math.max(a[axis], b[axis])));
    if (x0 >= x1 || y0 >= y1) return;
    const lines = new Path2D();
    for (let x = Math.ceil(x0 / step) * step; x < x1; x += step) pen.trace([[x, y0], [x, y1]], lines);
    for (let y = Math.ceil(y0 / step) * step; y < y1; y += step) pen.trace([[x0, y], [x1, y]], lines);
    pen.stroke(lines, { colour: "grid" });
  }

  /** @param {Pen} pen */
  #drawMaps({ context, camera }) {
    for (const { grid, picture, alpha } of this.#maps) {
      const { a, b, c, d, e, f } = new DOMMatrix(camera.matrix).multiply(gridMatrix(grid));
      context.save();
      context.transform(a, b, c, d, e, f);
      Object.assign(context, { globalAlpha: alpha, imageSmoothingEnabled: grid.resolution * camera.scale < 1 });
      context.drawImage(picture, 0, 0, grid.width, grid.height);
      context.restore();
    }
  }
}

/**
 * The least of 1, 2 or 5 times a power of ten that is at least this long.
 * @param {number} metres
 */
function roundLength(metres) {
  const power = 10 ** Math.floor(Math.log10(metres));
  return power * ([1, 2, 5].find((times) => times * power >= metres) ?? 10);
}

/** @param {Pen} pen @param {Room} room @param {number} metres */
function drawScale(pen, room, metres) {
  const length = metres * pen.camera.scale;
  room.take({ left: 20, top: 16, width: length + 50, height: 14 });
  pen.stroke(new Path2D(`M24 20v5h${length}v-5`), { colour: "soft" });
  pen.write(`${Number(metres.toPrecision(1))} m`, [32 + length, 23], { colour: "soft", size: 11, align: "left" });
}
