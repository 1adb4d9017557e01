// The query's tokens as buttons. A click picks one as a slot to count by.

import { button, element } from "./dom.js";
import { attributeName } from "./labels.js";

/** @typedef {{ slot: string, cql: string }} Slot */

const NAMES = new Map(
  Object.entries({ first: "the first token", last: "the last token", target: "the target" }),
);

/** The slot and the attribute of an item of `by`, if it has both. @param {string} item @param {Slot[]} slots */
export function slotOf(item, slots) {
  const [, slot, attribute] = /^([^.]+)\.(.+)$/.exec(item) ?? [];
  const isSlot =
    NAMES.has(slot) || /^[LR][1-9]$/.test(slot) || slots.some((known) => known.slot === slot);
  return isSlot ? { slot, attribute } : undefined;
}

/** @param {string} slot @param {Slot[]} slots */
export function slotName(slot, slots) {
  const [, side, distance] = /^([LR])([1-9])$/.exec(slot) ?? [];
  if (side) return `${distance} ${side === "L" ? "left" : "right"}`;
  return (
    slots.find((known) => known.slot === slot)?.cql.replace(/"%c(?=[\] )])/g, '"') ??
    NAMES.get(slot) ??
    slot.replace(/^t(\d+)$/, "token $1")
  );
}

/** @param {{ slot: string, attribute: string }} item @param {Slot[]} slots */
export function slotHeading({ slot, attribute }, slots) {
  return `${attributeName(attribute)} ${/^[LR]\d$/.test(slot) ? "at" : "of"} ${slotName(slot, slots)}`;
}

/**
 * @param {string} label @param {Slot[]} slots @param {string[]} chosen
 * @param {(chosen: string[]) => void} choose Is given the slots in the query's order.
 * @param {{ most?: number, hasNeighbours?: boolean }} [options]
 */
export function slotPicker(
  label,
  slots,
  chosen,
  choose,
  { most = Infinity, hasNeighbours = true } = {},
) {
  const own = slots.map(({ slot }) => slot);
  const offered = hasNeighbours ? ["L1", ...own, "R1"] : own;
  const all = [...new Set([...offered, ...chosen])];
  /** @param {string} slot */
  const toggle = (slot) => {
    const others = chosen.filter((other) => other !== slot);
    const next = chosen.includes(slot) ? others : [...others, slot].slice(-most);
    choose(all.filter((other) => next.includes(other)));
  };
  return element(
    "div",
    { class: "slots", role: "group", "aria-label": label },
    element("span", { class: "label" }, label),
    all.map((slot) =>
      button(slotName(slot, slots), () => toggle(slot), {
        id: `slot-${slot}`,
        class: own.includes(slot) ? "own" : "neighbour",
        "aria-pressed": String(chosen.includes(slot)),
      }),
    ),
  );
}
