// A page for one station, fit for a phone: it calls a robot, and confirms a load. Without a station it lists them.

import { takeToken } from "../api.js";
import { byId, h, patch } from "../dom.js";
import { Feed } from "../feed.js";
import { watchInput } from "../input.js";
import { Login } from "../login.js";
import { Operator } from "../operator.js";
import { newReference, sendOrder, stationsOf } from "../orders/requests.js";
import { confirmButton, orderRow } from "../orders/row.js";
import { routeWords, stopsLeft } from "../orders/words.js";
import { banner, liveness } from "../panels/header.js";
import { aside, section, select } from "../panels/parts.js";
import { watchTheme } from "../theme.js";

/** @import {Frame, Order} from "../types.js" */

const PACE_MS = 500;
const DOUBLE_TAP_MS = 1000;

const feed = new Feed(PACE_MS);
const operator = new Operator(render);
const login = new Login(() => feed.refresh());
let reference = newReference(); // It changes only once a call has been taken, so that a retry calls no second robot.
let calling = false;

const station = () => new URLSearchParams(location.hash.slice(1)).get("station") ?? "";

/** @type {Record<string, (value: string) => unknown>} */
const actions = {
  async call(to) {
    if (calling) return;
    calling = true;
    const stops = to ? [{ visit: station(), do: "load", confirm: true }, { visit: to, do: "unload", confirm: true }] : [{ visit: station(), confirm: true }];
    const refusal = await sendOrder({ reference, stops });
    if (!refusal) reference = newReference();
    operator.tell(refusal || "A robot has been called.", Boolean(refusal));
    feed.refresh();
    setTimeout(() => (calling = false), DOUBLE_TAP_MS);
  },
  confirm: (stop) => operator.confirm(stop).then(() => feed.refresh()),
  theme: watchTheme(() => {}),
};

/** @param {string[]} stations */
function index(stations) {
  return [section(station() ? "There is no such station; choose one" : "Choose a station",
    stations.map((name) => h("a", { key: name, class: "button", href: `#${new URLSearchParams({ station: name })}` }, name)))];
}

/** @param {string} name @param {string[]} stations @param {Frame} frame */
function page(name, stations, frame) {
  const due = frame.orders.filter((order) => stopsLeft(order).some(({ visit }) => visit === name));
  const here = due.filter((order) => order.awaiting && order.region === name);
  const coming = due.filter((order) => !here.includes(order));
  const news = operator.news;
  return [
    section("Here now", h("div", { id: "here", "aria-live": "polite" }, here.length ? here.map(waitingRobot) : aside("No robot is waiting."))),
    section("Call a robot",
      h("form", { key: name, "data-action": "call", "data-keep": true },
        select({ name: "to", "aria-label": "Where it then takes the load" }, [["", "only to come here"], ...stations.filter((other) => other !== name).map((other) => [other, `to take a load to ${other}`])]),
        h("button", { class: "primary", id: "call" }, "Call a robot")),
      h("div", { role: "status", id: "news" }, news && h("p", { class: news.bad ? "trouble" : "soft" }, news.text))),
    section("Coming", coming.length ? h("ul", { id: "orders" }, coming.map((order) => orderRow(order, frame, false))) : aside("None is on its way.")),
  ];
}

/** @param {Order} order */
function waitingRobot(order) {
  const [next, deed] = [routeWords(stopsLeft(order).slice(1)), { load: " to be loaded", unload: " to be unloaded" }[order.awaiting ?? ""] ?? ""];
  return h("div", { key: order.order, class: "here" },
    h("p", {}, h("b", {}, order.robot), ` is waiting${deed}.`),
    h("small", { class: "soft" }, [`Order ${order.order}`, next && `then ${next}`].filter(Boolean).join(" · ")),
    confirmButton(order));
}

function render() {
  const { frame, setting } = feed;
  const stations = setting ? stationsOf(setting.config) : [];
  const known = stations.includes(station());
  document.body.classList.toggle("stale", Boolean(feed.trouble));
  document.title = `${(byId("name").textContent = known ? station() : "Stations")} · hedge`;
  Object.assign(byId("up"), known ? { href: "#", textContent: "Stations" } : { href: "./", textContent: "Dashboard" });
  login.show(feed.locked);
  patch(byId("summary"), [liveness(feed)]);
  patch(byId("banner"), banner(feed));
  if (frame && setting) patch(byId("content"), known ? page(station(), stations, frame) : index(stations));
}

watchInput((action, value = "") => actions[action](value));
addEventListener("hashchange", render);
takeToken();
setInterval(render, PACE_MS); // It shows that the server has fallen silent.
feed.run(render);
