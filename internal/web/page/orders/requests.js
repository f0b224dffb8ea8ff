// What the dashboard and the stations' pages ask of the server about orders.

import { post, Refusal } from "../api.js";
import { restingLast } from "../floor/site.js";
import { naturally, sentence } from "../words.js";

/** @import {Region} from "../types.js" */

/** @param {Region[]} [regions] @returns {string[]} those that an order may visit */
export function stationsOf(regions = []) {
  return regions.filter((region) => !region.no_go).sort((a, b) => restingLast(a, b) || naturally(a.name, b.name)).map(({ name }) => name);
}

/** A reference that makes it safe to send an order again. `crypto.randomUUID` is missing from pages on plain HTTP. */
export function newReference() {
  return `web-${[...crypto.getRandomValues(new Uint8Array(6))].map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** @param {string | undefined} reference @returns {boolean} whether it is one of those, which tell people nothing */
export function isMadeUp(reference = "") {
  return /^web-[0-9a-f]{12}$/.test(reference);
}

/** @param {string} path @param {object} request @returns {Promise<{answered: boolean, refusal: string}>} the refusal is empty if it was taken */
export async function sendOrder(path, request) {
  try {
    await post(path, request);
    return { answered: true, refusal: "" };
  } catch (error) {
    if (error instanceof Refusal && error.status < 500) return { answered: true, refusal: sentence(error.message) };
    return { answered: false, refusal: "The order may not have arrived. Send it again as it is: that cannot call a second robot." };
  }
}
