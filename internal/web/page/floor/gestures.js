// Turns the mouse, fingers and arrow keys into panning, zooming, pointing and dragging.

import { distance } from "./points.js";

/**
 * @import {Point} from "../types.js"
 * @typedef {{move(to: Point): void, drop(): void, cancel(): void}} Drag
 */

const TAP_SLOP = 6; // pixels
const KEY_STEP = 60;

/** @type {Record<string, [number, number]>} */
export const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * @param {HTMLElement} element
 * @param {{pan(dx: number, dy: number): void, zoom(factor: number, about: Point): void, tap(at: Point): void, hover(at?: Point): void,
 *   grab(at: Point): Drag | undefined}} on
 */
export function watchGestures(element, on) {
  /** @type {Map<number, Point>} */
  const down = new Map();
  let dragging = false;
  /** @type {Drag | undefined} */
  let drag;
  const end = (/** @type {"drop" | "cancel"} */ how) => {
    drag?.[how]();
    drag = undefined;
  };
  const place = (/** @type {MouseEvent} */ event) => {
    const box = element.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    down.set(event.pointerId, place(event));
    dragging = down.size > 1;
    end("cancel"); // A second finger pinches instead.
  });
  element.addEventListener("pointermove", (event) => {
    const [from, to] = [down.get(event.pointerId), place(event)];
    if (!from) return on.hover(to);
    if (!dragging && distance(from, to) <= TAP_SLOP) return;
    if (!dragging) [dragging, drag] = [true, on.grab(from)];
    down.set(event.pointerId, to);
    const other = [...down.values()].find((point) => point !== to);
    if (other) on.zoom(distance(to, other) / Math.max(distance(from, other), 1), other);
    else if (drag) drag.move(to);
    else on.pan(to[0] - from[0], to[1] - from[1]);
  });
  element.addEventListener("pointerup", (event) => {
    if (down.delete(event.pointerId) && !dragging) on.tap(place(event));
    end("drop");
  });
  element.addEventListener("pointercancel", (event) => {
    down.delete(event.pointerId);
    end("cancel");
  });
  element.addEventListener("pointerleave", () => on.hover());
  element.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    on.zoom(Math.exp(-pixels / 500), place(event));
  }, { passive: false });
  element.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (arrow && !event.defaultPrevented) on.pan(arrow[0] * KEY_STEP, arrow[1] * KEY_STEP);
  });
}
