// Choosing hits: filters, case, spellings, words nearby, and what the browser remembers.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";

import {
  browse,
  enter,
  follow,
  hitCount,
  moving,
  pathOf,
  press,
  search,
  settled,
  textsOf,
} from "./reader.js";
import { serve } from "./served.js";

/** @typedef {import("playwright-core").Page} Page */

const SPEAKERS = 250;

/** A play whose hero is named in two labels, one stage direction and one speech. */
function writePlay() {
  const folder = mkdtempSync(join(tmpdir(), "bncx-play-"));
  after(() => rmSync(folder, { recursive: true }));
  const numbers = Array.from({ length: SPEAKERS }, (_, at) => at + 1);
  const persons = numbers.map(
    (n) => `<person xml:id="citizen_number_${n}"><persName>Citizen ${n}</persName></person>`,
  );
  const crowd = numbers.map((n) => `<sp who="#citizen_number_${n}"><p>Hurrah!</p></sp>`);
  writeFileSync(
    join(folder, "play.xml"),
    `<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:id="drama000017"><teiHeader>
      <fileDesc><titleStmt><title>The Return</title></titleStmt></fileDesc>
      <profileDesc><particDesc><listPerson>${persons.join("")}</listPerson></particDesc></profileDesc>
    </teiHeader><text><body><stage>Enter Osric.</stage>
      <sp><speaker>Osric</speaker><p>I am Osric.</p></sp>${crowd.join("")}
      <sp><speaker>Osric</speaker><p>Enough.</p></sp>
    </body></text></TEI>`,
  );
  return folder;
}

const { server, visit, open } = await browse(
  await serve([pathOf("../../data-sample/bnc")], { play: [writePlay()] }),
);

/** @param {string[]} words */
const count = (...words) => Number(server.run("query", "--count", ...words));

/** @param {Page} page */
const steps = (page) => textsOf(page, ".filters .chip span");

/** @param {Page} page @param {string} name */
const showCategory = (page, name) =>
  page.getByLabel("Category", { exact: true }).selectOption(name);

visit("ticks under several categories all apply", "?query=the", async (page) => {
  await press(page, "+ Filter");
  await page.getByRole("checkbox", { name: "Newspapers" }).check();
  await page.getByRole("checkbox", { name: "Conversation" }).check();
  await showCategory(page, "Speech or writing");
  await page.getByRole("checkbox", { name: "written" }).check();
  await showCategory(page, "Text type");
  assert.ok(await page.getByRole("checkbox", { name: "Newspapers" }).isChecked());
  await moving(page, () => press(page, "Apply"));
  assert.deepEqual(await steps(page), [
    "Text type is Newspapers or Conversation",
    "Speech or writing is written",
  ]);
  assert.equal(await hitCount(page), count("the", "--where=type=NEWS"));
});

visit(
  "a filter lists every speaker by name, and narrows as one types",
  "?corpus=play&query=hurrah",
  async (page) => {
    await press(page, "+ Filter");
    await page.getByRole("checkbox", { name: "The Return" }).waitFor();
    await showCategory(page, "Speaker");
    await page.getByText(`${SPEAKERS} of ${SPEAKERS}`).waitFor();
    assert.equal(await page.locator(".values input").count(), SPEAKERS);
    await page.getByLabel("Find in the list").fill("CITIZEN 249");
    await page.keyboard.press("Enter");
    assert.equal(await page.locator(".values input").count(), 1);
    await press(page, "Tick these");
    await moving(page, () => press(page, "Apply"));
    assert.deepEqual(await textsOf(page, ".source .who"), ["Citizen 249"]);
  },
);

visit(
  "a play's labels and directions are named beside the count, and can be left out",
  "?corpus=play&query=osric",
  async (page) => {
    assert.deepEqual(await textsOf(page, ".caution"), [
      "3 of the query’s 4 hits are in speaker labels and stage directions. Leave them out to keep 1.",
    ]);
    await follow(page, "Leave them out");
    assert.equal(await hitCount(page), 1);
    assert.deepEqual(await textsOf(page, ".caution"), []);
    await open(page, "?corpus=play&view=words");
    await follow(page, "Leave them out");
    assert.ok(!(await textsOf(page, "tbody a")).includes("enter"));
  },
);

visit("a search can keep to headings, with their own rate", "?query=storm", async (page) => {
  await press(page, "+ Filter");
  await page.getByLabel("Search only in").selectOption("Headings");
  await moving(page, () => press(page, "Apply"));
  assert.deepEqual(await steps(page), ["only headings"]);
  const hits = count("storm", "--within=head");
  assert.ok(hits > 0 && hits < count("storm"));
  assert.equal(await hitCount(page), hits);
});

visit(
  "the page says how a query was read, and switches its case",
  '?query="storm"',
  async (page) => {
    const box = page.getByLabel("Case-sensitive");
    assert.ok(await box.isChecked());
    assert.match(await page.locator("#reading").innerText(), /Read as CQL: \[word="storm"\]/);
    assert.ok(count('"storm"') < count("storm"));
    await moving(page, () => box.click());
    assert.equal(await hitCount(page), count("storm"));
    await search(page, "Storm");
    await page.getByText("Read as a simple query").waitFor();
    await moving(page, () => box.click());
    assert.equal(await hitCount(page), count('"Storm"'));
  },
);

visit(
  "a suggestion is a link, and no message speaks of a shell",
  "?query=the strom",
  async (page) => {
    assert.match(
      await page.locator("#results .note").innerText(),
      /^No token in the corpus has the form strom\. Did you mean/,
    );
    await follow(page, "the storm");
    assert.equal(await hitCount(page), count("the storm"));
    for (const query of ["[hw=tea]", "'{tea}'", "'tea'"]) {
      await search(page, query);
      assert.doesNotMatch(await page.locator("#results").innerText(), /cmd\.exe|shell|--/);
      await moving(page, () =>
        page.locator(":is(.error, .note) a", { hasText: "tea" }).first().click(),
      );
      assert.ok((await hitCount(page)) > 0, query);
    }
  },
);

visit("lines are kept or dropped by a word nearby", "?query=tea", async (page) => {
  await press(page, "+ Word nearby");
  await page.getByLabel("Tokens after").fill("0");
  await enter(page, "Lines with the word or query", "{cup}");
  const near = count("tea <<5<< {cup}");
  assert.equal(await hitCount(page), near);
  assert.equal(await page.locator(".line:has(.left .node)").count(), near);
  await follow(page, "Remove: with “{cup}” up to 5 left and 0 right");
  await press(page, "+ Word nearby");
  await page.getByLabel("Keep or drop").selectOption("Drop those lines");
  await enter(page, "Lines with the word or query", "{cup}");
  await follow(page, "Distribution");
  assert.equal(await hitCount(page), count("tea") - count("tea <<5>> {cup}"));
});

visit(
  "the history outlasts a reload, and belongs to its corpus",
  "?query=tea&where=type=NEWS",
  async (page) => {
    for (const query of ["tea", "storm", "[hw=", "lamp"]) {
      await page
        .getByText(/^Read as/)
        .or(page.locator("main .error"))
        .waitFor();
      await search(page, query);
    }
    await page.getByText(/^Read as/).waitFor();
    // A query that a link brings was not typed.
    await open(page, "?query=boat");
    await page.getByText(/^Read as/).waitFor();
    await open(page, "");
    await press(page, "History");
    assert.deepEqual(await textsOf(page, ".saved code"), ["lamp", "storm", "tea"]);
    await follow(page, "tea");
    assert.equal(await hitCount(page), count("tea", "--where=type=NEWS"));
    await open(page, "?corpus=play");
    await press(page, "History");
    assert.deepEqual(await textsOf(page, ".saved code"), []);
  },
);

visit(
  "a named subcorpus can be searched, compared with and deleted",
  "?query=the&where=type=NEWS",
  async (page) => {
    await press(page, "Subcorpora");
    await page.getByLabel("Name this subcorpus").fill("Press");
    await press(page, "Save");
    await page.locator(".filters strong", { hasText: "Press" }).waitFor();
    await open(page, "?query=storm&where=type=FICTION");
    await press(page, "Subcorpora");
    await moving(page, () => press(page, "Press"));
    assert.equal(await hitCount(page), count("storm", "--where=type=NEWS"));
    await open(page, "?view=keywords&where=type=FICTION");
    await page.getByRole("group", { name: "Against" }).getByText("Subcorpora").click();
    await moving(page, () => press(page, "Press"));
    assert.equal(new URL(page.url()).searchParams.get("against"), "type=NEWS");
    await press(page, "Subcorpora");
    await press(page, "Delete Press");
    await settled(page);
    assert.equal(await page.getByRole("button", { name: "Subcorpora" }).count(), 1);
  },
);

visit("the help stays open, and follows the view", "?query=tea", async (page) => {
  await press(page, "Help");
  await follow(page, "Collocates");
  assert.equal((await textsOf(page, "#help h2"))[0], "Collocates");
  await follow(page, "*ness");
  assert.equal(await hitCount(page), count("*ness"));
  await press(page, "Close the help");
  assert.deepEqual(await textsOf(page, ":focus"), ["Help"]);
});
