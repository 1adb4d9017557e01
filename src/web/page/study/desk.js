// Where a study's lines are dropped and coded: a page of them, under the keys that do it.

import { announce, button, counted, element, figure, fill, opener, saveFile } from "../dom.js";
import { errorNotice } from "../query-box.js";
import { USUAL_ROWS, summary } from "../results.js";
import { changed, currentState, go } from "../state.js";
import { categoryForm } from "./categories.js";
import { codeOf, hasKeys, isCoded, isKept, perform, tally, travel } from "./model.js";
import { changeStudy, isStored } from "./store.js";
import { savedTable } from "./table.js";

/** @typedef {import("./model.js").Study} Study */
/** @typedef {import("./model.js").Line} Line */
/** @typedef {import("./model.js").Category} Category */

const SAVED = "Saved in this browser";
const NOT_SAVED = "Not saved: use “Save all lines”";

/** Keys that are typed while the next page is on its way, and that are meant for its lines. */
/** @type {KeyboardEvent[] | undefined} */
let typedAhead;
addEventListener(
  "keydown",
  (event) => event.target instanceof HTMLInputElement || typedAhead?.push(event),
  true,
);
for (const kind of ["click", "popstate", "submit"])
  addEventListener(kind, () => (typedAhead = undefined), true);

export class Desk {
  #study;
  #info;
  #list;
  #first;
  #place;
  #head = element("div", { class: "summary" });
  #legend = element("div", { class: "legend" });
  #holder = element("div", { class: "panel-holder" });
  #saving = element("small", { id: "saving" });
  #changesUnderWay = 0;
  #failure = element("div");

  /**
   * @param {Study} study @param {import("../api.js").Info} info
   * @param {HTMLOListElement} list The lines from `first` on. @param {number} first
   */
  constructor(study, info, list, first) {
    this.#study = study;
    this.#info = info;
    this.#list = list;
    this.#first = first;
    this.#place = this.#item(study.place) ? study.place : first;
    fill(this.#saving, isStored(study.id) ? SAVED : NOT_SAVED);
    list.addEventListener(
      "keydown",
      (event) => (typedAhead || this.#press(event)) && event.preventDefault(),
    );
    [...list.children].forEach((item, at) => {
      item.querySelector(".line")?.append(element("span", { class: "codes" }));
      for (const kind of ["focusin", "pointerdown"])
        item.addEventListener(kind, () => this.#choose(first + at));
    });
    this.#draw();
  }

  parts() {
    const keys = element("div", { class: "keys" }, this.#legend, this.#holder, this.#failure);
    return [this.#head, keys, this.#list];
  }

  /** Puts the keyboard to work, once the parts are on the page. */
  begin() {
    const typed = typedAhead ?? [];
    typedAhead = undefined;
    if (document.activeElement?.closest(".controls")) return;
    this.#moveTo(this.#place);
    for (const event of typed) {
      if (typedAhead) /** @type {KeyboardEvent[]} */ (typedAhead).push(event);
      else this.#press(event);
    }
  }

  /** @param {number} place */
  #item(place) {
    return this.#list.children[place - this.#first];
  }

  /** @param {number} place */
  #choose(place) {
    this.#place = place;
    for (const item of this.#list.children) {
      const isCurrent = item === this.#item(place);
      item.classList.toggle("current", isCurrent);
      // Tab leaves the list, and the arrows move in it.
      item.querySelector(".source")?.setAttribute("tabindex", isCurrent ? "0" : "-1");
    }
  }

  /** @param {number} place */
  #moveTo(place) {
    if (!this.#study.lines[place]) return;
    const source = this.#item(place)?.querySelector(".source");
    if (source instanceof HTMLElement) {
      this.#choose(place);
      source.focus({ preventScroll: true });
      source.closest("li")?.scrollIntoView({ block: "nearest" });
      return;
    }
    typedAhead = [];

    this.#change((study) => (study.place = place));
    go(changed(currentState(), { offset: place - (place % USUAL_ROWS), line: null }));
  }

  /** Shows a change at once, and stores it. @param {(study: Study) => void} change */
  #change(change) {
    change(this.#study);
    this.#draw();
    this.#changesUnderWay++;
    fill(this.#saving, "Saving…");
    changeStudy(this.#study.id, change).then(
      (stored) => {
        if (--this.#changesUnderWay > 0) return;
        fill(this.#saving, SAVED);
        fill(this.#failure);
        // It has what another tab did meanwhile.
        this.#study = stored;
        this.#drawLines();
      },
      (error) => {
        this.#changesUnderWay--;
        fill(this.#saving, NOT_SAVED);
        fill(this.#failure, errorNotice(error));
      },
    );
  }

  /** @param {string} what @param {(line: Line) => Partial<Line>} change */
  #changeLine(what, change) {
    const place = this.#place;
    const label = `line ${figure(place + 1)}: ${what}`;
    this.#change((study) => {
      const line = study.lines[place];
      perform(study, { what: label, lines: [[place, { ...line, ...change(line) }]] });
    });
    announce(label);
  }

  /** The same code again takes it off. @param {Category} category @param {import("./model.js").Code} code */
  #code(category, code) {
    const line = () => this.#study.lines[this.#place];
    const id = line().codes[category.id] === code.id ? undefined : code.id;
    const what = id ? code.name : `not ${code.name}`;
    this.#changeLine(what, ({ codes }) => ({ codes: { ...codes, [category.id]: id } }));
    this.#moveTo(this.#place);
    if (isCoded(line(), this.#study)) this.#moveTo(this.#place + 1);
  }

  #drop() {
    const isDropped = !this.#study.lines[this.#place].isDropped;
    this.#changeLine(isDropped ? "dropped" : "kept", () => ({ isDropped }));
    this.#moveTo(this.#place);
    if (isDropped) this.#moveTo(this.#place + 1);
  }

  /** @param {"undo" | "redo"} direction */
  #travel(direction) {
    const edit = this.#study[direction].at(-1);
    if (!edit) return;
    this.#change((study) => travel(study, direction));
    announce(`${direction === "undo" ? "Undone" : "Redone"}: ${edit.what}`);
    if (edit.fingerprint === undefined) this.#moveTo(edit.lines?.[0][0] ?? this.#place);
    else go(currentState());
  }

  /** Returns whether the key is one of the desk's. @param {KeyboardEvent} event */
  #press({ key, ctrlKey, metaKey, altKey, shiftKey }) {
    const letter = key.toLowerCase();
    const isCommand = ctrlKey || metaKey;
    if (altKey) return false;
    if (isCommand ? letter === "z" : letter === "u") this.#travel(shiftKey ? "redo" : "undo");
    else if (isCommand && letter === "y") this.#travel("redo");
    else if (isCommand) return false;
    else if (key === "ArrowDown" || letter === "j") this.#moveTo(this.#place + 1);
    else if (key === "ArrowUp" || letter === "k") this.#moveTo(this.#place - 1);
    else if (key === "Delete" || letter === "x") this.#drop();
    else {
      const hasKey = (/** @type {{ key: string }} */ code) => code.key === letter;
      const category = this.#study.categories.find(({ codes }) => codes.some(hasKey));
      const code = category?.codes.find(hasKey);
      if (!category || !code) return false;
      this.#code(category, code);
    }
    return true;
  }

  #draw() {
    const focused = document.activeElement?.id;
    this.#drawHead();
    this.#drawLegend();
    this.#drawLines();
    if (focused) document.getElementById(focused)?.focus();
  }

  #drawHead() {
    const study = this.#study;
    const { kept, coded, dropped, lost, lostCoded } = tally(study);
    const uncoded = study.lines.findIndex((line) => isKept(line) && !isCoded(line, study));
    /** @param {string} label @param {boolean} hasAll @param {string} title */
    const save = (label, hasAll, title) => {
      const name = `${study.name.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "") || "hits"}${hasAll ? "-all" : ""}.csv`;
      return button(label, () => saveFile(name, savedTable(this.#study, hasAll)), {
        class: "quiet",
        title,
      });
    };
    fill(
      this.#head,
      summary(
        `${figure(kept)} of ${counted(study.lines.length, "hit")} kept, ${figure(coded)} of them coded; ${figure(dropped)} dropped` +
          (lost > 0 ? `; ${figure(lost)} not found, ${figure(lostCoded)} of them coded` : ""),
      ),
      element(
        "div",
        { class: "actions" },
        this.#saving,
        coded > 0 &&
          uncoded >= 0 &&
          button("First uncoded", () => this.#moveTo(uncoded), { class: "quiet" }),
        save("Save table", false, "The kept hits with their codes, as --hits reads them"),
        save(
          "Save all lines",
          true,
          "With the lines that are dropped or not found, to load here again",
        ),
      ),
    );
  }

  #drawLegend() {
    /** @param {string} key @param {string} label @param {() => void} act */
    const keyed = (key, label, act, isPossible = true) => {
      const made = button(label, act, {
        "aria-keyshortcuts": key || undefined,
        disabled: !isPossible,
      });
      if (key) made.prepend(element("kbd", { "aria-hidden": "true" }, key));
      return made;
    };
    /** @param {string} what @param {(study: Study) => Category[]} categories */
    const save = (what, categories) => {
      fill(this.#holder);
      this.#change((study) => perform(study, { what, categories: categories(study) }));
      this.#moveTo(this.#place);
    };
    /** @param {string} label @param {Category} [old] */
    const form = (label, old) =>
      opener(`category-${old?.id ?? "new"}`, label, this.#holder, () =>
        categoryForm(this.#study, this.#info, save, old),
      );
    const { categories, undo, redo } = this.#study;
    fill(
      this.#legend,
      categories.map((category) =>
        element(
          "div",
          { role: "group", "aria-label": category.name },
          form(category.name.replaceAll("_", " "), category),
          hasKeys(category)
            ? category.codes.map((code) =>
                keyed(code.key, code.name, () => this.#code(category, code)),
              )
            : this.#codeMenu(category),
        ),
      ),
      element("div", {}, form("+ Category")),
      element(
        "div",
        { class: "general" },
        keyed("x", "Drop", () => this.#drop()),
        keyed("u", "Undo", () => this.#travel("undo"), undo.length > 0),
        keyed("Shift+U", "Redo", () => this.#travel("redo"), redo.length > 0),
      ),
    );
  }

  /** @param {Category} category */
  #codeMenu(category) {
    const list = element(
      "select",
      { "aria-label": `A code of ${category.name}` },
      category.codes.map(({ name }) => element("option", {}, name)),
    );
    const give = () => this.#code(category, category.codes[list.selectedIndex]);
    return category.codes.length > 0 && [list, button("Give", give)];
  }

  #drawLines() {
    [...this.#list.children].forEach((item, at) => {
      const line = this.#study.lines[this.#first + at];
      const names = this.#study.categories.map((category) => codeOf(line, category)?.name);
      item.classList.toggle("dropped", !isKept(line));
      const labels = [line.isLost && "not found", line.isDropped && "dropped", ...names];
      item
        .querySelector(".codes")
        ?.replaceChildren(...labels.flatMap((label) => (label ? [element("bdi", {}, label)] : [])));
    });
    this.#choose(this.#place);
  }
}
