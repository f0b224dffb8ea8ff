// Wires the editor together: the board and the panels show the draft, and ask the server to change it.

import { Refusal, takeToken } from "../api.js";
import { byId, dialog, h, patch } from "../dom.js";
import { levelOf, storey } from "../floor/building.js";
import { Ground } from "../floor/ground.js";
import { watchInput } from "../input.js";
import { Login } from "../login.js";
import { News } from "../news.js";
import { levelSwitch } from "../panels/levels.js";
import { watchTheme } from "../theme.js";
import { sentence } from "../words.js";
import { Board } from "./board.js";
import { Draft } from "./draft.js";
import { applyForm, banner, commands, details, legend, summary, thingList, toolbar } from "./panels.js";
import { idOf, on } from "./plan.js";
import { ruleEdits, ruleForm } from "./rules.js";
import { settingEdits } from "./settings.js";
import { reshape, withCorner, withoutCorner } from "./shapes.js";
import { TOOLS } from "./tools.js";

/**
 * @import {Keys} from "../input.js"
 * @import {Edit} from "./draft.js"
 * @import {Plan, Thing} from "./plan.js"
 * @import {Answers} from "./rules.js"
 */

const ZOOM_STEP = 1.4;

/** @type {Keys} */
const KEYS = {
  ...Object.fromEntries(Object.entries(TOOLS).map(([name, { key }]) => [key, ["aim", name]])),
  j: ["cycle", "1"], k: ["cycle", "-1"], Escape: ["back"], Delete: ["remove"], Backspace: ["remove"], "?": ["help"],
  "Control+z": ["undo"], "Control+Shift+z": ["redo"], "Control+y": ["redo"], "Control+s": ["save"],
  "+": ["zoomIn"], "=": ["zoomIn"], "-": ["zoomOut"], 0: ["fit"],
};

const draft = new Draft(render);
const line = new News(render);
const login = new Login(open);
const search = /** @type {HTMLInputElement} */ (byId("search"));
let trouble = { text: "", conflict: false }; // It stays until it is mended, unlike news.
let model = ""; // whose fit is shown
let laid = { ground: draft.ground, level: "" }; // on the board

/** Exported for tests, which ask it where things are on the screen. */
export const floor = new Board({
  choose(id) {
    floor.chosen = id;
    render();
  },
  add: (tool, points) => change((plan) => {
    const edit = tool.shape && tool.add?.(plan, tool.shape(points), points, floor.level);
    if (edit) floor.chosen = idOf(edit.do === "append" ? [...edit.path, String(on(plan.walls, floor.level).length)] : edit.path);
    return edit ? [edit] : [];
  }),
  reshape: (id, to) => changeThing(id, (thing) => reshape(thing, to(thing.shape))),
  measured: (length) => line.tell(length),
});

/** @type {Record<string, (value: string, fields?: FormData) => unknown>} */
const actions = {
  take(name) {
    line.dismiss();
    floor.take((TOOLS[name].offered?.(draft.plan, floor.level) ?? true) ? TOOLS[name] : TOOLS.choose);
    floor.element.focus();
  },
  aim(name) {
    actions.take(name);
    floor.take(floor.tool, true);
  },
  choose(id) {
    const thing = draft.plan.find(id);
    floor.take(TOOLS.choose);
    floor.chosen = thing?.id ?? "";
    if (thing) floor.reveal(thing);
  },
  level(name) {
    [floor.level, floor.chosen] = [name, ""];
    floor.take(floor.tool);
  },
  cycle(step) {
    const things = on(draft.plan.things, floor.level);
    const index = things.findIndex(({ id }) => id === floor.chosen);
    actions.choose(things.at((Math.max(index, Number(step) < 0 ? 0 : -1) + Number(step)) % things.length)?.id ?? "");
    floor.element.focus();
  },
  back: () => actions.choose(floor.tool === TOOLS.choose ? "" : floor.chosen),
  remove() {
    changeThing(floor.chosen, ({ path }) => [{ do: "delete", path }]);
    floor.chosen = "";
  },
  addCorner: (side) => changeThing(floor.chosen, (thing) => reshape(thing, withCorner(thing.shape.polygon ?? [], Number(side)))),
  removeCorner: (corner) => changeThing(floor.chosen, (thing) => reshape(thing, withoutCorner(thing.shape.polygon ?? [], Number(corner)))),
  commit() {}, // Enter in a field has changed it already.

  newRule(who) {
    patch(byId("recipe"), []);
    patch(byId("recipe"), ruleForm(draft.plan, { who }));
    dialog("rule").showModal();
  },
  async addRule(_, fields) {
    dialog("rule").close();
    await change((plan) => ruleEdits(plan, answersIn(fields)));
  },
  removeRule: (id) => change(() => [{ do: "delete", path: JSON.parse(id) }]),

  undo: () => ask("undo"),
  redo: () => ask("redo"),
  async save() {
    if (document.activeElement instanceof HTMLInputElement) floor.element.focus(); // What is being typed is saved too.
    const sheet = await ask("save");
    const faulty = draft.review.findings?.some(({ kind }) => kind === "invalid") && !draft.checking;
    if (sheet) line.tell(faulty ? `Saved ${sheet.name}, which will not run until its fault is mended.` : `Saved ${sheet.name}.`, faulty);
  },
  async reload() {
    if (!(await ask("reload"))) return;
    await open();
    line.tell("Reloaded. Undo brings the draft back.");
  },
  download() {
    const href = URL.createObjectURL(new Blob([draft.sheet?.text ?? ""], { type: "application/yaml" }));
    Object.assign(document.createElement("a"), { href, download: `draft-${draft.sheet?.name}` }).click();
  },
  async simulate() {
    line.tell("Starting the simulation…");
    if (await ask("start")) location.assign("trial/");
  },
  preview: () => offer("preview"),
  apply: () => offer("apply"),

  close: (id) => dialog(id).close(),
  zoomIn: () => floor.zoom(ZOOM_STEP),
  zoomOut: () => floor.zoom(1 / ZOOM_STEP),
  fit: () => floor.fit(),
  theme: watchTheme(() => floor.readTheme()),
  help: () => dialog("keys").showModal(),
};

/** @param {string} verb @param {(plan: Plan) => Edit[]} [edits] @returns the draft afterwards, or nothing if it was refused */
async function ask(verb, edits) {
  try {
    const sheet = await draft.ask(verb, edits);
    if (!trouble.conflict || verb === "save" || verb === "reload") trouble = { text: "", conflict: false };
    line.dismiss();
    return sheet;
  } catch (error) {
    report(error);
    return undefined;
  } finally {
    render();
  }
}

/** @param {unknown} error */
function report(error) {
  line.dismiss();
  if (!(error instanceof Refusal)) trouble = { text: "the editor's server does not answer, so the last change may be lost", conflict: false };
  else if (error.status === 401) login.show(true);
  else if (error.status === 409 || !draft.sheet) trouble = { text: error.message, conflict: error.status === 409 };
  else line.tell(sentence(error.message), true);
}

/** @param {(plan: Plan) => Edit[]} edits */
function change(edits) {
  return ask("edit", edits);
}

/** @param {string} id @param {(thing: Thing) => Edit[]} edits */
function changeThing(id, edits) {
  return change((plan) => plan.things.filter((thing) => thing.id === (renamed.get(id) ?? id)).flatMap(edits));
}

/** The new ids of things that are being renamed, for the changes that wait behind that. @type {Map<string, string>} */
const renamed = new Map();

/** @param {HTMLInputElement} input */
async function changeSetting(input) {
  const [id, name, value] = [floor.chosen, input.name, input.type === "checkbox" ? input.checked : input.value];
  const done = input.reportValidity() && (await changeThing(id, (thing) => {
    const edits = settingEdits(thing, name, value);
    if (name === "name") renamed.set(id, idOf([thing.path[0], String(edits[0].value)]));
    return edits;
  }));
  if (!done) renamed.delete(id);
  if (!done) input.form?.reset();
  if (name !== "name") return;
  floor.chosen = renamed.get(floor.chosen) ?? floor.chosen;
  await draft.settled;
  renamed.delete(id);
  render();
}

/** @param {"preview" | "apply"} verb */
async function offer(verb) {
  dialog("apply").close();
  line.tell("Asking the fleet…");
  const sheet = await ask(verb);
  if (!sheet?.verdict) return;
  patch(dialog("apply"), applyForm(sheet.verdict, verb === "apply"));
  dialog("apply").showModal();
}

/** @param {FormData} [fields] @returns {Answers} */
function answersIn(fields) {
  return Object.fromEntries([...(fields ?? [])].map(([name, value]) => [name, String(value)]));
}

async function open() {
  try {
    await draft.load();
    login.show(false);
    await draft.ask("stop");
  } catch (error) {
    report(error);
  }
  render();
}

/** Puts the draft on the board, unless it is there. @returns {string[]} the models that have a cover */
function layOut() {
  const { plan, ground, review } = draft;
  const chosen = plan.find(floor.chosen)?.levels ?? [];
  const level = (floor.level = levelOf(plan.levels, chosen.length && !chosen.includes(floor.level) ? { level: chosen[0] } : floor));
  const covers = review.covers?.filter((cover) => cover.level === level) ?? [];
  const cover = covers.find((cover) => cover.model === model) ?? covers[0];
  model = cover?.model ?? model;
  if (floor.plan !== plan || floor.ground?.cover !== cover?.grid || laid.ground !== ground || laid.level !== level) {
    const { site, doors, lifts } = storey(ground, level);
    /** What a building file has, unless the draft has its own of that name. @template {{name: string}} T @param {T[]} drawn @param {Thing[]} own */
    const beside = (drawn, own) => drawn.filter(({ name }) => !own.some((thing) => thing.name === name));
    const regions = [...beside(site.regions ?? [], plan.regions), ...on(plan.regions, level).map(({ outline }) => outline)];
    floor.lay(new Ground({ ...site, regions, walls: on(plan.walls, level).map(({ outline }) => outline.bounds) }, cover?.grid));
    floor.fixtures = {
      doors: [...beside(doors, plan.doors), ...on(plan.doors, level).map(({ name, shape: { line = [] } }) => ({ name, from: line.slice(0, 2), to: line.slice(2) }))],
      lifts: [...beside(lifts, plan.lifts), ...on(plan.lifts, level).map(({ name, shape, levels }) => ({ name, cabin: shape, levels }))],
    };
    laid = { ground, level };
  }
  [floor.plan, floor.findings] = [plan, review.findings ?? []];
  floor.redraw();
  return covers.map((cover) => cover.model);
}

function render() {
  const { sheet, plan } = draft;
  patch(byId("banner"), banner(trouble.text, trouble.conflict));
  if (!sheet) return;
  const [models, news] = [layOut(), line.news];
  const hint = news?.text ?? floor.tool.hint;
  document.title = `${sheet.unsaved ? "• " : ""}${sheet.name} · hedge edit`;
  patch(byId("summary"), summary(draft, sheet));
  patch(byId("commands"), commands(sheet));
  patch(byId("toolbar"), toolbar(floor, models, model));
  patch(byId("legend"), legend(models.length ? model : ""));
  patch(byId("hint"), [hint && h("p", { class: news?.bad && "bad" }, hint)]);
  patch(byId("list"), thingList(plan, floor.chosen, search.value, floor.level));
  patch(byId("levels"), levelSwitch(plan.levels, floor.level, plan.robots.map(({ levels: [level] }) => ({ level }))));
  patch(byId("details"), details(draft, plan.find(floor.chosen) ?? plan.find(renamed.get(floor.chosen) ?? "")));
}

watchInput((action, value = "", fields) => {
  actions[action](value, fields);
  render();
}, KEYS);
document.addEventListener("change", ({ target }) => {
  const input = /** @type {HTMLInputElement} */ (target);
  if (input.closest("#settings")) changeSetting(input);
  if (input.id === "snap") floor.step = Number(input.value);
  if (input.id === "model") model = input.value;
  if (input.closest("#toolbar")) render();
});
byId("recipe").addEventListener("input", ({ currentTarget }) =>
  patch(byId("recipe"), ruleForm(draft.plan, answersIn(new FormData(/** @type {HTMLFormElement} */ (currentTarget))))));
search.addEventListener("input", render);
takeToken();
open();
