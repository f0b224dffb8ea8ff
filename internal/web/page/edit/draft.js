// The page's copy of the draft. The server holds the text, and makes every change.

import { get, post, Refusal } from "../api.js";
import { levelNames } from "../floor/building.js";
import { Plan } from "./plan.js";

/**
 * @import {Value} from "./plan.js"
 * @import {Grid, Premises} from "../types.js"
 * @typedef {{do: "set" | "append" | "delete" | "rename", path: string[], value?: unknown}} Edit
 * @typedef {{revision: number, name: string, text: string, content: Value, radii: Record<string, number>, unsaved: boolean, undo: boolean, redo: boolean,
 *   verdict?: Verdict}} Sheet
 * @typedef {{text: string, refused: boolean}} Verdict
 * @typedef {{kind: string, warning?: boolean, robots: string[], regions?: string[], text: string, rules?: {text: string}[], assume?: string[]}} Finding
 * @typedef {{revision: number, findings: Finding[] | null, covers: {model: string, level: string, grid: Grid}[] | null}} Review
 */

const PATIENCE_MS = 55_000; // A large map takes a while to load and to simulate.
const RETRY_MS = 1000;

export class Draft {
  /** @type {Sheet | undefined} */ sheet;
  /** What lies under the walls and regions. @type {Premises} */ ground = { site: {} };
  plan = new Plan(null, {});
  /** The latest check, which may be of an earlier revision. @type {Review} */ review = { revision: 0, findings: null, covers: null };

  /** @type {Promise<unknown>} */ #queue = Promise.resolve();
  #reviewing = false;
  #changed;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  get checking() {
    return this.review.revision !== this.sheet?.revision;
  }

  /** Resolves once the requests that have been made so far are answered. */
  get settled() {
    return this.#queue;
  }

  async load() {
    const [sheet, ground] = await Promise.all([get("draft", {}, PATIENCE_MS), get("draft/ground", {}, PATIENCE_MS)]);
    this.ground = ground;
    this.#accept(sheet);
  }

  /**
   * Sends a request once those before it have been answered. Edits are worked out only then, from the plan that they will meet.
   * @param {string} verb @param {(plan: Plan) => Edit[]} [edits] @returns {Promise<Sheet>}
   */
  ask(verb, edits) {
    const asked = this.#queue.then(async () => {
      try {
        return this.#accept(await post(`draft/${verb}`, { revision: this.sheet?.revision, edits: edits?.(this.plan) }, PATIENCE_MS));
      } catch (error) {
        if (error instanceof Refusal && error.status === 412) await this.load();
        throw error;
      }
    });
    this.#queue = asked.catch(() => {});
    return asked;
  }

  /** @param {Sheet} sheet */
  #accept(sheet) {
    const levels = levelNames(this.ground);
    if (sheet.text !== this.sheet?.text || String(levels) !== String(this.plan.levels)) this.plan = new Plan(sheet.content, sheet.radii, levels);
    this.sheet = sheet;
    this.#changed();
    this.#awaitReview();
    return sheet;
  }

  async #awaitReview() {
    if (this.#reviewing) return;
    this.#reviewing = true;
    // A review of a later revision means that another window has edited; the next request here finds that out.
    while (this.sheet && this.review.revision < this.sheet.revision) {
      try {
        /** @type {Review} */
        const review = await get("draft/review", {}, PATIENCE_MS);
        if (review.revision !== this.review.revision) this.review = review;
        this.#changed();
      } catch {
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
    this.#reviewing = false;
  }
}
