// How orders are put into words, on every page that shows them.

import { elapsed, when } from "../words.js";

/** @import {Frame, Order, Stop} from "../types.js" */

const FINAL = ["done", "refused", "cancelled"];

/** @param {Order} order */
export function isOpen(order) {
  return !FINAL.includes(order.stage);
}

/** @param {Order} order @returns {Stop[]} */
export function stopsOf({ asked }) {
  return asked.stops ?? (asked.visit ?? []).map((visit) => ({ visit }));
}

/** @param {Order} order @returns {Stop[]} the stop that it is at or bound for, and those after it */
export function stopsLeft(order) {
  const stops = isOpen(order) ? stopsOf(order) : [];
  // Only an order whose stops are written out numbers them.
  return stops.slice(order.stop ? order.stop - 1 : Math.max(0, stops.findIndex(({ visit }) => visit === order.region)));
}

/** @param {Stop[]} stops */
export function routeWords(stops) {
  const words = stops.slice(0, 6).map((stop) => (stop.do ? `${stop.visit} (${stop.do})` : stop.visit));
  return [...words, ...(stops.length > words.length ? [`${stops.length - words.length} more`] : [])].join(" → ");
}

/** @param {Order} order @param {number} now @returns {boolean} whether it ended, or is expected, after its deadline */
export function isLate({ due, eta, ended }, now) {
  return due !== undefined && (ended ? Date.parse(ended) : Math.max(now, eta ? Date.parse(eta) : 0)) > Date.parse(due);
}

/** @param {Order} order @param {Frame} frame @returns {(string | undefined)[]} such as "1:05 old" and "arrives in 0:40" */
export function timeWords(order, frame) {
  const { sent, eta, due, ended } = order;
  /** @param {number} ms */
  const span = (ms) => elapsed(Math.max(0, ms));
  if (ended) return [`ended ${when(Date.parse(ended), frame)}`, sent && `took ${span(Date.parse(ended) - Date.parse(sent))}`];
  return [
    sent && `${span(frame.time - Date.parse(sent))} old`,
    eta && Date.parse(eta) > frame.time ? `${stopsLeft(order).length > 1 ? "last stop" : "arrives"} in ${span(Date.parse(eta) - frame.time)}` : undefined,
    due && `due ${when(Date.parse(due), frame)}`,
  ];
}
