// A page for one station, fit for a phone: it calls a robot, and confirms a load. Without a station it lists them.

import { linkKey, takeToken } from "../api.js";
import { byId, h, patch } from "../dom.js";
import { Feed } from "../feed.js";
import { isResting } from "../floor/site.js";
import { watchInput } from "../input.js";
import { Login } from "../login.js";
import { Operator } from "../operator.js";
import { newReference, sendOrder, stationsOf } from "../orders/requests.js";
import { confirmButton, orderRow } from "../orders/row.js";
import { routeWords, stopsLeft } from "../orders/words.js";
import { banner, liveness } from "../panels/header.js";
import { aside, button, section, select } from "../panels/parts.js";
import { watchTheme } from "../theme.js";

/** @import {Frame, Order, Region} from "../types.js" */

const PACE_MS = 500;
const DOUBLE_TAP_MS = 1000;

const station = () => new URLSearchParams(location.hash.slice(1)).get("station") ?? "";

/** @param {string} [verb] @returns {string} a path of the API that the station's key opens */
const route = (verb = "") => `station${verb && `/${verb}`}?${new URLSearchParams({ station: station() })}`;

const feed = new Feed(PACE_MS, route);
const operator = new Operator(render);
const login = new Login(() => feed.refresh());
let reference = newReference(); // It changes only once a call has been answered, so that a retry calls no second robot.
let calling = false;

/** @type {Record<string, (value: string) => unknown>} */
const actions = {
  async call(to) {
    if (calling) return;
    calling = true;
    const { answered, refusal } = await sendOrder(route("call"), { reference, to });
    if (answered) reference = newReference();
    operator.tell(refusal || "A robot has been called.", Boolean(refusal));
    feed.refresh();
    setTimeout(() => (calling = false), DOUBLE_TAP_MS);
  },
  confirm: (stop) => operator.ask(route("confirm"), JSON.parse(stop), "let the robot go on").then(() => feed.refresh()),
  copyLink() {
    /** @type {HTMLInputElement} */ (byId("link")).select();
    operator.tell(document.execCommand("copy") ? "Copied the link." : "The link is selected; copy it."); // Pages on plain HTTP have no `navigator.clipboard`.
  },
  theme: watchTheme(() => {}),
};

/** @param {Region[]} places */
function index(places) {
  const [stations, resting] = [places.filter((place) => !isResting(place)), places.filter(isResting)].map((some) =>
    stationsOf(some).map((name) => h("a", { key: name, class: "button", href: `#${new URLSearchParams({ station: name })}` }, name)));
  return [
    section(station() ? "There is no such station; choose one" : "Choose a station", stations.length ? h("div", { class: "stations" }, stations) : aside("The fleet has none.")),
    resting.length > 0 && section("Chargers and parking", h("div", { class: "stations" }, resting)),
  ];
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
    frame.key && linkSection(name, frame.key),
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

/** @param {string} name @param {string} key */
function linkSection(name, key) {
  const link = new URL(`#${new URLSearchParams({ station: name, key })}`, location.href).href;
  return section("This station's own link",
    aside("Open it on the phone or tablet that stays here. It can call robots and confirm stops at this station, and nothing else."),
    h("div", { class: "row" }, h("input", { id: "link", class: "grow", readonly: true, value: link, "aria-label": "The link" }), button("Copy", "copyLink")));
}

function render() {
  const frame = feed.frame?.station === station() ? feed.frame : undefined;
  const stations = stationsOf(feed.frame?.places);
  const known = stations.includes(station());
  const expired = feed.locked && Boolean(linkKey());
  document.body.classList.toggle("stale", Boolean(feed.trouble));
  document.title = `${(byId("name").textContent = known || expired ? station() : "Stations")} · hedge`;
  Object.assign(byId("up"), { hidden: Boolean(linkKey()) }, known ? { href: "#", textContent: "Stations" } : { href: "./", textContent: "Dashboard" });
  login.show(feed.locked && !expired);
  patch(byId("summary"), [liveness(feed)]);
  patch(byId("banner"), expired ? [h("p", { class: "lost" }, "This link no longer works. Ask whoever runs the fleet for a new one.")] : banner(feed));
  if (!frame?.places) patch(byId("content"), []);
  else if (known) patch(byId("content"), page(station(), stations, frame));
  else patch(byId("content"), linkKey() ? [section("There is no such station", aside("Ask whoever runs the fleet for a new link."))] : index(frame.places));
}

watchInput((action, value = "") => actions[action](value));
addEventListener("hashchange", () => {
  operator.dismiss();
  feed.refresh();
  render();
});
takeToken();
setInterval(render, PACE_MS); // It shows that the server has fallen silent.
feed.run(render);
