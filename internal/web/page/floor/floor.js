// The dashboard's floor: robots, visitors and plans over the site, and what a click there means.

import { moveWords } from "../words.js";
import { bodiesOf, drawBodies, glide, isMoving, robotAt } from "./bodies.js";
import { drawFixtures, levelNames, levelOf, storey } from "./building.js";
import { Ground } from "./ground.js";
import { drawAvoided, drawGame, drawLetters, drawRoutes } from "./plans.js";
import { rectangles, regionAt } from "./site.js";
import { View } from "./view.js";

/**
 * @import {Body} from "./bodies.js"
 * @import {Room} from "./room.js"
 * @import {Outline} from "./site.js"
 * @import {Point, Scene} from "../types.js"
 */

const LONGEST_GLIDE_MS = 250;
const FOLLOWED_RADII = 130; // following a robot shows no more floor across than this many of its radii

export class Floor extends View {
  /** Whether a click on a region would send a robot there. */ aiming = false;
  following = false;
  /** The level that is shown. */ level = "";

  /** @type {ReturnType<typeof storey> | undefined} */ #storey;
  /** @type {Scene | undefined} */ #scene;
  /** @type {Map<string, Body>} */ #bodies = new Map();
  /** @type {Outline | undefined} */ #target;
  #clicked;
  #shownAt = 0;
  #glideMs = 0;

  /** @param {{robot(name: string): void, region(name: string): void, nothing(): void}} clicked */
  constructor(clicked) {
    super();
    this.#clicked = clicked;
  }

  /** @param {Scene} scene @param {boolean} jumped whether to skip the glide from the last one */
  show(scene, jumped) {
    const [now, before] = [performance.now(), this.#scene];
    // A little longer than the wait for this frame, so that a late one does not make things stutter.
    this.#glideMs = jumped || scene.frame.time === before?.frame.time ? 0 : Math.min(1.25 * (now - this.#shownAt), LONGEST_GLIDE_MS);
    [this.#scene, this.#shownAt] = [scene, now];
    // The floor goes to a robot that has just been chosen, and rides with it unless another level is being watched.
    const [levels, robot, was] = [levelNames(scene.setting.config), scene.chosen, before?.chosen];
    const followed = robot?.pose && (robot.name !== was?.name || !was.pose || levelOf(levels, was) === this.level);
    this.showLevel(levelOf(levels, followed ? robot : this), scene.setting !== before?.setting);
  }

  /** @param {string} level @param {boolean} [changed] whether the site itself may be another */
  showLevel(level, changed = false) {
    if (!this.#scene) return;
    this.#bodies = bodiesOf(this.#scene, this.#bodies, level);
    if (changed || level !== this.level) {
      const following = this.following && !changed;
      [this.level, this.#storey, this.#target] = [level, storey(this.#scene.setting.config, level), undefined];
      if (this.lay(new Ground(this.#storey.site))) this.follow(following || this.camera.onRoad); // fitted, a road is a hairline
    }
    this.redraw();
  }

  fit() {
    this.following = false;
    super.fit();
  }

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.following = false;
    super.pan(dx, dy);
  }

  /**
   * Keeps the chosen robot in the middle, close enough to see its plan.
   * @param {boolean} following
   */
  follow(following) {
    this.following = following;
    if (following) this.fitted = false;
    const radius = this.#chosen()?.radius ?? [...this.#bodies.values()][0]?.radius;
    if (following && radius) this.camera.setScale(Math.max(this.camera.scale, this.camera.width / (FOLLOWED_RADII * radius)));
    this.redraw();
  }

  /** @param {Point} pixel */
  tap(pixel) {
    const { robot, region } = this.#under(pixel);
    if (robot) this.#clicked.robot(robot.name);
    else if (region) this.#clicked.region(region.name);
    else this.#clicked.nothing();
  }

  /** @param {Point} [pixel] */
  hover(pixel) {
    const under = pixel && this.#under(pixel);
    this.#target = under?.region;
    this.element.classList.toggle("pointing", Boolean(under?.robot ?? under?.region));
    this.redraw();
  }

  advance() {
    const share = this.#glideMs ? Math.min((performance.now() - this.#shownAt) / this.#glideMs, 1) : 1;
    for (const body of this.#bodies.values()) glide(body, share);
    const chosen = this.#chosen();
    if (this.following && chosen) this.camera.centre = chosen.pose.slice(0, 2);
    if (share < 1 && [...this.#bodies.values()].some(isMoving)) this.redraw();
  }

  /** @param {Room} room */
  paint(room) {
    const [{ pen, ground }, scene, chosen] = [this, this.#scene, this.#chosen()];
    if (!scene || !ground) return;
    const [bodies, game] = [[...this.#bodies.values()], chosen && scene.mind?.now?.game];
    if (this.#storey) drawFixtures(pen, this.#storey, this.level, scene.frame);
    if (chosen) drawAvoided(pen, avoided(scene), ground.regions, rectangles([ground.bounds]));
    if (this.aiming && this.#target) {
      pen.fill(pen.project(this.#target.shape), "accent", 0.12);
      pen.stroke(pen.project(this.#target.shape), { colour: "accent", width: 2 });
    }
    drawRoutes(pen, bodies, chosen);
    if (game && chosen) drawGame(pen, game, scene.tone, chosen.pose);
    drawBodies(pen, room, bodies, chosen);
    if (game) drawLetters(pen, game, scene.tone, bodies);
  }

  #chosen() {
    return this.#bodies.get(this.#scene?.chosen?.name ?? "");
  }

  /** @param {Point} pixel */
  #under(pixel) {
    const robot = robotAt([...this.#bodies.values()], pixel, this.camera);
    return { robot, region: !robot && this.aiming && this.ground ? regionAt(this.ground.regions, pixel, this.camera) : undefined };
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
