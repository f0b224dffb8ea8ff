// Wires the page together: frames come from the feed, and go to the floor and the panels.

import { takeToken } from "./api.js";
import { byId, dialog, h, patch } from "./dom.js";
import { Feed } from "./feed.js";
import { levelNames } from "./floor/building.js";
import { Floor } from "./floor/floor.js";
import { watchInput } from "./input.js";
import { Login } from "./login.js";
import { Operator } from "./operator.js";
import { JobForm } from "./orders/form.js";
import { History } from "./orders/history.js";
import { sendOrder } from "./orders/requests.js";
import { fleetPanel } from "./panels/fleet.js";
import { banner, halt, summary } from "./panels/header.js";
import { levelSwitch } from "./panels/levels.js";
import { Transport } from "./panels/transport.js";
import { retireForm, whyPanel } from "./panels/why.js";
import { watchTheme } from "./theme.js";
import { Tones } from "./tones.js";

/**
 * @import {Keys} from "./input.js"
 * @import {Scene} from "./types.js"
 */

const PANELS_MS = 250; // text that changes faster cannot be read
const TICK_SECONDS = 0.05;
const ZOOM_STEP = 1.4;

/** @type {Keys} */
const KEYS = {
  j: ["cycle", "1"], k: ["cycle", "-1"], Escape: ["back"], "Shift+s": ["stop"], "?": ["help"], n: ["newJob"], h: ["history"],
  "+": ["zoomIn"], "=": ["zoomIn"], "-": ["zoomOut"], 0: ["fit"], f: ["follow"], l: ["nextLevel"],
  " ": ["play"], ",": ["step", "-1"], ".": ["step", "1"],
  t: ["next", "transition"], a: ["next", "alarm"], b: ["next", "breach"],
  "Shift+t": ["previous", "transition"], "Shift+a": ["previous", "alarm"], "Shift+b": ["previous", "breach"],
};

const feed = new Feed();
const tones = new Tones();
const transport = new Transport(feed);
const operator = new Operator(render);
const jobForm = new JobForm();
const orderHistory = new History();
const login = new Login(() => feed.refresh());

/** Exported for tests, which ask it where things are on the screen. */
export const floor = new Floor({ robot: (name) => act("choose", name), region: (name) => act("send", name), nothing: () => act("disarm") });

/** @type {Scene | undefined} */
let scene;

/** @type {Record<string, (value: string, fields: FormData) => void>} */
const actions = {
  // Only a robot that has just been clicked can be sent by a click, so that a stray one sends nothing.
  choose(name) {
    choose(name);
    floor.aiming = !feed.frame?.replay;
    operator.dismiss();
  },
  cycle(step) {
    const robots = feed.frame?.robots ?? [];
    const index = robots.findIndex(({ name }) => name === feed.robot);
    const from = index < 0 && Number(step) < 0 ? 0 : index; // with none chosen, the previous is the last
    choose(robots.at((from + Number(step)) % robots.length)?.name ?? "");
  },
  disarm: () => (floor.aiming = false),
  back: () => choose(floor.aiming ? feed.robot : ""),

  send(region) {
    floor.aiming = false;
    if (feed.robot) ask("order", { robot: feed.robot, visit: [region] }, `send ${feed.robot} to ${region}`);
  },
  cancel: (order) => ask("cancel", { order: Number(order) }, `cancel order ${order}`),
  confirm(which) {
    const { order, stop } = JSON.parse(which);
    ask(`orders/~${order}/confirm`, { stop }, "let the robot go on");
  },
  acknowledge: (alarm) => ask("acknowledge", JSON.parse(alarm), "acknowledge the alarm"),
  charge: (robot) => ask("charge", { robot }, `send ${robot} to charge`),
  askRetire(robot) {
    patch(dialog("retire"), retireForm(robot));
    dialog("retire").showModal();
  },
  retire(robot) {
    dialog("retire").close();
    ask("retire", { robot }, `retire ${robot}`);
  },
  stop: (robot) => ask("stop", { robot }, `stop ${robot || "the fleet"}`),
  resume: (robot) => ask("resume", { robot }, `resume ${robot || "the fleet"}`),
  set: (signal) => ask("switch", { signal, on: true }, `set ${signal}`),
  clear: (signal) => ask("switch", { signal, on: false }, `clear ${signal}`),

  newJob: () => scene && !scene.frame.replay && jobForm.open(scene.setting.config),
  addStop: () => jobForm.addStop(),
  removeStop: (row) => jobForm.removeStop(Number(row)),
  sendJob: async (_, fields) => jobForm.answer((await sendOrder("orders", jobForm.read(fields))).refusal),
  history: () => scene && orderHistory.open(scene.frame),
  close: (id) => dialog(id).close(),

  play: () => feed.frame?.replay && feed.play(!feed.playing),
  step: (ticks) => pauseAt(feed.time + Number(ticks) * TICK_SECONDS),
  next: (kind) => jump("next", kind),
  previous: (kind) => jump("previous", kind),
  async copyLink() {
    history.replaceState(null, "", link());
    try {
      await navigator.clipboard.writeText(location.href);
      operator.tell("Copied a link to this moment.");
    } catch {
      pauseAt(feed.time);
      operator.tell("The address bar holds a link to this moment.");
    }
  },

  zoomIn: () => floor.zoom(ZOOM_STEP),
  zoomOut: () => floor.zoom(1 / ZOOM_STEP),
  fit: () => floor.fit(),
  follow: () => floor.follow(!floor.following),
  level: (name) => floor.showLevel(name),
  nextLevel() {
    const levels = scene ? levelNames(scene.setting.config) : [""];
    floor.showLevel(levels[(levels.indexOf(floor.level) + 1) % levels.length]);
  },
  theme: watchTheme(() => floor.readTheme()),
  help: () => dialog("keys").showModal(),
};

/** @param {string} action @param {string} [value] @param {FormData} [fields] */
function act(action, value = "", fields = new FormData()) {
  actions[action](value, fields);
  render();
}

/** @type {Operator["ask"]} */
async function ask(type, request, what) {
  if (!feed.frame?.replay) await operator.ask(type, request, what);
}

/** @param {string} name */
function choose(name) {
  [feed.robot, floor.aiming] = [name, false];
  feed.refresh();
}

/** @param {number} seconds */
function pauseAt(seconds) {
  feed.playing = false;
  feed.seek(seconds);
}

/** @param {"next" | "previous"} way @param {string} kind */
function jump(way, kind) {
  const position = feed.frame?.replay;
  const mark = position?.[way][kind];
  if (!mark) return;
  choose(mark.robot ?? feed.robot);
  pauseAt((mark.time - position.origin) / 1000);
}

function link() {
  const moment = new URLSearchParams({ robot: feed.robot });
  if (feed.frame?.replay) moment.set("t", String(Number(feed.time.toFixed(3))));
  return `#${moment}`;
}

function followLink() {
  takeToken();
  const moment = new URLSearchParams(location.hash.slice(1));
  choose(moment.get("robot") ?? feed.robot);
  pauseAt(Number(moment.get("t")) || 0);
}

/** @param {boolean} jumped */
function show(jumped) {
  const { frame, setting } = feed;
  if (frame && setting && frame !== scene?.frame) {
    if (!scene && !feed.robot) choose(setting.config.robots[0].name);
    const mind = frame.mind?.robot === feed.robot ? frame.mind : undefined;
    tones.update(mind);
    scene = { frame, setting, mind, chosen: frame.robots.find(({ name }) => name === feed.robot), tone: tones.of };
    floor.show(scene, jumped);
    operator.watch(frame);
  }
  if (jumped) render();
}

function hint() {
  const news = operator.news;
  if (news) return h("p", { class: news.bad && "bad" }, news.text);
  return floor.aiming && h("p", {}, `Click a region to send ${feed.robot} there, or press Esc.`);
}

function render() {
  document.body.classList.toggle("stale", Boolean(feed.trouble));
  document.title = feed.trouble && scene ? "Not live · hedge" : "hedge";
  login.show(feed.locked);
  patch(byId("summary"), summary(feed));
  patch(byId("halt"), halt(feed.frame));
  patch(byId("banner"), banner(feed));
  patch(byId("hint"), [hint()]);
  byId("follow").ariaPressed = String(floor.following);
  transport.render();
  if (!scene) return;
  byId("stations").hidden = Boolean(scene.frame.replay);
  patch(byId("levels"), levelSwitch(levelNames(scene.setting.config), floor.level, scene.frame.robots.filter(({ pose }) => pose)));
  orderHistory.render(scene.frame);
  patch(byId("fleet"), fleetPanel(scene));
  patch(byId("why"), whyPanel(scene));
}

byId("trial").hidden = !location.pathname.endsWith("/trial/");
watchInput(act, KEYS);
addEventListener("hashchange", followLink);
document.addEventListener("visibilitychange", () => act("disarm"));
followLink();
setInterval(() => {
  render();
  if (scene && !feed.playing && location.hash !== link()) history.replaceState(null, "", link());
}, PANELS_MS);
feed.run(show);
