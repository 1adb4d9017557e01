// The concordance: turns, context, numbers, pages and the sort's mark.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { choose, download, enter, follow, hitCount, search, site, textsOf } from "./reader.js";

const { server, visit } = await site(
  "../../data-sample/bnc",
  "../../data-sample/tei",
  "right-to-left.xml",
);

/** @param {string[]} words @returns {Record<string, any>[]} */
const hitsOf = (...words) => JSON.parse(server.run("query", "--format=json", ...words));

visit(
  "a line shows who speaks, and where the speaker changes",
  "?query=tea&where=speaker.id=*&where=type=CONVRSN",
  async (page) => {
    const hits = hitsOf("tea", "--where=speaker.id=*", "--where=type=CONVRSN");
    assert.deepEqual(
      await textsOf(page, ".source .who"),
      hits.map(({ speaker }) => speaker),
    );
    let changes = 0;
    for (const line of await page.locator(".line").all()) {
      const speaker = await line.locator(".who").innerText();
      const before = await line.locator(".left .turn-sign, .match .turn-sign").allTextContents();
      const after = await line.locator(".right .turn-sign").allTextContents();
      assert.equal(before.at(-1) ?? speaker, speaker);
      assert.notEqual(after[0], speaker);
      changes += after.length;
    }
    assert.ok(changes > 0);
  },
);

visit(
  "the context has a chosen width, or is the whole sentence",
  "?query=lamp&where=id=FIC",
  async (page) => {
    await choose(page, "Context", "3 tokens each side");
    assert.equal(await page.locator(".line").first().locator(".right .token").count(), 3);
    await choose(page, "Context", "Whole sentences");
    const letters = (/** @type {string} */ text) => text.replace(/<.*?>|\s/g, "");
    assert.deepEqual(
      (await textsOf(page, ".wording")).map(letters),
      hitsOf("lamp", "--where=id=FIC", "--context=s").map(({ left, match, right }) =>
        letters(left + match + right),
      ),
    );
  },
);

visit("lines are numbered, and any page can be reached", "?query=the", async (page) => {
  await enter(page, "Page", "3");
  assert.equal((await textsOf(page, ".line-number"))[0], "101");
  await follow(page, "Last");
  assert.equal((await textsOf(page, ".line-number")).at(-1), String(await hitCount(page)));
  const last = page.url();
  await enter(page, "Page", "0");
  assert.equal((await textsOf(page, ".line-number"))[0], "1");
  await enter(page, "Page", "999");
  assert.equal(page.url(), last);
});

visit(
  "the token that the lines are sorted by is marked",
  "?query=storm&where=id=NEW",
  async (page) => {
    assert.equal(await page.locator(".sorted").count(), 0);
    await choose(page, "Sort on", "Second token left");
    assert.deepEqual(
      await textsOf(page, ".sorted"),
      await textsOf(page, ".left :nth-last-child(2 of .token)"),
    );
    await choose(page, "Sort on", "Right context");
    await choose(page, "Sort on: attribute", "C5 tag");
    assert.match(page.url(), /sort=right%3Ac5/);
    assert.deepEqual(
      await textsOf(page, ".sorted"),
      await textsOf(page, ".right :nth-child(1 of .token)"),
    );
    assert.equal(await page.locator(".sorted").count(), await hitCount(page));
  },
);

visit("a line cites its place, its aside and its entry", "", async (page) => {
  for (const [query, key, selector] of [
    ["[] within l", "ref", ".ref"],
    ["[] within stage", "aside", ".source i"],
    ["[] within def", "entry", ".entry"],
  ]) {
    await search(page, query);
    const expected = hitsOf(query, "--limit=50").map((hit) => hit[key]);
    assert.ok(expected.some(Boolean), query);
    assert.deepEqual(await textsOf(page, selector), expected.filter(Boolean));
  }
});

visit("an event is a hit, and opens its passage", "", async (page) => {
  await search(page, "<pause/>");
  const hits = await textsOf(page, ".match");
  assert.ok(hits.length > 0 && hits.every((hit) => hit.includes("<pause")), hits.join());
  await page.locator(".source").first().click();
  await page.locator(".detail .sign", { hasText: "<pause" }).first().waitFor();
});

visit("right-to-left text starts on the right", "?query=הים", async (page) => {
  const [before, hit, after] = await Promise.all(
    [".left", ".match", ".right"].map(
      async (part) => (await page.locator(part).first().boundingBox())?.x ?? NaN,
    ),
  );
  assert.ok(before > hit && hit > after);
});

visit("a second level of sorting orders the ties of the first", "?query=tea", async (page) => {
  await choose(page, "Sort on", "First token left");
  await choose(page, "Then on", "Right context");
  const starts = (/** @type {string} */ sort) =>
    hitsOf("tea", `--sort=${sort}`).map(({ start }) => start);
  assert.notDeepEqual(starts("L1,right"), starts("L1"));
  assert.deepEqual(
    await textsOf(page, ".source .ref"),
    hitsOf("tea", "--sort=L1,right").map(({ ref, s }) => ref || s),
  );
});

visit(
  "metadata is a column of the lines and of their download",
  "?query=café&where=type=*",
  async (page) => {
    await choose(page, "Add a column", "Year");
    await choose(page, "Add a column", "Speech or writing");
    const hits = hitsOf("café", "--where=type=*", "--columns=year,mode");
    assert.deepEqual(await textsOf(page, ".column-names .cell"), ["Year", "Speech or writing"]);
    assert.deepEqual(
      await textsOf(page, ".line .cell"),
      hits.flatMap(({ year, mode }) => [year, mode]),
    );
    const path = await download(page, "Download CSV");
    assert.match(path, /-café-concordance\.csv$/);
    assert.match(readFileSync(path, "utf8"), /^\uFEFFtext,.*,year,mode\r?\n.*café/is);
  },
);
