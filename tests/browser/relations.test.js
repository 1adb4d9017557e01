// Word sketches, the thesaurus, arrows and a treebank's trees.

import assert from "node:assert/strict";

import {
  browse,
  column,
  enter,
  figuresUnder,
  follow,
  hitCount,
  moving,
  numberIn,
  openFirstRow,
  pathOf,
  press,
  search,
  textsOf,
} from "./reader.js";
import { serve } from "./served.js";

const { server, visit, open } = await browse(
  await serve([pathOf("../../data-sample/bnc")], {
    treebank: [pathOf("treebank.conllu")],
    untagged: [pathOf("../../data-sample/tei/p5-plain.xml")],
  }),
);

/** @param {string[]} words @returns {Record<string, any>[]} */
const rowsOf = (...words) => JSON.parse(server.run(...words, "--format=json"));

visit(
  "a sketch has a column for each relation, and a collocate opens its lines",
  "",
  async (page) => {
    await follow(page, "Word sketch");
    await search(page, "light");
    await enter(page, "Seen at least", "1");
    await follow(page, /^verb/);
    const rows = rowsOf("sketch", "light", "--pos=VERB", "--min-count=1", "--per-relation=10");
    const relations = [...new Set(rows.map(({ relation }) => relation))];
    assert.ok(relations.length > 1);
    assert.deepEqual(await textsOf(page, ".sketch h2 small"), relations);
    assert.ok((await textsOf(page, ".sketch h2 bdi")).includes("Objects of light"));
    assert.deepEqual(
      await figuresUnder(page, "logDice"),
      rows.map(({ log_dice }) => Number(log_dice.toFixed(2))),
    );
    await openFirstRow(page);
  },
);

visit("each count of a sketch difference opens its own side's lines", "", async (page) => {
  for (const [other, word] of [
    ["against-word=tea", /tea/i],
    ["where=type=NEWS&against=type=FICTION", /storm/i],
  ]) {
    await open(page, `?view=difference&headword=storm&min-count=1&${other}`);
    const second = page.locator(".sketch tr.second td:last-child a").first();
    const count = numberIn(await second.innerText());
    await moving(page, () => second.click());
    assert.equal(await hitCount(page), count);
    assert.match(await page.locator(".match").first().innerText(), new RegExp(word));
  }
  assert.deepEqual(await textsOf(page, ".chip span"), ["Text type is Fiction and verse"]);
});

visit(
  "the thesaurus leads to lines and to a difference",
  "?view=sketch&headword=storm",
  async (page) => {
    await follow(page, "Thesaurus");
    const words = rowsOf("thesaurus", "storm", "--limit=50").map(({ word }) => word);
    assert.deepEqual(await column(page, "Headword"), words);
    const address = page.url();
    await follow(page, words[0]);
    assert.ok((await hitCount(page)) > 0);
    await page.goto(address);
    await follow(page, `Compare with ${words[0]}`);
    assert.equal(await page.getByLabel("With the headword").inputValue(), words[0]);
  },
);

visit("a corpus with no relations offers no sketch", "?corpus=untagged", async (page) => {
  assert.ok(!(await textsOf(page, "#areas a")).includes("Word sketch"));
});

visit(
  "an arrow marks its two tokens, in the line and in the tree",
  "?corpus=treebank",
  async (page) => {
    await search(page, '[hw="take"] -obj-> [hw="boat"]');
    assert.deepEqual(await textsOf(page, ".match"), ["took the last boat", "takes a small boat"]);
    assert.deepEqual(await textsOf(page, ".match mark"), ["took", "boat", "takes", "boat"]);
    await press(page, /^A Letter Home/);
    const tree = page.getByRole("group", { name: "Dependency tree" }).getByRole("img");
    assert.match(
      (await tree.getAttribute("aria-label")) ?? "",
      /^The is det of pilot; .* boat is obj of took/,
    );
    assert.deepEqual(await textsOf(page, ".detail mark"), ["took", "boat"]);
    assert.deepEqual(await textsOf(page, ".tree g.marked text"), ["took", "root", "boat", "obj"]);
    assert.equal(await page.locator(".tree path").count(), 7);
    assert.equal(await page.locator(".tree path.marked").count(), 1);
  },
);

visit(
  "a line shows a title, or else the part of an id that differs",
  "?corpus=treebank&query=boat",
  async (page) => {
    assert.deepEqual(await textsOf(page, ".source"), ["A Letter Home 1", "diary_olaf 1"]);
  },
);

visit("a word list takes the corpus's own tags", "?corpus=treebank&view=words", async (page) => {
  await enter(page, "Tag", "jj*");
  assert.deepEqual(await column(page, "Word"), ["last", "old", "small"]);
  await enter(page, "Words matching", "*l?");
  assert.deepEqual(await column(page, "Word"), ["old", "small"]);
  await openFirstRow(page);
});
