// The editor's floor: what the pointer and the keys do there with each tool.

import { drawFixtures } from "../floor/building.js";
import { ARROWS } from "../floor/gestures.js";
import { distance } from "../floor/points.js";
import { boxRound } from "../floor/room.js";
import { touches } from "../floor/site.js";
import { View } from "../floor/view.js";
import { drawChosen, drawCross, drawFindings, drawRobots, drawRuler, drawSketch, HANDLE_RADIUS, handlePixels } from "./marks.js";
import { on, Plan } from "./plan.js";
import { anchor, moved, snap, stretched } from "./shapes.js";
import { TOOLS } from "./tools.js";

/**
 * @import {Drag} from "../floor/gestures.js"
 * @import {Room} from "../floor/room.js"
 * @import {Door, Lift, Point} from "../types.js"
 * @import {Finding} from "./draft.js"
 * @import {Shape, Thing} from "./plan.js"
 * @import {Tool} from "./tools.js"
 * @typedef {object} Listener
 * @property {(id: string) => void} choose
 * @property {(tool: Tool, points: Point[]) => Promise<unknown>} add
 * @property {(id: string, change: (shape: Shape) => Shape) => Promise<unknown>} reshape
 * @property {(text: string) => void} measured
 */

// Pixels.
const SNAP_REACH = 6;
const HANDLE_REACH = 12;

export class Board extends View {
  plan = new Plan(null, {});
  /** @type {Finding[]} */ findings = [];
  /** The level that is shown. */ level = "";
  /** That level's. @type {{doors: Door[], lifts: Lift[]}} */ fixtures = { doors: [], lifts: [] };
  /** The chosen thing's id. */ chosen = "";
  /** The metres between the points that the pointer snaps to. */ step = 0.1;

  #tool = TOOLS.choose;
  /** @type {Point[]} */ #points = []; // that the tool has been given
  /** @type {Point | undefined} */ #pointer; // in pixels
  /** @type {Shape | undefined} */ #dragged; // the chosen thing, as it is being changed
  #byKeys = false;
  #on;

  /** @param {Listener} on */
  constructor(on) {
    super();
    this.#on = on;
    this.element.addEventListener("keydown", (event) => this.#press(event), { capture: true });
  }

  get tool() {
    return this.#tool;
  }

  /** @param {Tool} tool @param {boolean} [byKeys] whether it is aimed with the cross in the middle */
  take(tool, byKeys = false) {
    [this.#tool, this.#points, this.#byKeys] = [tool, [], byKeys];
    this.element.classList.toggle("drawing", tool.points > 0);
    this.redraw();
  }

  /** @param {Thing} thing is brought into view, if it is not there */
  reveal({ outline: { bounds: [x0, y0, x1, y1] } }) {
    const [x, y] = this.camera.toScreen([(x0 + x1) / 2, (y0 + y1) / 2]);
    if (!this.pen.shows([x, y], -20)) this.pan(this.camera.width / 2 - x, this.camera.height / 2 - y);
  }

  /** @param {Point} [pixel] */
  hover(pixel) {
    [this.#pointer, this.#byKeys] = [pixel, this.#byKeys && !pixel];
    this.redraw();
  }

  /** @param {Point} pixel */
  tap(pixel) {
    const { points: wanted } = this.#tool;
    if (!wanted) return this.#on.choose(this.#thingAt(pixel)?.id ?? "");
    const points = this.#points.length < wanted ? this.#points : []; // A ruler stays until the next is begun.
    const again = [points[0], points.at(-1)].some((point) => point && distance(this.camera.toScreen(point), pixel) < SNAP_REACH);
    this.#points = again ? points : [...points, this.#snap(this.camera.toFloor(pixel))];
    if (this.#points.length === wanted || (again && points.length > 2)) this.#finish();
    this.redraw();
  }

  /** @param {Point} pixel @returns {Drag | undefined} */
  grab(pixel) {
    if (this.#tool.points === 2) return this.#sketch(pixel);
    if (this.#tool.points) return undefined;
    const chosen = this.plan.find(this.chosen);
    const handle = chosen ? this.#handleAt(chosen, pixel) : -1;
    if (chosen && handle >= 0) return this.#change(chosen, (to) => stretched(chosen.shape, handle, chosen.kind === "robot" ? to : this.#snap(to, chosen), SNAP_REACH / this.camera.scale));
    // Areas and walls move only once they are chosen, so that a floor full of them can still be panned.
    const under = this.#thingAt(pixel);
    const thing = under?.shape.start || under?.shape.circle ? under : chosen && touches(chosen.outline, pixel, this.camera) && chosen;
    if (!thing) return undefined;
    this.#on.choose(thing.id);
    const [[x, y], [x0, y0]] = [anchor(thing.shape), this.camera.toFloor(pixel)];
    return this.#change(thing, ([x1, y1]) => {
      const to = this.#snap([x + x1 - x0, y + y1 - y0], thing);
      return moved(thing.shape, to[0] - x, to[1] - y);
    });
  }

  /** @param {Room} room */
  paint(room) {
    const { pen, plan, camera } = this;
    const [chosen, pixel] = [plan.find(this.chosen), this.#byKeys ? this.#middle : this.#pointer];
    const at = pixel && this.#snap(camera.toFloor(pixel));
    drawFixtures(pen, this.fixtures, this.level);
    for (const handle of chosen ? handlePixels(camera, chosen, chosen.shape) : []) room.take(boxRound(handle, HANDLE_RADIUS));
    drawRobots(pen, room, on(plan.robots, this.level));
    drawFindings(pen, room, { regions: on(plan.regions, this.level), robots: on(plan.robots, this.level) }, this.findings);
    if (chosen) drawChosen(pen, chosen, this.#dragged ?? chosen.shape);
    const points = at && this.#points.length < this.#tool.points ? [...this.#points, at] : this.#points;
    if (points.length && this.#tool.shape) drawSketch(pen, this.#tool.shape(points), plan.radius);
    else if (points.length === 2) drawRuler(pen, points[0], points[1]);
    if (at) drawCross(pen, at, this.#tool.points > 0 || this.#byKeys);
  }

  get #middle() {
    return [this.camera.width / 2, this.camera.height / 2];
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [arrow, metres] = [ARROWS[event.key], this.step * this.camera.scale];
    if (event.key === "Enter") {
      this.tap(this.#middle);
    } else if (arrow && event.shiftKey) {
      this.pan(arrow[0] * metres, arrow[1] * metres);
      event.preventDefault();
    } else if (arrow && this.chosen && !this.#tool.points) {
      const [from, to] = [this.camera.toFloor(arrow.map((unit) => unit * metres)), this.camera.toFloor([0, 0])];
      this.#on.reshape(this.chosen, (shape) => moved(shape, to[0] - from[0], to[1] - from[1]));
      return event.preventDefault();
    }
    this.#byKeys ||= Boolean(arrow);
  }

  /** @param {Point} point @param {Thing} [moving] which does not snap to itself */
  #snap(point, moving) {
    const rects = on(this.plan.things, this.level).filter((thing) => thing.shape.rect && thing.id !== moving?.id).map(({ outline }) => outline.bounds);
    const sized = this.ground && !this.ground.site.grid ? [this.ground.bounds] : [];
    return snap(point, this.step, this.step > 0.01 ? [...rects, ...sized] : [], SNAP_REACH / this.camera.scale);
  }

  /** @param {Point} pixel @returns {Thing | undefined} a robot, or else the smallest thing there */
  #thingAt(pixel) {
    const size = (/** @type {Thing} */ { kind, outline: { bounds: [x0, y0, x1, y1] } }) => (kind === "robot" ? 0 : (x1 - x0) * (y1 - y0));
    const beside = [[0, 0], [3, 3], [-3, -3]].map(([dx, dy]) => [pixel[0] + dx, pixel[1] + dy]); // A wall may be a hairline.
    return on(this.plan.things, this.level).filter(({ outline }) => beside.some((near) => touches(outline, near, this.camera))).sort((a, b) => size(a) - size(b))[0];
  }

  /** @param {Thing} thing @param {Point} pixel @returns {number} the nearest handle within reach, unless the thing's middle is nearer; or -1 */
  #handleAt(thing, pixel) {
    const [x0, y0, x1, y1] = thing.outline.bounds;
    const offs = handlePixels(this.camera, thing, thing.shape).map((handle) => distance(handle, pixel));
    return offs.indexOf(Math.min(HANDLE_REACH, distance(this.camera.toScreen([(x0 + x1) / 2, (y0 + y1) / 2]), pixel), ...offs));
  }

  /** @param {Point} pixel @returns {Drag} */
  #sketch(pixel) {
    this.#points = [this.#snap(this.camera.toFloor(pixel))];
    return { move: (to) => this.hover(to), drop: () => this.tap(this.#pointer ?? pixel), cancel: () => this.take(this.#tool) };
  }

  /** @param {Thing} thing @param {(to: Point) => Shape} change @returns {Drag} */
  #change(thing, change) {
    const show = (/** @type {Shape | undefined} */ shape) => {
      this.#dragged = shape;
      this.redraw();
    };
    return {
      move: (pixel) => show(change(this.camera.toFloor((this.#pointer = pixel)))),
      cancel: () => show(undefined),
      drop: async () => {
        const shape = this.#dragged;
        if (shape) await this.#on.reshape(thing.id, () => shape);
        if (shape === this.#dragged) show(undefined);
      },
    };
  }

  #finish() {
    const [tool, points] = [this.#tool, this.#points];
    if (!tool.add) return this.#on.measured(`${distance(points[0], points[1]).toFixed(2)} m`);
    this.take(TOOLS.choose);
    this.#on.add(tool, points);
  }
}
