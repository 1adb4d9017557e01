// Tables: their order, their patterns, their keys, their slots and their downloads.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import {
  choose,
  column,
  download,
  enter,
  figuresUnder,
  follow,
  hitCount,
  moving,
  numberIn,
  openFirstRow,
  press,
  settled,
  site,
  textsOf,
} from "./reader.js";

const { server, visit, open } = await site("../../data-sample/bnc");

/** @param {string[]} words @returns {Record<string, any>[]} */
const rowsOf = (...words) => JSON.parse(server.run(...words, "--format=json"));

visit(
  "a click on a header sorts all the rows, and a second one the other way",
  "?view=words&dispersion=true",
  async (page) => {
    const all = rowsOf("freq", "--dispersion")
      .map(({ dp }) => Number(dp.toFixed(3)))
      .sort();
    await follow(page, "DP");
    assert.deepEqual(await figuresUnder(page, "DP"), all.toReversed().slice(0, 50));
    await follow(page, "DP");
    assert.deepEqual(await figuresUnder(page, "DP"), all.slice(0, 50));
    assert.deepEqual(await textsOf(page, "[aria-sort=ascending]"), ["DP"]);
    await openFirstRow(page);
  },
);

visit("every header of every table sorts", "", async (page) => {
  for (const view of [
    "frequency",
    "collocates",
    "distribution",
    "dispersion",
    "headings",
    "keywords",
    "texts",
    "speakers",
    "tags",
    "words&n=2",
  ]) {
    await open(page, `?query=the&view=${view}${view === "keywords" ? "&where=type=NEWS" : ""}`);
    const headers = await textsOf(page, "th a");
    assert.ok(headers.length > 1, view);
    for (const header of headers) {
      await page.locator("thead").getByRole("link", { name: header, exact: true }).click();
      await page.locator("#results:not([aria-busy]) th[aria-sort]", { hasText: header }).waitFor();
    }
  }
});

visit("a word list takes a pattern", "?view=words", async (page) => {
  await enter(page, "Words matching", "*ness");
  assert.deepEqual(
    await column(page, "Word"),
    rowsOf("freq", "--word=*ness").map(({ word }) => word),
  );
  await openFirstRow(page);
});

visit(
  "an unfair comparison offers the fair one",
  "?view=keywords&where=speaker.sex=female",
  async (page) => {
    await follow(page, "“Against: Speaker’s sex is not female”");
    assert.ok((await textsOf(page, ".chip span")).includes("Speaker’s sex is not female"));
    assert.equal(await page.locator(".note a").count(), 0);
  },
);

visit("codes are given in words", "?query=the&view=distribution", async (page) => {
  assert.ok((await column(page, "Text type")).includes("Newspapers NEWS"));
  await open(page, "?view=words&by=c5");
  assert.ok((await column(page, "C5 tag")).some((cell) => /^NN1 .*noun/.test(cell)));
});

visit("a text's id has its title beside it", "", async (page) => {
  const titles = rowsOf("texts").map(({ title }) => title);
  for (const view of [
    "distribution&by=id",
    "distribution&by=id,mode",
    "frequency&by=word,id",
    "headings",
    "sections",
  ]) {
    await open(page, `?query=the&words=storm&view=${view}`);
    const shown = await textsOf(page, "small.title");
    assert.ok(shown.includes("The Light on Skerrow Rock"), view);
    assert.ok(
      shown.every((title) => titles.includes(title)),
      view,
    );
  }
});

visit(
  "two keys give a chart and a cross-table, whose cells open",
  "?query=you&view=distribution",
  async (page) => {
    await choose(page, "Across", "Speaker’s sex");
    await choose(page, "And", "Speaker’s age group");
    await choose(page, "Show", "Counts");
    const cells = rowsOf("distribution", "you", "--by=speaker.sex,speaker.age_group");
    const counts = (await textsOf(page, ".crossed td a")).map(numberIn);
    assert.deepEqual(counts.toSorted(), cells.map(({ count }) => count).sort());
    assert.equal(await page.locator(".grouped .bar").count(), cells.length);
    const most = Math.max(...counts);
    await moving(page, () => page.locator(".crossed td a").nth(counts.indexOf(most)).click());
    assert.equal(await hitCount(page), most);
  },
);

visit(
  "a click on a cross-table's header sorts its rows",
  "?query=the&view=distribution&by=id,mode&cells=count",
  async (page) => {
    const names = await textsOf(page, "tbody th");
    const written = async () => (await textsOf(page, "tbody td:last-child")).map(numberIn);
    const rising = (await written()).toSorted((a, b) => a - b);
    assert.ok(new Set(rising).size > 2);
    await follow(page, "written");
    assert.deepEqual(await written(), rising.toReversed());
    await follow(page, "written");
    assert.deepEqual(await written(), rising);
    await follow(page, "Text");
    await follow(page, "Text");
    assert.deepEqual(await textsOf(page, "tbody th"), names.toReversed());
  },
);

visit(
  "a click on two of the query's tokens gives co-varying collexemes",
  "?query=_AJ0 _NN1&view=frequency",
  async (page) => {
    for (const token of [/AJ0/, /NN1/]) await moving(page, () => press(page, token));
    const rows = rowsOf(
      "freq",
      'a:[c5="AJ0"] b:[c5="NN1"]',
      "--by=a.word,b.word",
      "--association",
      "--sort=ll",
      "--limit=50",
    );
    assert.deepEqual(
      await textsOf(page, "tbody td:nth-child(2)"),
      rows.map((row) => row["b.word"]),
    );
    assert.deepEqual(
      await figuresUnder(page, "Log-likelihood"),
      rows.map(({ ll }) => Number(ll.toFixed(1))),
    );
    await openFirstRow(page);
  },
);

visit(
  "a click on one token gives simple collexemes",
  "?query=the _NN1&view=collocates&min-count=2",
  async (page) => {
    await moving(page, () => press(page, /NN1/));
    const rows = rowsOf(
      "collocates",
      '"the"%c @[c5="NN1"]',
      "--slot=target",
      "--min-count=2",
      "--limit=50",
    );
    assert.deepEqual(
      await column(page, "Word"),
      rows.map(({ word }) => word),
    );
    await openFirstRow(page);
  },
);

visit(
  "a second query gives distinctive collexemes",
  "?query=the _NN1&view=compare",
  async (page) => {
    await enter(page, "With the query", "a _NN1");
    await moving(page, () => press(page, /NN1/));
    const rows = rowsOf(
      "keywords",
      "the _NN1",
      "--against-query=a _NN1",
      "--by=last.word",
      "--limit=50",
    );
    assert.deepEqual(
      await figuresUnder(page, "In the other"),
      rows.map((row) => row.against_count),
    );
    await openFirstRow(page, "In this query");
  },
);

visit("a speaker leads to their words", "?view=speakers", async (page) => {
  const words = await figuresUnder(page, "Words");
  assert.deepEqual(
    words,
    rowsOf("speakers").map((row) => row.words),
  );
  await moving(page, () => page.locator("tbody a").first().click());
  assert.match(await page.locator("#summary").innerText(), new RegExp(` ${words[0]} words`));
});

visit("the account says what was indexed", "", async (page) => {
  await follow(page, /words in 4 texts/);
  const { fingerprint } = JSON.parse(server.run("info", "--format=json"));
  assert.ok((await textsOf(page, ".account dd")).includes(fingerprint));
  const rows = readFileSync(await download(page, "Download CSV"), "utf8");
  // The server leaves out the recipe, which holds the paths of its machine.
  assert.equal(rows, `\uFEFF${server.run("info", "--format=csv").replace(/^recipe\..*\n/gm, "")}`);
});

visit(
  "the command gives the rows of the download",
  "?query=it's&view=frequency&by=R1.word&where=type!=NEWS&order-by=R1.word:desc",
  async (page) => {
    await press(page, "Command");
    const command = await page.locator("#command").innerText();
    const script = `bncx() { "$BNCX" "$@"; }; ${command} --format csv --quiet`;
    const env = { ...process.env, BNCX_INDEX: join(server.folder, "index") };
    const printed = execFileSync("sh", ["-c", script], { env, encoding: "utf8" });
    assert.equal(readFileSync(await download(page, "Download CSV"), "utf8"), `\uFEFF${printed}`);
    assert.ok(printed.split("\n").length > 3);
  },
);

visit("two words are compared by their collocates", "?query=tea&view=compare", async (page) => {
  await enter(page, "With the query", "storm");
  const address = page.url();
  for (const [at, [query, other]] of [
    ["tea", "storm"],
    ["storm", "tea"],
  ].entries()) {
    await page.goto(address);
    await settled(page);
    const [first] = rowsOf(
      "keywords",
      query,
      `--against-query=${other}`,
      "--around=3,3",
      '--match=[pos="SUBST|VERB|ADJ|ADV"]',
      "--by=hw",
    );
    const row = page.locator(".sides section").nth(at).locator("tbody tr").first();
    assert.equal(numberIn(await row.locator("td").nth(3).innerText()), Number(first.ll.toFixed(1)));
    const count = numberIn(await row.locator("td").nth(1).innerText());
    await moving(page, () => row.getByRole("link").click());
    assert.equal(await hitCount(page), count);
    assert.ok((await textsOf(page, ".line .node")).includes(query));
  }
});

visit("a pasted list is counted in its own order, however long", "?view=words", async (page) => {
  await follow(page, "Your own list");
  const list = ["of course", "zyzzyva", "{storm}", '"and/or"'];
  const counts = list.map((query) => Number(server.run("query", query, "--count")));
  const filler = Array.from({ length: 300 }, (_, at) =>
    `an_absent_word_number_${at}`.replaceAll("_", ""),
  );
  for (const lines of [list, [...list, ...filler]]) {
    await page.getByLabel("Words, phrases or queries").fill(lines.join("\n"));
    await moving(page, () => press(page, "Count"));
    await page.reload();
    await settled(page);
    assert.deepEqual((await figuresUnder(page, "Count")).slice(0, list.length), counts);
    const table = readFileSync(await download(page, "Download CSV"), "utf8");
    assert.equal(table.trimEnd().split("\n").length, lines.length + 1);
  }
  assert.ok(page.url().length < 200);
  await openFirstRow(page);
});

visit("a profile's row opens its words, and its types their list", "?view=words", async (page) => {
  await follow(page, "Profile");
  const rows = rowsOf("profile", "--by=type");
  assert.deepEqual(
    await figuresUnder(page, "MATTR"),
    rows.map(({ mattr }) => Number(mattr.toFixed(3))),
  );
  await follow(page, String(rows[0].types));
  assert.match(await page.locator("#summary").innerText(), new RegExp(`^${rows[0].types} types`));
  await open(page, "?view=profile");
  await openFirstRow(page, "Words");
});

visit(
  "a distribution has shares, a test and a chart to save",
  "?query=the&view=distribution",
  async (page) => {
    const rows = rowsOf("distribution", "the");
    assert.deepEqual(
      await figuresUnder(page, "Share of\u00a0hits"),
      rows.map(({ share }) => Number((100 * share).toFixed(1))),
    );
    const reply = await (await fetch(`${server.url}api/distribution?query=the`)).json();
    assert.ok(
      (await page.locator("#test").innerText()).startsWith(
        `χ² = ${reply.chi_squared.toFixed(2)}, df = ${reply.df}`,
      ),
    );
    await press(page, "Chart");
    const picture = readFileSync(await download(page, "Save as SVG"), "utf8");
    assert.match(picture, /^<svg xmlns=.*>Distribution: the<.*>Newspapers</s);
    const widths = [...picture.matchAll(/<rect [^>]*width="([\d.]+)"/g)]
      .slice(1)
      .map(([, width]) => Number(width));
    assert.deepEqual(
      widths.map((width) => (width / widths[0]).toFixed(3)),
      rows.map(({ per_million }) => (per_million / rows[0].per_million).toFixed(3)),
    );
    const path = await download(page, "Save as PNG");
    assert.match(path, /-the-distribution\.png$/);
    assert.equal(readFileSync(path).toString("latin1", 1, 4), "PNG");
  },
);
