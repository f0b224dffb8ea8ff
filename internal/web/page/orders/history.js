// The list of all orders that the fleet remembers, with a search.

import { get } from "../api.js";
import { byId, dialog, h, patch } from "../dom.js";
import { aside } from "../panels/parts.js";
import { count } from "../words.js";
import { orderRow } from "./row.js";
import { stopsOf } from "./words.js";

/** @import {Frame, Order} from "../types.js" */

const MOST_SHOWN = 100;
const PAGE = "500"; // orders, the most that the server lists at once

export class History {
  /** By number. @type {Map<number, Order>} */ #orders = new Map();
  #search = /** @type {HTMLInputElement} */ (byId("orderSearch"));
  #state = "";

  /** @param {Frame} frame */
  async open(frame) {
    [this.#orders, this.#state] = [new Map(), frame.replay ? "" : "Loading…"];
    dialog("history").showModal();
    try {
      for (let after = frame.replay ? undefined : 0; after !== undefined; ) {
        /** @type {{orders: Order[], next?: number}} */
        const page = await get("orders", { after: String(after), limit: PAGE });
        for (const order of page.orders) this.#orders.set(order.order, order);
        after = page.next;
      }
      this.#state = "";
    } catch {
      this.#state = "Older orders cannot be fetched just now.";
    }
  }

  /** @param {Frame} frame has newer word of the orders that it lists */
  render(frame) {
    if (!dialog("history").open) return;
    for (const order of frame.orders) this.#orders.set(order.order, order);
    const words = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = [...this.#orders.values()].filter((order) => words.every((word) => wordsOf(order).includes(word))).sort((a, b) => b.order - a.order);
    patch(byId("found"), [
      aside(this.#state || `${count(found.length, "order")}${found.length > MOST_SHOWN ? `; these are the latest ${MOST_SHOWN}` : ""}.`),
      h("ul", {}, found.slice(0, MOST_SHOWN).map((order) => orderRow(order, frame, !frame.replay))),
    ]);
  }
}

/** @param {Order} order */
function wordsOf(order) {
  return [order.order, order.reference, order.robot, order.stage, order.reason, ...stopsOf(order).map(({ visit }) => visit)].join(" ").toLowerCase();
}
