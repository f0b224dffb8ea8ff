// Sends the operator's requests, and says what came of the last one.

import { post, Refusal } from "./api.js";
import { News } from "./news.js";

/** @import {Frame} from "./types.js" */

export class Operator extends News {
  #awaited = ""; // the id of an order that the context service has yet to answer

  /** @param {string} path @param {object} request @param {string} what it is, as in "Asked to …" */
  async ask(path, request, what) {
    try {
      this.#awaited = (await post(path, request)).id;
      this.tell(`Asked to ${what}.`);
    } catch (error) {
      if (error instanceof Refusal && error.status < 500) return this.tell(`The request to ${what} is refused: ${error.message}.`, true);
      this.tell(`The request to ${what} may not have arrived: ${error instanceof Refusal ? error.message : "the server does not answer"}.`, true);
    }
  }

  /** @param {Frame} frame */
  watch(frame) {
    const order = frame.orders.find(({ request }) => request === this.#awaited);
    if (!order) return;
    this.#awaited = "";
    if (order.stage === "refused") this.tell(`Order ${order.order} is refused: ${order.reason}.`, true);
  }
}
