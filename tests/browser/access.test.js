// Every view, for a narrow screen, a screen reader and the keyboard alone.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import axe from "axe-core";

import {
  addCategory,
  browse,
  hitCount,
  moving,
  numberIn,
  pathOf,
  press,
  settled,
  sum,
  textsOf,
} from "./reader.js";
import { serve } from "./served.js";

/** @typedef {import("playwright-core").Page} Page */

const { visit, open } = await browse(
  await serve(["../../data-sample/bnc", "../../data-sample/tei", "right-to-left.xml"].map(pathOf), {
    treebank: [pathOf("treebank.conllu")],
  }),
);

const VIEWS = [
  "",
  "query=tea&sort=left&sample=12&columns=genre,speaker.sex",
  'query="Passenger"',
  "query=tea&context=s&tags=true",
  'query=tea&around=5,5&match=[word="cup"]',
  "query=_AJ0 _NN1&view=frequency&by=first.word,last.word",
  "query=the&view=collocates",
  "query=the&view=distribution",
  "query=the&view=distribution&by=speaker.sex,speaker.age_group",
  "query=the&view=dispersion",
  "query=the _NN1&view=compare&against-query=a _NN1&by=last.word",
  "query=tea&view=compare&against-query=storm",
  "query=the&view=headings",
  "query=the&view=code",
  "view=sketch&headword=light&min-count=1",
  "view=difference&headword=storm&against-word=tea&min-count=1",
  "view=thesaurus&headword=storm",
  "view=sections&words=storm",
  "view=words",
  "view=counts&queries=tea%0Astorm&by=mode",
  "view=profile",
  "view=keywords&where=type=NEWS",
  "view=texts",
  "view=text&text=CON",
  "view=text&text=sea",
  "view=speakers",
  "view=tags",
  "view=about",
];

/**
 * Calls `check` in each view, with each panel open, and with a study.
 * @param {Page} page @param {(name: string) => Promise<void>} check
 */
async function everywhere(page, check) {
  for (const view of VIEWS) {
    await open(page, `?${view}`);
    assert.deepEqual(await textsOf(page, "main .error"), [], view);
    await check(view);
  }
  await open(page, "?query=tea&where=type=NEWS");
  await page.locator(".source").first().click();
  await page.locator(".detail .prose").waitFor();
  await page.getByText(/^Read as/).waitFor();
  for (const panels of [
    ["Command", "+ Filter"],
    ["History", "+ Sample"],
    ["Help", "+ Word nearby"],
  ]) {
    for (const panel of panels) await press(page, panel);
    await check(panels.join());
  }
  await open(page, "?query=tea&view=distribution&where=mode=written");
  await press(page, "Subcorpora");
  await page.keyboard.type("Writing\n");
  await page.locator(".filters strong").waitFor();
  await settled(page);
  for (const panel of ["Subcorpora", "Chart"]) await press(page, panel);
  await check("a chart and the subcorpora");
  await open(page, '?corpus=treebank&query=[] -obj-> "boat"');
  await page.locator(".source").first().click();
  await page.locator(".tree").waitFor();
  await check("a tree");
  await open(page, "?query=tea&view=code");
  await moving(page, () => press(page, /^Code these/));
  await addCategory(page, "sense", "drink, meal");
  await page.keyboard.type("12x");
  await press(page, "sense");
  await check("a study");
  await page.getByText("Saved in this browser").waitFor();
  await open(page, "?view=studies");
  await check("the studies");
}

for (const [width, colorScheme] of /** @type {const} */ ([
  [390, "dark"],
  [1440, "light"],
])) {
  visit(
    `at ${width} px, ${colorScheme}, nothing is cut off and axe finds no serious fault`,
    "",
    async (page) => {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      await everywhere(page, async (name) => {
        const outside = await page.evaluate(() =>
          [...document.querySelectorAll("body *")]
            // A table or a tree scrolls, and on a wide screen a line's context fades out.
            .filter(
              (part) =>
                !part.closest(
                  `table, .tree svg, #skip, .source *${innerWidth > 800 ? ", .left, .right" : ""}`,
                ),
            )
            .filter(
              (part) =>
                part.getBoundingClientRect().right > innerWidth ||
                part.getBoundingClientRect().left < 0,
            )
            .map((part) => `${part.tagName}.${part.className}`),
        );
        assert.deepEqual(outside, [], name);
        await page.evaluate(axe.source);
        /** @type {axe.AxeResults} */
        const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
        const serious = violations.filter(
          ({ impact }) => impact === "serious" || impact === "critical",
        );
        assert.deepEqual(
          serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          [],
          name,
        );
      });
    },
  );
}

visit("Tab reaches every control of every view, and shows where it is", "", async (page) => {
  await everywhere(page, async (name) => {
    const controls = await page.evaluate(() => {
      const all = [
        ...document.querySelectorAll("a[href], button:enabled, input, select, textarea, summary"),
      ];
      // The arrows move among a study's lines.
      const shown = all.filter(
        (control) => control.checkVisibility() && !control.matches(".coded .source"),
      );
      shown.forEach((control) => {
        control.setAttribute("data-unreached", "");
        control.addEventListener(
          "focus",
          () =>
            getComputedStyle(control).outlineStyle === "none" ||
            control.removeAttribute("data-unreached"),
        );
      });
      document.getElementById("skip")?.focus();
      return shown.length + document.querySelectorAll("[tabindex='0'], aside").length;
    });
    await page.keyboard.press("Tab");
    await page.keyboard.press("Shift+Tab");
    for (let presses = 0; presses < controls; presses++) await page.keyboard.press("Tab");
    assert.deepEqual(await textsOf(page, "[data-unreached]"), [], name);
  });
});

/** Presses Tab until the control with this text or label has the focus. @param {Page} page @param {string} name */
async function reach(page, name) {
  const focusedName = () =>
    page.evaluate(() => {
      const focused = document.activeElement;
      return (focused instanceof HTMLSelectElement ? focused.labels[0] : focused)?.textContent;
    });
  for (let presses = 0; (await focusedName())?.trim() !== name; presses++) {
    assert.ok(presses < 60, `Tab does not reach ${name}`);
    await page.keyboard.press("Tab");
  }
}

/** @param {Page} page @param {string} name */
async function use(page, name) {
  await reach(page, name);
  await page.keyboard.press("Enter");
  await settled(page);
}

/** @param {Page} page @param {string} query @param {number} size */
async function typeSample(page, query, size) {
  await moving(page, () => page.keyboard.type(`${query}\n`));
  await use(page, "+ Sample");
  await page.keyboard.press("Control+a");
  await moving(page, () => page.keyboard.type(`${size}\n`));
}

visit("a whole study needs only the keyboard", "", async (page) => {
  await typeSample(page, "{light}", 6);
  await use(page, "Code");
  await moving(page, () => use(page, "Code these 6 hits"));
  await use(page, "+ Category");
  await page.keyboard.type("sense");
  await page.keyboard.press("Tab");
  await page.keyboard.type("literal, figurative\n121x12");
  await page.getByText("Saved in this browser").waitFor();
  await page.reload();
  await settled(page);
  await use(page, "Distribution");
  await reach(page, "And");
  await page.keyboard.press("Space");
  await moving(page, () => page.keyboard.type("Text type\n"));
  assert.equal(sum((await textsOf(page, ".crossed td a")).map(numberIn)), 5);
  const [file] = await Promise.all([page.waitForEvent("download"), use(page, "CSV")]);
  assert.match(readFileSync(await file.path(), "utf8"), /^\uFEFFsense,type,/);
});

visit("a search, a sample and a table need only the keyboard", "", async (page) => {
  await typeSample(page, "_NN1", 40);
  assert.equal(await hitCount(page), 40);
  await use(page, "Frequency");
  await use(page, "Word");
  assert.deepEqual(await textsOf(page, ":focus"), ["Word"]);
  const [first] = await textsOf(page, "tbody a");
  await use(page, first);
  assert.equal((await textsOf(page, ".match"))[0].toLowerCase(), first);
});
