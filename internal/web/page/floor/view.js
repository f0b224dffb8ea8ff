// A site on two canvases, with a camera that the pointer moves. The dashboard and the editor each draw their own layer over it.

import { byId } from "../dom.js";
import { Camera } from "./camera.js";
import { watchGestures } from "./gestures.js";
import { Pen } from "./pen.js";
import { Room } from "./room.js";

/**
 * @import {Drag} from "./gestures.js"
 * @import {Ground} from "./ground.js"
 * @import {Point} from "../types.js"
 */

export class View {
  camera = new Camera();
  /** How many times it has been drawn. */ drawn = 0;
  /** Whether the camera goes on fitting the site as the window changes. */ fitted = true;
  /** @type {Ground | undefined} */ ground;
  element = byId("floor");
  /** It draws the upper layer. */ pen = new Pen(/** @type {HTMLCanvasElement} */ (byId("action")), this.camera);

  #groundPen = new Pen(/** @type {HTMLCanvasElement} */ (byId("ground")), this.camera);
  #groundView = ""; // the camera as it was when the ground was drawn
  /** @type {Room | undefined} */ #groundRoom;
  #overlays = ["tools", "levels", "legend"].map(byId); // They lie over the floor.
  #due = false;

  constructor() {
    const sizes = new ResizeObserver(() => this.#resize());
    for (const element of [this.element, ...this.#overlays]) sizes.observe(element);
    watchGestures(this.element, this);
  }

  /** @param {Ground} ground @returns {boolean} whether it has other bounds than the last, so that the camera starts afresh */
  lay(ground) {
    const moved = String(ground.bounds) !== String(this.ground?.bounds);
    this.ground = ground;
    this.readTheme();
    if (!moved) return false;
    this.camera.setBounds(ground.bounds);
    this.#resize();
    this.fit();
    return true;
  }

  fit() {
    this.fitted = true;
    this.camera.fit();
    this.redraw();
  }

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.fitted = false;
    this.camera.pan(dx, dy);
    this.redraw();
  }

  /** @param {number} factor @param {Point} [about] */
  zoom(factor, about) {
    this.fitted = false;
    this.camera.zoom(factor, about);
    this.redraw();
  }

  /** @param {Point} _pixel */
  tap(_pixel) {}

  /** @param {Point} [_pixel] */
  hover(_pixel) {}

  /** @param {Point} _pixel @returns {Drag | undefined} what a drag from there does, if it does not pan */
  grab(_pixel) {
    return undefined;
  }

  /** Runs before each drawing, and may move the camera. */
  advance() {}

  /** Draws the upper layer. @param {Room} _room what the regions' names leave free */
  paint(_room) {}

  async readTheme() {
    this.pen.readTheme();
    this.#groundPen.readTheme();
    await this.ground?.paint(this.pen.colours);
    this.#groundView = "";
    this.redraw();
  }

  redraw() {
    if (!this.#due) requestAnimationFrame(() => this.#draw());
    this.#due = true;
  }

  #resize() {
    Object.assign(this.camera, { width: this.element.clientWidth, height: this.element.clientHeight });
    if (this.fitted) this.camera.fit();
    this.#groundView = "";
    this.redraw();
  }

  #roomBesideOverlays() {
    const room = new Room(this.camera);
    for (const { offsetLeft: left, offsetTop: top, offsetWidth: width, offsetHeight: height } of this.#overlays) room.take({ left, top, width, height });
    return room;
  }

  #draw() {
    this.#due = false;
    if (!this.ground) return;
    this.advance();
    const view = String([this.camera.matrix, this.camera.width, this.camera.height, devicePixelRatio]);
    if (view !== this.#groundView) this.ground.draw(this.#groundPen, (this.#groundRoom = this.#roomBesideOverlays()));
    this.#groundView = view;
    this.pen.clear();
    this.paint(new Room(this.camera, this.#groundRoom));
    this.drawn++;
  }
}
