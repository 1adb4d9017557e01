// Dropping and coding hits, from the search to the saved table.

import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";

import {
  addCategory,
  choose,
  column,
  download,
  figuresUnder,
  follow,
  hitCount,
  moving,
  numberIn,
  openFirstRow,
  press,
  sample,
  search,
  settled,
  site,
  sum,
  textsOf,
} from "./reader.js";

/** @typedef {import("playwright-core").Page} Page */

const corpus = mkdtempSync(join(tmpdir(), "bncx-corpus-"));
after(() => rmSync(corpus, { recursive: true }));
cpSync(new URL("../../data-sample/bnc", import.meta.url), corpus, { recursive: true });
const { server, visit, open } = await site(corpus);

/** @param {Page} page */
async function begin(page, codes = "literal, figurative") {
  await follow(page, "Code");
  await moving(page, () => press(page, /^Code these/));
  await addCategory(page, "Sense", codes);
}

/** @param {Page} page @param {string} keys */
async function type(page, keys) {
  await page.keyboard.type(keys);
  await page.getByText("Saved in this browser").waitFor();
}

/** @param {Page} page */
async function reload(page) {
  await page.reload();
  await settled(page);
}

/** @param {Page} page */
const codes = (page) => textsOf(page, ".codes");

/** @param {Page} page @param {string} path */
async function load(page, path) {
  await follow(page, "Coding");
  await moving(page, () => page.getByLabel("Load a table").setInputFiles(path));
}

/** @param {string} table @returns {Record<string, number>} */
function countsIn(table) {
  /** @type {Record<string, any>[]} */
  const rows = JSON.parse(server.run("freq", "--hits", table, "--by=sense", "--format=json"));
  return Object.fromEntries(rows.map(({ sense, count }) => [sense, count]));
}

visit("a whole study: search, sample, code, reload, cross-tabulate, download", "", async (page) => {
  await search(page, "{light}");
  await sample(page, 10);
  await choose(page, "Sort on", "Right context");
  const sampled = await textsOf(page, ".wording");
  await begin(page);
  assert.deepEqual(await textsOf(page, ".wording"), sampled);
  await type(page, "112x21");
  await reload(page);
  await type(page, "j1x12");
  const coded = [
    "literal",
    "literal",
    "figurative",
    "dropped",
    "figurative",
    "literal",
    "literal",
    "dropped",
    "literal",
    "figurative",
  ];
  assert.deepEqual(await codes(page), coded);
  const saved = await download(page, "Save table");
  assert.deepEqual(countsIn(saved), { literal: 5, figurative: 3 });

  for (const tab of ["Frequency", "Collocates", "Dispersion", "Distribution"]) {
    await follow(page, tab);
    assert.equal(await hitCount(page), 8, tab);
  }
  assert.deepEqual(await column(page, "Sense"), ["figurative", "literal"]);
  await choose(page, "And", "Text type");
  const cells = (await textsOf(page, ".crossed tbody tr:last-child a")).map(numberIn);
  assert.equal(sum(cells), 5);
  const table = server.run("distribution", "--hits", saved, "--by=sense,type", "--format=csv");
  assert.equal(readFileSync(await download(page, "Download CSV"), "utf8"), `\uFEFF${table}`);

  await follow(page, "Concordance");
  const inCorpusOrder = await codes(page);
  await choose(page, "Sort on", "Right context");
  assert.deepEqual(
    await codes(page),
    coded.filter((code) => code !== "dropped"),
  );
  const workbook = await download(page, "Download Excel");
  assert.deepEqual(countsIn(workbook), { literal: 5, figurative: 3 });
  await load(page, workbook);
  assert.deepEqual(await codes(page), inCorpusOrder);
});

visit("undo and redo outlast a reload", "?query=storm", async (page) => {
  await begin(page);
  await type(page, "12x");
  await reload(page);
  await type(page, "uu");
  assert.deepEqual((await codes(page)).slice(0, 3), ["literal", "", ""]);
  await page.keyboard.press("Shift+U");
  await press(page, "sense");
  await press(page, "Remove");
  assert.equal((await codes(page)).join(""), "");
  await page.keyboard.press("Control+z");
  assert.deepEqual((await codes(page)).slice(0, 3), ["literal", "figurative", ""]);
});

visit("coding runs on over the end of a page, and loses no key", "?query=the", async (page) => {
  await begin(page);
  await page.keyboard.type(`${"1".repeat(50)}222`);
  await page.getByText("53 of them coded").waitFor();
  assert.deepEqual((await codes(page)).slice(0, 4), ["figurative", "figurative", "figurative", ""]);
  await press(page, "+ Filter");
  await page.getByRole("checkbox", { name: "figurative" }).check();
  await moving(page, () => press(page, "Apply"));
  await follow(page, "Concordance");
  assert.equal(await hitCount(page), 3);
  for (const leave of [() => follow(page, "Word lists"), () => search(page, "storm")]) {
    await leave();
    assert.deepEqual(await textsOf(page, ".chip, main .error"), []);
    await page.goBack();
    await page.locator("#results:not([aria-busy]) .codes").first().waitFor();
  }
  await follow(page, "Remove: Sense is figurative");
  await follow(page, "Frequency");
  await choose(page, "Split by", "Sense");
  assert.deepEqual((await figuresUnder(page, "Count")).slice(1), [50, 3]);
  await openFirstRow(page);
});

visit("two tabs keep each other's work", "?query=storm", async (page) => {
  await begin(page);
  await type(page, "1");
  const other = await page.context().newPage();
  await other.goto(page.url());
  await settled(other);
  await type(other, "jjj2");
  await type(page, "x");
  await reload(other);
  assert.deepEqual((await codes(other)).slice(0, 4), ["literal", "dropped", "", "figurative"]);
});

visit(
  "work that the browser will not store is said to be so, and is not lost",
  "?query=storm",
  async (page) => {
    await begin(page);
    await type(page, "1");
    const put = await page.evaluateHandle("IDBObjectStore.prototype.put");
    await page.evaluate(
      "IDBObjectStore.prototype.put = function () { this.transaction.abort(); }; 0",
    );
    await page.keyboard.type("2x");
    await page.getByText("Not saved").waitFor();
    await follow(page, "Frequency");
    await follow(page, "Code");
    assert.match(await page.locator("#saving").innerText(), /^Not saved/);
    await put.evaluate((own) => void Object.assign(IDBObjectStore.prototype, { put: own }));
    await type(page, "j1");
    await reload(page);
    assert.deepEqual((await codes(page)).slice(0, 4), [
      "literal",
      "figurative",
      "dropped",
      "literal",
    ]);
  },
);

visit("a study is listed, and is deleted only on a second word", "?query=storm", async (page) => {
  const total = await hitCount(page);
  await begin(page);
  await type(page, "12x");
  await follow(page, "Coding");
  assert.deepEqual((await textsOf(page, "tbody td")).slice(0, 5), [
    "storm",
    `${total - 1}`,
    "2",
    "1",
    "sense",
  ]);
  for (const [answer, left] of [
    ["Keep it", "1 study"],
    ["Delete it", "0 studies"],
  ]) {
    await press(page, "Delete…");
    await press(page, answer);
    await page.locator("#summary", { hasText: left }).waitFor();
  }
});

visit("events are coded like any hits", "?query=<pause/>", async (page) => {
  const total = await hitCount(page);
  await begin(page);
  await type(page, "1x");
  await follow(page, "Distribution");
  assert.deepEqual(await figuresUnder(page, "Count"), [1, total - 2]);
});

visit("a code stays text, in the page and in each download", "?query=storm", async (page) => {
  const names = ["=1+1", "<img src=x>", '+say "a;b"'];
  await begin(page, names.join(","));
  await type(page, "123x");
  assert.deepEqual((await codes(page)).slice(0, 3), names);
  const all = await download(page, "Save all lines");
  const saved = await download(page, "Save table");
  assert.match(readFileSync(saved, "utf8"), /,'=1\+1\r\n/);
  assert.ok(names.every((name) => countsIn(saved)[name] === 1));
  const unsetAside = server.run("query", "--count", "--hits", all, "--where=set_aside=");
  assert.equal(unsetAside, server.run("query", "--count", "--hits", saved));
  await follow(page, "Concordance");
  assert.match(readFileSync(await download(page, "Download CSV"), "utf8"), /,'=1\+1/);
  await load(page, all);
  assert.deepEqual((await codes(page)).slice(0, 5), [...names, "dropped", ""]);
  assert.equal(await page.locator("main img").count(), 0);
});

visit(
  "a name that is taken, a file that is no table and an unknown study are refused",
  "?query=storm",
  async (page) => {
    await begin(page);
    await addCategory(page, "Genre", "a, b");
    assert.match(await page.locator(".fault").innerText(), /names something else/);
    await type(page, "");
    await follow(page, "Coding");
    const buffer = Buffer.from("a shopping list\n");
    await page
      .getByLabel("Load a table")
      .setInputFiles({ name: "list.csv", mimeType: "text/csv", buffer });
    assert.match(await page.locator("main .error").innerText(), /expected a header/);
    await open(page, "?query=storm&study=none");
    assert.match(await page.locator("main .error").innerText(), /does not have that study/);
  },
);

visit(
  "when the corpus changes, the page says so and loses nothing",
  "?query=storm",
  async (page) => {
    const inFiction = Number(server.run("query", "storm", "--where=id=FIC", "--count"));
    const inNews = Number(server.run("query", "storm", "--where=id=NEW", "--count"));
    const total = await hitCount(page);
    await begin(page);
    await type(page, "12".repeat(total).slice(0, total));
    const coded = await codes(page);

    const fiction = join(corpus, "FIC.xml");
    writeFileSync(
      fiction,
      readFileSync(fiction, "utf8").replace("<w ", '<w c5="ITJ" hw="oh" pos="INTERJ">Oh </w><w '),
    );
    server.run("index", "--update", fiction);
    server.run("remove", "NEW");
    await reload(page);
    assert.match(await page.locator("#changed").innerText(), /The corpus has changed/);
    assert.deepEqual(await codes(page), coded);
    await load(page, await download(page, "Save all lines"));
    assert.deepEqual(await codes(page), coded);

    await press(page, "Find the lines again");
    await page.locator("#lost").waitFor();
    await settled(page);
    assert.deepEqual(
      (await codes(page)).map((code) => code.replace("not found", "")),
      coded,
    );
    await follow(page, "Concordance");
    assert.equal(await hitCount(page), total - inNews);
    assert.equal(await page.locator(".source", { hasText: "FIC" }).count(), inFiction);
  },
);
