// Writes the regions' names so that none covers another. A region that is too small for its
// name, as a station is on a large map, has it beside it.

/**
 * @import {Camera} from "./camera.js"
 * @import {Pen} from "./pen.js"
 * @import {Outline} from "./site.js"
 * @import {Point} from "../types.js"
 * @typedef {{left: number, top: number, width: number, height: number}} Box in pixels
 */

// Pixels.
const LINE = 15;
const STATION = 32; // No name covers a region that is no larger than this, as it would seem to be that one's.
const CELL = 8; // Names reserve the screen in squares of this side.

/** With more regions than this in view, a name is not moved away from its region to find room. */
const MOST_LED = 100;
const LEADS = [1, 2, 3, 4, 5, 6]; // lines

/** @param {Pen} pen @param {{region: Outline, box: Box}[]} shown the largest first */
export function drawNames(pen, shown) {
  const screen = new Screen(pen.camera);
  for (const { box: { left, top, width, height } } of shown) {
    if (Math.max(width, height) <= STATION) screen.reserve([left + width / 2, top + height / 2], width + 2, height + 2);
  }
  for (const { region, box } of shown.toReversed()) {
    const text = region.speed ? `${region.name} · ${region.speed} m/s` : region.name;
    const width = pen.widthOf(text);
    const [inside, near] = [placesInside(region, box, width), placesBeside(box, width, 0)];
    const led = shown.length <= MOST_LED ? LEADS.flatMap((lines) => placesBeside(box, width, lines * LINE)) : [];
    const at = [...inside, ...near, ...led].find((place) => screen.reserve(place, width + CELL, LINE));
    if (!at) continue;
    if (led.includes(at)) {
      const [x, y] = [box.left + box.width / 2, box.top + box.height / 2];
      pen.stroke(new Path2D(`M${x} ${y}L${clamp(x, at[0] - width / 2, at[0] + width / 2)} ${clamp(y, at[1] - LINE / 2, at[1] + LINE / 2)}`), { colour: "soft", alpha: 0.6 });
    }
    pen.label(text, at);
  }
}

/** @param {number} value @param {number} least @param {number} most */
function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

/** @param {Outline} region @param {Box} box @param {number} text its width @returns {Point[]} */
function placesInside(region, { left, top, width, height }, text) {
  if (region.circle || width < text + 12 || height < LINE) return [];
  const middle = [left + width / 2, top + height / 2];
  return region.rect ? [[left + 6 + text / 2, top + Math.min(LINE - 2, height / 2)], middle] : [middle];
}

/** @param {Box} box @param {number} text its width @param {number} gap @returns {Point[]} */
function placesBeside({ left, top, width, height }, text, gap) {
  const [x, y] = [left + width / 2, top + height / 2];
  const [dx, dy] = [width / 2 + text / 2 + 6 + gap, height / 2 + LINE / 2 + 3 + gap];
  return [[x, y - dy], [x, y + dy], [x + dx, y], [x - dx, y], [x + dx, y - dy], [x - dx, y - dy], [x + dx, y + dy], [x - dx, y + dy]];
}

/** Which parts of the screen hold a name. */
class Screen {
  /** @param {Camera} camera */
  constructor(camera) {
    this.columns = Math.ceil(camera.width / CELL);
    this.rows = Math.ceil(camera.height / CELL);
    // The squares move with the floor, so that names keep their places while it is panned.
    this.shift = camera.toScreen([0, 0]).map((pixel) => pixel - CELL * Math.round(pixel / CELL));
    this.taken = new Uint8Array(this.columns * this.rows);
  }

  /** @param {Point} centre @param {number} width @param {number} height @returns {boolean} whether the room was free, and on the screen */
  reserve(centre, width, height) {
    const [x, y] = [centre[0] - this.shift[0], centre[1] - this.shift[1]];
    const [x0, x1, y0, y1] = [x - width / 2, x + width / 2, y - height / 2, y + height / 2].map((pixel) => Math.round(pixel / CELL));
    if (x0 < 0 || y0 < 0 || x1 > this.columns || y1 > this.rows) return false;
    for (let row = y0; row < y1; row++) {
      for (let column = x0; column < x1; column++) if (this.taken[row * this.columns + column]) return false;
    }
    for (let row = y0; row < y1; row++) this.taken.fill(1, row * this.columns + x0, row * this.columns + x1);
    return true;
  }
}
