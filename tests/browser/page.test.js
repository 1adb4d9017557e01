// Searching, reading, and what must never happen.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import {
  choose,
  download,
  follow,
  hitCount,
  press,
  search,
  settled,
  site,
  textsOf,
} from "./reader.js";

const { server, visit, open } = await site("../../data-sample/bnc", "markup.xml");

visit("a search lists its hits, and the address repeats it", "", async (page) => {
  await search(page, "{storm}");
  const hits = await textsOf(page, ".match");
  assert.ok(hits.length > 1 && hits.every((hit) => /^storm/i.test(hit)), hits.join());
  assert.equal(await hitCount(page), hits.length);
  await search(page, '[hw="harbour"]');
  await page.goBack();
  await page.locator(".match", { hasText: "storm" }).first().waitFor();
  assert.equal(await page.getByRole("searchbox").inputValue(), "{storm}");
  await page.reload();
  await settled(page);
  assert.deepEqual(await textsOf(page, ".match"), hits);
});

visit("every example is a query that works", "", async (page) => {
  for (const example of await textsOf(page, ".examples code")) {
    await search(page, example);
    assert.deepEqual(await textsOf(page, "main .error"), [], example);
  }
});

visit("an error is shown at its place", "", async (page) => {
  await search(page, '[hw="𝒜" & ] "x"');
  assert.deepEqual(await textsOf(page, ".error mark"), ["]"]);
});

visit("hits are sorted and paged", "?query=the", async (page) => {
  const nextWords = async () =>
    (await textsOf(page, ".right .token:first-child")).map((word) => word.toLowerCase());
  const unsorted = await nextWords();
  assert.notDeepEqual(unsorted, unsorted.toSorted());
  await choose(page, "Sort on", "Right context");
  const sorted = await nextWords();
  await follow(page, "Next");
  sorted.push(...(await nextWords()));
  assert.equal(sorted.length, 100);
  assert.deepEqual(sorted, sorted.toSorted(new Intl.Collator("en").compare));
});

visit(
  "a line opens by keyboard, and its tokens tell their tags",
  "?query=lamp_NN1&where=id=FIC",
  async (page) => {
    await page.locator(".source").first().focus();
    await page.keyboard.press("Enter");
    assert.match(await page.locator(".detail .path").innerText(), /^The Light on Skerrow Rock › ./);
    assert.deepEqual(await textsOf(page, ".detail mark"), ["lamp"]);
    await page.keyboard.press("ArrowRight");
    assert.match(await page.getByRole("tooltip").innerText(), /NN1 .*noun/);
    await page.reload();
    await follow(page, "Read in the text");
    assert.deepEqual(await textsOf(page, "article mark"), ["lamp"]);
  },
);

visit("a bar and a filter choose the same hits", "?query=the&view=distribution", async (page) => {
  await page.locator("tr", { hasText: "NEWS" }).locator(".bar").click();
  await settled(page);
  const inNews = await hitCount(page);
  await follow(page, "Remove: Text type is Newspapers");
  assert.ok((await hitCount(page)) > inNews);
  await press(page, "+ Filter");
  await page.getByRole("checkbox", { name: "NEWS" }).check();
  await page.getByRole("button", { name: "Apply" }).click();
  await settled(page);
  assert.equal(await hitCount(page), inNews);
});

visit("a download has every row", "?query=the", async (page) => {
  const rows = readFileSync(await download(page, "Download CSV"), "utf8")
    .trimEnd()
    .split("\n");
  assert.equal(rows.length - 1, await hitCount(page));
});

visit("an outline leads through its text", "?view=texts", async (page) => {
  await follow(page, "FIC");
  const last = page.locator(".outline > ul > li:has(ul)").last();
  await last.getByRole("button").first().click();
  const division = last.locator("ul a").first();
  const title = await division.innerText();
  await division.click();
  await settled(page);
  assert.deepEqual(await textsOf(page, ".outline [aria-current]"), [title]);
  assert.ok((await page.locator(".sought").innerText()).includes(title));
});

visit("links of release 1 give what they gave", "", async (page) => {
  const hits = async (/** @type {string} */ address) => {
    await open(page, address);
    return page.locator(".line").count();
  };
  const count = (/** @type {string[]} */ ...words) =>
    Number(server.run("query", "--count", ...words));
  assert.equal(await hits("?query=the&sample=20&seed=2&sort=L1:c5&tags=true"), 20);
  assert.equal(await hits("?hw=tea&where=mode%3Dspoken"), count("--hw=tea", "--where=mode=spoken"));
  assert.equal(
    await hits('?view=concordance&query=tea&around=5,5&match=[word="cup"]'),
    count("tea", "--around=5,5", '--match=[word="cup"]'),
  );
  for (const address of [
    "view=collocates&query=the&window=0,3&sort=log_dice&by=hw,pos&min-count=2",
    "view=distribution&query=the&by=speaker.sex&sort=per_million",
    "view=frequency&query=_AJ0&by=word,c5&offset=50",
    "view=keywords&where=type=NEWS&against=type=FICTION&sort=log_ratio",
    "view=words&n=3&by=hw",
    "view=words&dispersion=true&c5=AJ*",
  ]) {
    await open(page, `?${address}`);
    assert.ok((await page.locator("tbody tr").count()) > 0, address);
  }
});

visit("markup in a corpus or a query is only text", "?query=beware", async (page) => {
  const script = "<script>alert(1)</script>";
  /** @param {string} text */
  const shows = async (text) => {
    await page.locator("main").getByText(text).first().waitFor();
    assert.equal(await page.locator("main script, main img, #tooltip i").count(), 0);
  };
  await page.locator(".right .token").first().hover();
  assert.match(await page.getByRole("tooltip").innerText(), /<i>code<\/i>/);
  await shows(script);
  await page.locator(".source").click();
  await shows("<img src=x onerror=alert(1)> › <b>Markup</b>");
  for (const view of ["text&text=markup", "words&where=id=markup", "sections&words=beware"]) {
    await page.goto(`${server.url}?view=${view}`);
    await shows(script);
  }
  await page.goto(`${server.url}?query=${encodeURIComponent(`[${script}`)}`);
  await shows(script);
});

visit("the page says so when it shows an index that has been replaced", "", async (page) => {
  const manifest = join(server.folder, "index", "meta.json");
  const whole = readFileSync(manifest);

  try {
    writeFileSync(manifest, "{");
    await page.goto(`${server.url}?query=storm`);
    await settled(page);
    assert.match(await page.locator("#warning").innerText(), /from the old one/);
  } finally {
    writeFileSync(manifest, whole);
  }
  await page.reload();
  await settled(page);
  assert.equal(await page.locator("#warning").isVisible(), false);
});
