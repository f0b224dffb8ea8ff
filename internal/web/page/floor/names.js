// Writes the regions' names so that none covers another. A region that is too small for its
// name, as a station is on a large map, has it beside it.

import { ABOVE_FIRST, LINE } from "./room.js";
import { isResting, restingLast } from "./site.js";

/**
 * @import {Pen} from "./pen.js"
 * @import {Box, Room} from "./room.js"
 * @import {Outline} from "./site.js"
 * @import {Point} from "../types.js"
 */

/** No name covers a region of up to so many pixels, as it would seem to be that one's. */
const STATION = 32;

/** With more regions than this in view, a name is not moved away from its region to find room. */
const MOST_LED = 100;
const LEADS = 6; // lines

/** Among so many, or in a row of chargers or bays, a name at a corner would seem to be the next one's. */
const SQUARELY = ABOVE_FIRST.filter(([right, down]) => !right || !down);

/** @param {Pen} pen @param {Room} room @param {{region: Outline, box: Box}[]} shown the largest first */
export function drawNames(pen, room, shown) {
  for (const { box } of shown) {
    if (Math.max(box.width, box.height) <= STATION) room.take(box);
  }
  for (const { region, box } of shown.toReversed().sort((a, b) => restingLast(a.region, b.region))) {
    const text = region.speed ? `${region.name} · ${region.speed} m/s` : region.name;
    const size = [pen.widthOf(text), LINE];
    const at = placesInside(region, box, size[0]).find((place) => room.reserve(place, size)) ??
      (isResting(region) || shown.length > MOST_LED ? room.beside(pen, box, size, SQUARELY, 0) : room.beside(pen, box, size, ABOVE_FIRST, LEADS));
    if (at) pen.label(text, at);
  }
}

/** @param {Outline} region @param {Box} box @param {number} text its width @returns {Point[]} */
function placesInside(region, { left, top, width, height }, text) {
  if (region.circle || width < text + 12 || height < LINE) return [];
  const middle = [left + width / 2, top + height / 2];
  return region.rect ? [[left + 6 + text / 2, top + Math.min(LINE - 2, height / 2)], middle] : [middle];
}
