// The form that makes a job: several stops, for any robot, with a priority and a deadline.

import { byId, dialog, h, patch } from "../dom.js";
import { button, checkbox, field, select } from "../panels/parts.js";
import { newReference, stationsOf } from "./requests.js";

/** @import {Config, Request, Stop} from "../types.js" */

const DEEDS = [["", "visit"], ["load", "load"], ["unload", "unload"]];
const PRIORITIES = [["-10", "low"], ["0", "normal"], ["10", "high"], ["100", "urgent"]];

export class JobForm {
  /** A key for each row of stops, so that what was typed stays with its row. @type {number[]} */ #rows = [];
  /** @type {Config | undefined} */ #config;
  #reference = ""; // It stays the same until the form is opened afresh, so that sending again sends no second robot.
  #refusal = "";

  /** @param {Config} config */
  open(config) {
    [this.#config, this.#rows, this.#reference, this.#refusal] = [config, [0, 1], newReference(), ""];
    patch(byId("jobForm"), []);
    this.#render();
    dialog("job").showModal();
  }

  addStop() {
    this.#rows.push(Math.max(...this.#rows) + 1);
    this.#render();
  }

  /** @param {number} row */
  removeStop(row) {
    this.#rows = this.#rows.filter((other) => other !== row);
    this.#render();
  }

  /** @param {string} refusal why the job was not taken; without one the form closes */
  answer(refusal) {
    this.#refusal = refusal;
    this.#render();
    if (!refusal) dialog("job").close();
  }

  /** @param {FormData} fields @returns {Request} */
  read(fields) {
    const text = (/** @type {string} */ name) => String(fields.get(name) ?? "").trim() || undefined;
    const number = (/** @type {string} */ name, unit = 1) => unit * Number(text(name) ?? 0) || undefined;
    /** @type {Stop[]} */
    const stops = this.#rows.map((row) => ({ visit: text(`visit${row}`) ?? "", do: text(`do${row}`), dwell: number(`dwell${row}`), confirm: fields.has(`confirm${row}`) || undefined }));
    const [kind, name] = text("who")?.split(/:(.*)/s) ?? [];
    return {
      reference: text("reference") ?? this.#reference, stops, ...(kind && { [kind]: name }),
      priority: number("priority"), deadline: number("deadline", 60),
    };
  }

  #render() {
    if (!this.#config) return;
    const { robots } = this.#config;
    const [stations, models] = [stationsOf(this.#config.site.regions), [...new Set(robots.map(({ model = "" }) => model))]];
    const who = [["", "any robot"], ...(models.length > 1 ? models : []).map((model) => [`model:${model}`, `any ${model}`]), ...robots.map(({ name }) => [`robot:${name}`, name])];
    patch(byId("jobForm"), [
      h("h2", {}, "New job"),
      h("ol", { class: "stops" }, this.#rows.map((row, i) => h("li", { key: row },
        select({ name: `visit${row}`, required: true, "aria-label": `Stop ${i + 1}` }, [["", `Stop ${i + 1}…`], ...stations]),
        select({ name: `do${row}`, "aria-label": `What is done at stop ${i + 1}` }, DEEDS),
        h("input", { name: `dwell${row}`, type: "number", min: 0, step: "any", placeholder: "stay (s)", "aria-label": `Seconds to stay at stop ${i + 1}` }),
        checkbox("confirm", { name: `confirm${row}`, "aria-label": `Wait for a confirmation at stop ${i + 1}` }),
        button("✕", "removeStop", String(row), { class: "quiet", disabled: this.#rows.length === 1, "aria-label": `Remove stop ${i + 1}` })))),
      button("Add a stop", "addStop"),
      h("div", { class: "fields" },
        field("Robot", select({ name: "who" }, who)),
        field("Priority", select({ name: "priority" }, PRIORITIES, "0")),
        field("Deadline (minutes)", h("input", { name: "deadline", type: "number", min: 0.1, step: "any", placeholder: "none" })),
        field("Reference", h("input", { name: "reference", placeholder: "optional", autocomplete: "off" }))),
      h("div", { role: "alert" }, this.#refusal && h("p", { class: "trouble" }, this.#refusal)),
      h("div", { class: "buttons" }, button("Cancel", "close", "job"), h("button", { class: "primary" }, "Send")),
    ]);
  }
}
