// Builds elements. A string is only ever a text node, so nothing from a corpus can be markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: Event) => void)>} Attributes */

/**
 * A function among the attributes listens for the event of that name.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {(Child | Child[])[]} children
 */
export function element(tag, attributes = {}, ...children) {
  return furnished(document.createElement(tag), attributes, children);
}

/** Like `element`, for SVG. @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export function shape(tag, attributes, ...children) {
  return furnished(
    document.createElementNS("http://www.w3.org/2000/svg", tag),
    attributes,
    children,
  );
}

/**
 * @template {HTMLElement | SVGElement} Made
 * @param {Made} made @param {Attributes} attributes @param {(Child | Child[])[]} children
 */
function furnished(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name, value);
    else if (value === undefined || value === false) continue;
    // The content policy forbids `style` attributes, but not the style object.
    else if (name.startsWith("--")) made.style.setProperty(name, String(value));
    else made.setAttribute(name, value === true ? "" : String(value));
  }
  fill(made, ...children);
  return made;
}

/** @param {Element} parent @param {(Child | Child[])[]} children */
export function fill(parent, ...children) {
  parent.replaceChildren();
  for (const child of children.flat()) if (child) parent.append(child);
}

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {CanvasRenderingContext2D | null} */
let ruler = null;

/** In pixels. @param {string} text @param {string} font */
export function textWidth(text, font) {
  ruler ??= element("canvas").getContext("2d");
  if (!ruler) return 0;
  ruler.font = font;
  return Math.ceil(ruler.measureText(text).width);
}

/** @param {number} value */
export function figure(value, decimals = 0) {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value.toLocaleString("en-GB", { ...digits, signDisplay: "negative" });
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string[]} headings Outermost first. */
export function headingPath(headings) {
  const parts = headings.flatMap((heading, at) => [at > 0 && " › ", element("bdi", {}, heading)]);
  return element("span", { class: "path" }, parts);
}

/** @param {string} label @param {() => unknown} click @param {Attributes} [attributes] */
export function button(label, click, attributes = {}) {
  return element("button", { type: "button", click: () => click(), ...attributes }, label);
}

/**
 * A button that opens a panel in `holder`, in place of any other there. Escape closes it.
 * @param {string} id @param {string} label @param {HTMLElement} holder @param {() => HTMLElement} make
 */
export function opener(id, label, holder, make) {
  /** @param {boolean} isOpen */
  const show = (isOpen) => {
    document.getElementById(holder.dataset.opener ?? "")?.setAttribute("aria-expanded", "false");
    holder.dataset.opener = id;
    own.setAttribute("aria-expanded", String(isOpen));
    const panel = isOpen && make();
    fill(holder, panel);
    if (panel) panel.addEventListener("keydown", ({ key }) => key === "Escape" && show(false));
    const first = holder.querySelector("select, input, button, a");
    (first instanceof HTMLElement ? first : own).focus();
  };
  const own = button(label, () => show(own.getAttribute("aria-expanded") !== "true"), {
    id,
    class: "quiet",
    "aria-expanded": "false",
  });
  return own;
}

/** @param {Child} text */
export function invitation(text) {
  return element("p", { class: "sheet empty" }, text);
}

/** Tells a screen reader. @param {string} text */
export function announce(text) {
  byId("status").textContent = text;
}

/** Hands the browser a file to save. @param {string} name @param {Blob} content */
export function saveFile(name, content) {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
