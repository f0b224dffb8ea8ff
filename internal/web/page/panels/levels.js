// The switch between a building's levels.

import { h } from "../dom.js";
import { levelOf } from "../floor/building.js";

/**
 * A button for each level, highest first as in a lift, with how many robots are on it.
 * @param {string[]} levels @param {string} shown @param {{level?: string}[]} robots
 */
export function levelSwitch(levels, shown, robots) {
  return (levels.length > 1 ? levels : []).toReversed().map((level) => {
    const count = robots.filter((robot) => levelOf(levels, robot) === level).length;
    return h("button", { key: level, "data-action": "level", value: level, "aria-pressed": String(level === shown), title: `Robots on this level: ${count}` },
      h("span", {}, level), count > 0 && h("small", {}, String(count)));
  });
}
