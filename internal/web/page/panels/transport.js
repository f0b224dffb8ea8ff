// The bar that moves a replay through time.

import { get } from "../api.js";
import { byId, h, patch } from "../dom.js";
import { elapsed } from "../words.js";
import { button, pill } from "./parts.js";

/**
 * @import {Feed} from "../feed.js"
 * @import {Mark, Position} from "../types.js"
 */

const JUMPS = { transition: "Transition", alarm: "Alarm", breach: "Broken rule" };

/** @type {Record<string, string>} */
const SHAPES = { breach: "M-5 2h10l-5 9z", alarm: "M-1.5 3h3v8h-3z" };

export class Transport {
  #feed;
  #scrub = /** @type {HTMLInputElement} */ (byId("scrub"));
  #marked = ""; // the stretch of log whose marks are drawn

  /** @param {Feed} feed */
  constructor(feed) {
    this.#feed = feed;
    this.#scrub.addEventListener("input", () => feed.seek(this.#scrub.valueAsNumber));
    const speed = /** @type {HTMLInputElement} */ (byId("speed"));
    speed.addEventListener("input", () => {
      if (speed.value && speed.validity.valid) feed.speed = speed.valueAsNumber;
    });
  }

  render() {
    const { frame, time, playing } = this.#feed;
    byId("transport").hidden = !frame?.replay;
    if (!frame?.replay) return;
    const { origin, begin, end, reading, previous, next } = frame.replay;
    const clock = `${elapsed(frame.time - origin, 2)} / ${elapsed(end - origin)}`;
    Object.assign(this.#scrub, { min: (begin - origin) / 1000, max: (end - origin) / 1000, value: time, ariaValueText: clock });
    patch(byId("controls"), [
      h("span", {},
        button("‹", "step", "-1", { "aria-label": "One tick back" }),
        button(playing ? "Pause" : "Play", "play", "", { class: "primary" }),
        button("›", "step", "1", { "aria-label": "One tick on" })),
      h("span", { id: "clock" }, clock, reading && pill("still reading", "warn")),
      // Not `disabled`, which would take the focus from someone who has stepped to the last one.
      ...Object.entries(JUMPS).map(([kind, name]) => h("span", { class: "jump" },
        button("‹", "previous", kind, { "aria-label": `Previous ${name.toLowerCase()}`, "aria-disabled": String(!previous[kind]) }),
        button(`${name} ›`, "next", kind, { "aria-label": `Next ${name.toLowerCase()}`, "aria-disabled": String(!next[kind]) }))),
    ]);
    this.#mark(frame.replay);
  }

  /** @param {Position} position */
  async #mark({ begin, end }) {
    if (this.#marked === `${begin} ${end}`) return;
    this.#marked = `${begin} ${end}`;
    /** @type {Record<string, Mark[]>} */
    const marks = await get("marks").catch(() => {
      this.#marked = "";
      return {};
    });
    patch(byId("marks"), Object.entries(marks).flatMap(([kind, list]) => list.filter(({ time }) => time <= end).map(({ time }) =>
      h("svg", { x: `${(100 * (time - begin)) / (end - begin || 1)}%`, overflow: "visible" }, h("path", { class: kind, d: SHAPES[kind] })))));
  }
}
