// Gives each intent a colour, which it keeps for as long as it is in view.

import { moveWords } from "./words.js";

/** @import {Mind} from "./types.js" */

/** How many colours the theme has. The first is for everyone carrying on. */
export const TONES = 5;

export class Tones {
  /** @type {Map<string, number>} */
  #given = new Map();

  /** @param {Mind | undefined} mind */
  update(mind) {
    const branches = mind?.now?.game?.branches ?? [];
    const beliefs = mind?.past.flatMap((thought) => thought.beliefs ?? []) ?? [];
    const intents = new Set([...beliefs.map(moveWords), ...branches.flatMap((branch) => branch.intent ?? [])]);
    this.#given = new Map([...this.#given].filter(([intent]) => intents.has(intent)));
    for (const intent of intents) {
      if (!this.#given.has(intent)) this.#given.set(intent, this.#leastUsed());
    }
  }

  /** @param {string} [intent] */
  of = (intent = "") => this.#given.get(intent) ?? 0;

  #leastUsed() {
    const uses = Array(TONES).fill(0);
    uses[0] = Infinity;
    for (const tone of this.#given.values()) uses[tone]++;
    return uses.indexOf(Math.min(...uses));
  }
}

/**
 * A branch's letter, which ties it to its row for those who cannot tell the colours apart.
 * @param {number} index
 */
export function letter(index) {
  return String.fromCharCode("A".charCodeAt(0) + index);
}
