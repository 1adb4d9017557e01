// Each choice stays in sight, in every tab and in the address.

import assert from "node:assert/strict";

import {
  choose,
  enter,
  figuresUnder,
  follow,
  hitCount,
  moving,
  openFirstRow,
  press,
  sample,
  settled,
  site,
  sum,
  textsOf,
} from "./reader.js";

const { server, visit } = await site("../../data-sample/bnc");

/** @param {import("playwright-core").Page} page */
const steps = (page) => textsOf(page, ".chip span");

visit(
  "a sample is that of every tab, and of a reload",
  "?query=_NN1&where=mode=written",
  async (page) => {
    await sample(page, 30);
    const hits = (await textsOf(page, ".match")).map((hit) => hit.toLowerCase());
    assert.equal(hits.length, 30);
    for (const tab of ["Collocates", "Distribution", "Dispersion", "Frequency"]) {
      await follow(page, tab);
      assert.deepEqual(await steps(page), ["Speech or writing is written", "30 at random"]);
      assert.equal(await hitCount(page), 30, tab);
    }
    await page.reload();
    await settled(page);
    assert.deepEqual(new Set(await textsOf(page, "tbody a")), new Set(hits));
    await follow(page, "Draw again");
    assert.notDeepEqual(new Set(await textsOf(page, "tbody a")), new Set(hits));
    await follow(page, "Remove: 30 at random");
    assert.equal(
      await hitCount(page),
      Number(server.run("query", "_NN1", "--where=mode=written", "--count")),
    );
  },
);

visit("steps build on each other, and each can be taken back", "?query=_AT0", async (page) => {
  await sample(page, 200);
  await follow(page, "Frequency");
  const refined = await openFirstRow(page);
  await follow(page, "Distribution");
  assert.equal(sum(await figuresUnder(page, "Count")), refined);
  assert.ok((await openFirstRow(page)) > 5);
  await sample(page, 5);
  assert.equal(await page.locator(".line").count(), 5);
  assert.deepEqual(await steps(page), [
    "200 at random",
    "only “the”",
    "Text type is Conversation",
    "5 at random",
  ]);
  await follow(page, "Remove: 5 at random");
  await follow(page, "Remove: Text type is Conversation");
  assert.equal(await hitCount(page), refined);
});

visit("the width of the context lasts through the other tabs", "?query=tea", async (page) => {
  await choose(page, "Context", "Whole sentences");
  await follow(page, "Distribution");
  await openFirstRow(page);
  assert.equal(await page.getByLabel("Context").inputValue(), "s");
  await follow(page, "Code");
  await moving(page, () => press(page, /^Code these/));
  assert.equal(await page.getByLabel("Context").inputValue(), "s");
});

visit("a second filter can widen the subcorpus", "?query=tea&where=type=NEWS", async (page) => {
  await press(page, "+ Filter");
  await page.getByLabel("Category", { exact: true }).selectOption("Speaker’s sex");
  await page.getByLabel("How it joins").selectOption("or else");
  await page.getByRole("checkbox", { name: "female" }).check();
  await moving(page, () => press(page, "Apply"));
  const both = server.run(
    "query",
    "tea",
    "--where=type=NEWS",
    "--or-where=speaker.sex=female",
    "--count",
  );
  assert.equal(await hitCount(page), Number(both));
});

visit(
  "collocates have any window, count their texts, and stand apart from the node",
  "?query=tea&view=collocates&min-count=2",
  async (page) => {
    await enter(page, "Tokens to the left", "7");
    await enter(page, "To the right", "0");
    const rows = JSON.parse(
      server.run("collocates", "tea", "--window=7,0", "--min-count=2", "--format=json"),
    );
    assert.deepEqual(
      await figuresUnder(page, "Texts"),
      rows.map((/** @type {{ range: number }} */ row) => row.range),
    );
    const count = await openFirstRow(page);
    assert.deepEqual(
      (await textsOf(page, ".line .match")).map((hit) => hit.toLowerCase()),
      Array(count).fill(rows[0].word),
    );
    assert.equal(await page.locator(".line:has(.right .node)").count(), count);
    assert.ok((await textsOf(page, ".line .node")).every((node) => /^tea$/i.test(node)));
  },
);
