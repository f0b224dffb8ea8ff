// The layer that changes only with the camera: the map, the regions and a scale.

import { FREE, gridMatrix, OCCUPIED, outlines, rectangles, siteBounds, stencil, unpack } from "./site.js";

/**
 * @import {Pen} from "./pen.js"
 * @import {Outline} from "./site.js"
 * @import {Grid, Site} from "../types.js"
 */

// Pixels.
const LEAST_GRID_STEP = 44;
const LEAST_NAMED = 16; // a smaller region goes without its name

export class Ground {
  /** @type {{grid: Grid, picture: HTMLCanvasElement, alpha: number}[]} */
  #maps = [];

  /** @param {Site} site */
  constructor(site) {
    this.site = site;
    this.bounds = siteBounds(site);
    this.regions = outlines(site);
    this.walls = rectangles(site.walls ?? []);
  }

  /**
   * Makes the pictures of the maps, in the theme's colours.
   * @param {Record<string, string>} colours
   */
  async paint(colours) {
    const { grid, keepout } = this.site;
    const maps = [];
    if (grid) {
      const cells = await unpack(grid);
      maps.push({ grid, picture: stencil(grid, cells, FREE, colours.floor), alpha: 1 });
      maps.push({ grid, picture: stencil(grid, cells, OCCUPIED, colours.wall), alpha: 1 });
    }
    if (keepout) maps.push({ grid: keepout, picture: stencil(keepout, await unpack(keepout), OCCUPIED, colours.wall), alpha: 0.3 });
    this.#maps = maps;
  }

  /** @param {Pen} pen */
  draw(pen) {
    pen.clear();
    const step = roundLength(LEAST_GRID_STEP / pen.camera.scale);
    const whole = pen.project(rectangles([this.bounds]));
    if (!this.site.grid) {
      pen.fill(whole, "floor");
      this.#drawGrid(pen, step);
    }
    this.#drawMaps(pen);
    const shown = [...this.regions.values()].map((region) => ({ region, box: screenBox(pen, region.bounds) })).filter(({ box }) => box.width > 0 && box.height > 0);
    for (const { region } of shown) {
      const shape = pen.project(region.shape);
      pen.fill(shape, "region", 0.09);
      pen.stroke(shape, { colour: "region", alpha: 0.6, width: region.exclusive ? 2.5 : 1 });
    }
    pen.fill(pen.project(this.walls), "wall");
    if (!this.site.grid) pen.stroke(whole, { colour: "wall", width: 3 });
    for (const { region, box } of shown) drawName(pen, region, box);
    drawScale(pen, step);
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

/**
 * The part of the screen that a rectangle of floor covers.
 * @param {Pen} pen @param {number[]} bounds
 */
function screenBox({ camera }, [x0, y0, x1, y1]) {
  const [a, b] = [camera.toScreen([x0, y0]), camera.toScreen([x1, y1])];
  const [left, top] = [0, 1].map((axis) => Math.max(0, Math.min(a[axis], b[axis])));
  return { left, top, width: Math.min(camera.width, Math.max(a[0], b[0])) - left, height: Math.min(camera.height, Math.max(a[1], b[1])) - top };
}

/** @param {Pen} pen @param {Outline} region @param {ReturnType<typeof screenBox>} box */
function drawName(pen, region, { left, top, width, height }) {
  if (height < LEAST_NAMED || width < 2 * LEAST_NAMED) return;
  if (region.rect) pen.write(region.name, [left + 9, top + Math.min(15, height / 2)], { colour: "soft", align: "left" });
  else pen.write(region.name, [left + width / 2, region.circle ? top - 9 : top + height / 2], { colour: "soft" });
}

/** @param {Pen} pen @param {number} metres */
function drawScale(pen, metres) {
  const length = metres * pen.camera.scale;
  pen.stroke(new Path2D(`M24 20v5h${length}v-5`), { colour: "soft" });
  pen.write(`${Number(metres.toPrecision(1))} m`, [32 + length, 23], { colour: "soft", size: 11, align: "left" });
}
