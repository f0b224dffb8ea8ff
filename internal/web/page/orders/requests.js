// What the dashboard and the stations' pages ask of the server about orders.

import { post, Refusal } from "../api.js";
import { sentence } from "../words.js";

/** @import {Config, Request} from "../types.js" */

const naturally = new Intl.Collator(undefined, { numeric: true }).compare;

/** @param {Config} config @returns {string[]} the regions that an order may visit */
export function stationsOf({ site }) {
  return (site.regions ?? []).filter((region) => !region.no_go).map(({ name }) => name).sort(naturally);
}

/** A reference that makes it safe to send an order again. `crypto.randomUUID` is missing from pages on plain HTTP. */
export function newReference() {
  return `web-${[...crypto.getRandomValues(new Uint8Array(6))].map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** @param {string | undefined} reference @returns {boolean} whether it is one of those, which tell people nothing */
export function isMadeUp(reference = "") {
  return /^web-[0-9a-f]{12}$/.test(reference);
}

/** @param {Request} request @returns {Promise<string>} why it was not taken, or nothing */
export async function sendOrder(request) {
  try {
    await post("orders", request);
    return "";
  } catch (error) {
    if (error instanceof Refusal && error.status < 500) return sentence(error.message);
    return "The order may not have arrived. Send it again as it is: that cannot call a second robot.";
  }
}
