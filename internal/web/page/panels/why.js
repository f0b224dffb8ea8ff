// The panel that says why the chosen robot does what it does.

import { h } from "../dom.js";
import { stationsOf } from "../orders/requests.js";
import { letter } from "../tones.js";
import { count, doing, elapsed, percent, placeWords, sentence, unheard } from "../words.js";
import { beliefs } from "./beliefs.js";
import { game } from "./game.js";
import { aside, button, pill, section } from "./parts.js";

/** @import {Robot, Scene, Thought} from "../types.js" */

/** @param {Scene} scene */
export function whyPanel(scene) {
  const robot = scene.chosen;
  if (!robot) return [section("Why", aside("Choose a robot to see what it plans, what it believes and what it waits for."))];
  return [
    h("section", { key: `robot ${robot.name}` },
      h("div", { class: "row" }, h("h2", { class: "grow" }, robot.name), pill(doing(robot))),
      h("p", { class: "reason" }, task(scene, robot), " ", reason(robot, scene.mind?.now)),
      vitals(robot, scene.mind?.now),
      !scene.frame.replay && controls(scene, robot)),
    section("Plan", h("div", { class: "branches" }, branches(scene))),
    section("Beliefs", beliefs(scene)),
    section("Rules", rules(scene, robot)),
    robot.transition && section("Game", game(robot.transition, robot.in)),
  ];
}

/** @param {Scene} scene @param {Robot} robot */
function task({ frame }, robot) {
  const [order, goal] = [frame.orders.find((order) => order.order === robot.order), robot.transition?.plan.goal];
  if (robot.order) return h("b", {}, `Order ${robot.order}${order ? `, to ${order.region}` : ""}.`);
  return h("b", {}, goal?.in ? `No order; bound for ${placeWords(goal)}.` : "No order.");
}

/** @param {Robot} robot @param {Thought | undefined} thought */
function reason(robot, thought) {
  const { why, on, transition } = robot;
  return [
    why && (robot.doing === "driving" ? why : `${robot.doing}: ${why}`),
    on && !why?.includes(on) && `it waits for ${on}`,
    transition?.waiting && !why?.includes(transition.waiting) && `it waits ${transition.waiting}`,
    thought?.limited && `held back by the safety filter: ${thought.limited}`,
  ].flatMap((text) => (text ? sentence(text) : [])).join(" ");
}

/** @param {Robot} robot @param {Thought | undefined} thought */
function vitals(robot, thought) {
  const { power, age, speed = 0 } = robot;
  const solve = thought?.solve;
  /** @param {string} name @param {string} value @param {string} [title] */
  const vital = (name, value, title) => h("div", { title }, h("dt", {}, name), h("dd", {}, value));
  const link = age === undefined ? "never heard" : unheard(robot) ? `lost ${elapsed(age)} ago` : "good";
  return h("dl", { class: "vitals" },
    vital("Speed", unheard(robot) ? "–" : `${Math.abs(speed).toFixed(2)} m/s`),
    vital("Solve", !solve ? "–" : thought.ms ? `${thought.ms.toFixed(2)} ms` : count(solve.iterations, "iteration"),
      solve && `${solve.status} after ${count(solve.iterations, "iteration")}`),
    vital("Battery", power?.percent ? `${power.percent}%${power.docked ? ", docked" : ""}` : "–"),
    vital("Load", robot.load ? `order ${robot.load}` : "none"),
    vital("Link", link));
}

/** @param {Scene} scene @param {Robot} robot */
function controls({ frame, setting }, robot) {
  const held = (robot.doing === "stopped" && !frame.stopped) || robot.doing === "retired";
  const canCharge = setting.config.site.regions?.some(({ charger }) => charger) || setting.config.robots.some(({ name, dock }) => name === robot.name && dock);
  return h("form", { class: "row send", "data-action": "send" },
    h("select", { name: "region", class: "grow", required: true, "aria-label": `Where to send ${robot.name}` },
      h("option", { value: "" }, "Send to…"),
      stationsOf(setting.config.site.regions).map((name) => h("option", { key: name, value: name }, name))),
    h("button", { class: "primary" }, "Send"),
    h("div", { class: "row actions" },
      button("Stop", "stop", robot.name, { "aria-label": `Stop ${robot.name}` }),
      button("Resume", "resume", robot.name, { "aria-label": `Resume ${robot.name}`, disabled: !held }),
      button("Charge", "charge", robot.name, { "aria-label": `Send ${robot.name} to charge`, disabled: !canCharge }),
      button("Retire…", "askRetire", robot.name, { "aria-label": `Retire ${robot.name}`, disabled: robot.doing === "retired" })));
}

/** @param {Scene} scene */
function branches({ mind, tone }) {
  const list = mind?.now?.game?.branches;
  if (!list) return aside("It is not solving a game just now.");
  return list.map(({ intent, belief }, i) => h("div", { class: `row tone-${tone(intent)}` },
    h("span", { class: "letter" }, letter(i)),
    h("span", { class: "grow" }, intent ? `If ${intent}` : "If all goes on as it is"),
    h("svg", { class: "bar", "aria-hidden": "true" }, h("rect", { width: percent(belief), height: "100%" })),
    h("span", { class: "share" }, percent(belief))));
}

/** @param {Scene} scene @param {Robot} robot */
function rules({ frame, setting }, robot) {
  const config = setting.config.robots.find(({ name }) => name === robot.name);
  const [assume, guarantee] = [config?.assume ?? [], config?.guarantee ?? []];
  /** @param {string} text @param {boolean} assumption */
  const row = (text, assumption) => {
    const broken = frame.broken.some((b) => b.robot === robot.name && b.rule === text && Boolean(b.assumption) === assumption);
    return h("li", { class: "row" },
      h("code", { class: "grow" }, assumption && h("span", { class: "soft" }, "assume "), text),
      pill(broken ? "broken" : assumption ? "holds" : "kept"));
  };
  if (!assume.length && !guarantee.length) return aside("It has none of its own.");
  return h("ul", { id: "rules" }, guarantee.map(({ text }) => row(text, false)), assume.map(({ text }) => row(text, true)));
}

/**
 * Retiring is asked about first, since the fleet then drives over the place of a robot that it does not hear.
 * @param {string} name
 */
export function retireForm(name) {
  return [
    h("h2", {}, `Retire ${name}?`),
    h("p", {}, "It stops, and takes no more orders until it is resumed. If it is not heard, it is taken to have been carried off, and other robots drive where it stood."),
    h("div", { class: "buttons" }, button("Cancel", "close", "retire"), button("Retire", "retire", name, { class: "danger" })),
  ];
}
