// The floor: two canvases, a camera, and what the pointer does there.

import { byId } from "../dom.js";
import { moveWords } from "../words.js";
import { bodiesOf, drawBodies, glide, robotAt } from "./bodies.js";
import { Camera } from "./camera.js";
import { watchGestures } from "./gestures.js";
import { Ground } from "./ground.js";
import { Pen } from "./pen.js";
import { drawAvoided, drawGame, drawLetters, drawRoutes } from "./plans.js";
import { rectangles, regionAt } from "./site.js";

/**
 * @import {Body} from "./bodies.js"
 * @import {Outline} from "./site.js"
 * @import {Point, Scene} from "../types.js"
 */

const LONGEST_GLIDE_MS = 250;
const FOLLOWED_RADII = 130; // following a robot shows no more floor across than this many of its radii

export class Floor {
  camera = new Camera();
  /** How many times it has been drawn. */ drawn = 0;
  /** Whether a click on a region would send a robot there. */ aiming = false;
  following = false;

  #element = byId("floor");
  #groundPen = new Pen(/** @type {HTMLCanvasElement} */ (byId("ground")), this.camera);
  #pen = new Pen(/** @type {HTMLCanvasElement} */ (byId("action")), this.camera);
  /** @type {Scene | undefined} */ #scene;
  /** @type {Ground | undefined} */ #ground;
  /** @type {Map<string, Body>} */ #bodies = new Map();
  /** @type {Outline | undefined} */ #target;
  #fitted = true;
  #groundView = ""; // the camera as it was when the ground was drawn
  #shownAt = 0;
  #glideMs = 0;
  #due = false;

  /** @param {{robot(name: string): void, region(name: string): void, nothing(): void}} clicked */
  constructor(clicked) {
    new ResizeObserver(() => this.#resize()).observe(this.#element);
    watchGestures(this.#element, {
      pan: (dx, dy) => {
        this.following = this.#fitted = false;
        this.camera.pan(dx, dy);
        this.redraw();
      },
      zoom: (factor, about) => this.zoom(factor, about),
      hover: (at) => this.#hover(at),
      tap: (at) => {
        const { robot, region } = this.#under(at);
        if (robot) clicked.robot(robot.name);
        else if (region) clicked.region(region.name);
        else clicked.nothing();
      },
    });
  }

  /** @param {Scene} scene @param {boolean} jumped whether to skip the glide from the last one */
  show(scene, jumped) {
    const [now, before] = [performance.now(), this.#scene];
    // A little longer than the wait for this frame, so that a late one does not make things stutter.
    this.#glideMs = jumped || scene.frame.time === before?.frame.time ? 0 : Math.min(1.25 * (now - this.#shownAt), LONGEST_GLIDE_MS);
    [this.#scene, this.#shownAt, this.#bodies] = [scene, now, bodiesOf(scene, this.#bodies)];
    if (scene.setting !== before?.setting) this.#lay(new Ground(scene.setting.config.site));
    this.redraw();
  }

  fit() {
    [this.#fitted, this.following] = [true, false];
    this.camera.fit();
    this.redraw();
  }

  /** @param {number} factor @param {Point} [about] */
  zoom(factor, about) {
    this.#fitted = false;
    this.camera.zoom(factor, about);
    this.redraw();
  }

  /**
   * Keeps the chosen robot in the middle, close enough to see its plan.
   * @param {boolean} following
   */
  follow(following) {
    this.following = following;
    if (following) this.#fitted = false;
    const radius = this.#chosen()?.radius ?? [...this.#bodies.values()][0]?.radius;
    if (following && radius) this.camera.setScale(Math.max(this.camera.scale, this.camera.width / (FOLLOWED_RADII * radius)));
    this.redraw();
  }

  async readTheme() {
    this.#pen.readTheme();
    this.#groundPen.readTheme();
    await this.#ground?.paint(this.#pen.colours);
    this.#groundView = "";
    this.redraw();
  }

  redraw() {
    if (!this.#due) requestAnimationFrame(() => this.#draw());
    this.#due = true;
  }

  /** @param {Ground} ground */
  #lay(ground) {
    const moved = String(ground.bounds) !== String(this.#ground?.bounds);
    this.#ground = ground;
    this.readTheme();
    if (!moved) return;
    this.camera.setBounds(ground.bounds);
    this.#resize();
    this.fit();
    this.follow(this.camera.onRoad); // fitted, a road is a hairline
  }

  #resize() {
    Object.assign(this.camera, { width: this.#element.clientWidth, height: this.#element.clientHeight });
    if (this.#fitted) this.camera.fit();
    this.redraw();
  }

  #chosen() {
    return this.#bodies.get(this.#scene?.chosen?.name ?? "");
  }

  /** @param {Point} pixel */
  #under(pixel) {
    const robot = robotAt([...this.#bodies.values()], pixel, this.camera);
    return { robot, region: !robot && this.aiming && this.#ground ? regionAt(this.#ground.regions, this.camera.toFloor(pixel)) : undefined };
  }

  /** @param {Point} [pixel] */
  #hover(pixel) {
    const under = pixel && this.#under(pixel);
    this.#target = under?.region;
    this.#element.classList.toggle("pointing", Boolean(under?.robot ?? under?.region));
    this.redraw();
  }

  #draw() {
    this.#due = false;
    if (!this.#scene || !this.#ground) return;
    const share = this.#glideMs ? Math.min((performance.now() - this.#shownAt) / this.#glideMs, 1) : 1;
    for (const body of this.#bodies.values()) glide(body, share);
    const chosen = this.#chosen();
    if (this.following && chosen) this.camera.centre = chosen.pose.slice(0, 2);
    const view = String([this.camera.matrix, this.camera.width, this.camera.height, devicePixelRatio]);
    if (view !== this.#groundView) this.#ground.draw(this.#groundPen);
    this.#groundView = view;
    this.#drawAction(this.#scene, this.#ground, chosen);
    this.drawn++;
    if (share < 1) this.redraw();
  }

  /** @param {Scene} scene @param {Ground} ground @param {Body | undefined} chosen */
  #drawAction(scene, ground, chosen) {
    const [pen, bodies, game] = [this.#pen, [...this.#bodies.values()], scene.mind?.now?.game];
    pen.clear();
    drawAvoided(pen, avoided(scene), ground.regions, rectangles([ground.bounds]));
    if (this.aiming && this.#target) {
      pen.fill(pen.project(this.#target.shape), "accent", 0.12);
      pen.stroke(pen.project(this.#target.shape), { colour: "accent", width: 2 });
    }
    drawRoutes(pen, bodies, chosen);
    if (game && chosen) drawGame(pen, game, scene.tone, chosen.pose);
    drawBodies(pen, bodies, chosen);
    if (game) drawLetters(pen, game, scene.tone, bodies);
  }
}

/**
 * What the chosen robot keeps out of: now, and under the intents that it believes in enough.
 * @param {Scene} scene
 */
function avoided({ chosen, mind }) {
  const binding = mind?.now?.beliefs?.filter((belief) => belief.binding).map(moveWords) ?? [];
  const feared = chosen?.transition?.intents?.filter(({ moves }) => moves.some((move) => binding.includes(moveWords(move))));
  return mind?.now?.game?.avoid ?? [chosen?.transition, ...(feared ?? [])].flatMap((part) => part?.plan.avoid ?? []);
}
