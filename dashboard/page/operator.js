// Sends the operator's requests, and says what came of the last one.

import { post, Refusal } from "./api.js";

/** @import {Frame} from "./types.js" */

const NEWS_MS = 4000;
const BAD_NEWS_MS = 12_000;

export class Operator {
  #news = { text: "", bad: false, until: 0 };
  #awaited = ""; // the id of an order that the context service has yet to answer
  #onNews;

  /** @param {() => void} onNews */
  constructor(onNews) {
    this.#onNews = onNews;
  }

  get news() {
    return performance.now() < this.#news.until ? this.#news : undefined;
  }

  /** @param {string} text @param {boolean} [bad] */
  tell(text, bad = false) {
    this.#news = { text, bad, until: performance.now() + (bad ? BAD_NEWS_MS : NEWS_MS) };
    this.#onNews();
  }

  dismiss() {
    this.#news.until = 0;
  }

  /** @param {string} type @param {object} request @param {string} what it is, as in "Asked to …" */
  async ask(type, request, what) {
    try {
      this.#awaited = (await post(type, request)).id;
      this.tell(`Asked to ${what}.`);
    } catch (error) {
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
