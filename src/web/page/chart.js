// A bar chart of a result, as a PNG or SVG file for a report or a slide.

import { button, element, figure, opener, saveFile, shape, textWidth } from "./dom.js";

/** @typedef {{ label: string, value: number, group?: string }} Bar */
/**
 * @typedef {object} Chart
 * @property {string} measure What the lengths of the bars stand for.
 * @property {Bar[]} bars Those of one group stand together.
 * @property {number} decimals
 */
/** @typedef {{ text: string, x: number, y: number, font: string, colour: string, isFlushRight?: boolean }} Label */
/** @typedef {{ x: number, y: number, width: number, height: number, fill: string }} Box */
/** @typedef {{ height: number, boxes: Box[], labels: Label[] }} Drawing */

const WIDTH = 860;
const MARGIN = 24;
const ROW_HEIGHT = 26;
const WIDEST_LABEL = 340;
const ROOM_FOR_FIGURE = 90;
/** Pixels of a PNG file to each unit, so that it prints well. */
const RESOLUTION = 2;
const FAMILY = "Arial, 'Liberation Sans', sans-serif";
const FONTS = {
  title: `bold 18px ${FAMILY}`,
  group: `bold 14px ${FAMILY}`,
  plain: `14px ${FAMILY}`,
};
const COLOURS = { ink: "#1b2026", faint: "#5a636e", bar: "#3583b5" };

/**
 * A button that shows the chart in `holder`, with a button for each kind of file.
 * @param {HTMLElement} holder @param {string} fileName Without its ending.
 * @param {string[]} titles A heading, and the lines under it. @param {Chart} chart
 */
export function chartOpener(holder, fileName, titles, chart) {
  return opener("show-chart", "Chart", holder, () => {
    const drawing = layOut(titles, chart);
    const picture = asSvg(drawing, titles[0]);
    const saveSvg = () =>
      saveFile(
        `${fileName}.svg`,
        new Blob([new XMLSerializer().serializeToString(picture)], { type: "image/svg+xml" }),
      );
    const savePng = () =>
      asCanvas(drawing).toBlob((png) => png && saveFile(`${fileName}.png`, png));
    return element(
      "div",
      { class: "panel picture" },
      element(
        "div",
        { class: "controls" },
        button("Save as PNG", savePng),
        button("Save as SVG", saveSvg),
      ),
      picture,
    );
  });
}

/** @param {string} text @param {string} font @param {number} width */
function shortened(text, font, width) {
  if (textWidth(text, font) <= width) return text;
  const characters = [...text].slice(0, width);
  while (characters.length > 0 && textWidth(`${characters.join("")}…`, font) > width)
    characters.pop();
  return `${characters.join("")}…`;
}

/** @param {string[]} titles @param {Chart} chart @returns {Drawing} */
function layOut([title, subtitle, ...remarks], { measure, bars, decimals }) {
  const names = bars.map(({ label }) => shortened(label, FONTS.plain, WIDEST_LABEL));
  const start = MARGIN + Math.max(...names.map((name) => textWidth(name, FONTS.plain))) + 10;
  const values = bars.map(({ value }) => value);
  const [least, greatest] = [Math.min(0, ...values), Math.max(0, ...values)];
  const scale = (WIDTH - MARGIN - ROOM_FOR_FIGURE - start) / (greatest - least || 1);
  // Negative bars run to the left of this.
  const zero = start - least * scale;
  /** @type {Label[]} */
  const labels = [];
  /** @type {Box[]} */
  const boxes = [];
  let y = MARGIN - 10;
  /** @param {string} text @param {string} font */
  const addLine = (text, font, colour = COLOURS.ink) => {
    y += ROW_HEIGHT;
    labels.push({ text: shortened(text, font, WIDTH - 2 * MARGIN), x: MARGIN, y, font, colour });
  };
  addLine(title, FONTS.title);
  addLine(`${measure}. ${subtitle}`, FONTS.plain, COLOURS.faint);
  for (const remark of remarks) addLine(remark, FONTS.plain, COLOURS.faint);
  y += 8;
  bars.forEach(({ value, group }, at) => {
    if (group !== undefined && group !== bars[at - 1]?.group) addLine(group, FONTS.group);
    y += ROW_HEIGHT;
    const width = Math.abs(value) * scale;
    const style = { y, font: FONTS.plain, colour: COLOURS.ink };
    boxes.push({
      x: value < 0 ? zero - width : zero,
      y: y - 14,
      width,
      height: 18,
      fill: COLOURS.bar,
    });
    if (least < 0)
      boxes.push({ x: zero, y: y - 18, width: 1, height: ROW_HEIGHT, fill: COLOURS.faint });
    labels.push(
      { ...style, text: names[at], x: start - 10, isFlushRight: true },
      { ...style, text: figure(value, decimals), x: zero + Math.max(value, 0) * scale + 6 },
    );
  });
  const height = y + MARGIN;
  return {
    height,
    labels,
    boxes: [{ x: 0, y: 0, width: WIDTH, height, fill: "#ffffff" }, ...boxes],
  };
}

/** @param {Drawing} drawing @param {string} title */
function asSvg({ height, boxes, labels }, title) {
  /** @param {Label} label */
  const text = ({ text: content, x, y, font, colour, isFlushRight }) => {
    const [, weight = "normal", size] = /^(?:(bold) )?(\d+)/.exec(font) ?? [];
    const type = { "font-family": FAMILY, "font-size": size, "font-weight": weight };
    return shape(
      "text",
      { x, y, fill: colour, "text-anchor": isFlushRight && "end", ...type },
      content,
    );
  };
  return shape(
    "svg",
    { width: WIDTH, height, viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": title },
    ...boxes.map((box) => shape("rect", box)),
    ...labels.map(text),
  );
}

/** @param {Drawing} drawing */
function asCanvas({ height, boxes, labels }) {
  const canvas = element("canvas", { width: WIDTH * RESOLUTION, height: height * RESOLUTION });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(RESOLUTION, RESOLUTION);
  for (const box of boxes) {
    pen.fillStyle = box.fill;
    pen.fillRect(box.x, box.y, box.width, box.height);
  }
  for (const { text, x, y, font, colour, isFlushRight } of labels) {
    Object.assign(pen, { font, fillStyle: colour, textAlign: isFlushRight ? "right" : "left" });
    pen.fillText(text, x, y);
  }
  return canvas;
}
