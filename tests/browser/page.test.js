// Uses the page in headless Chromium, as a reader would.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";

import { launchBrowser, serve } from "./served.js";

/** @typedef {import("playwright-core").Page} Page */

/** @type {Awaited<ReturnType<typeof serve>>} */
let server;
/** @type {import("playwright-core").Browser} */
let browser;

before(async () => {
  const corpus = ["../../data-sample/bnc", "markup.xml"];
  server = await serve(corpus.map((path) => fileURLToPath(new URL(path, import.meta.url))));
  browser = await launchBrowser();
});

after(async () => {
  await browser?.close();
  await server?.stop();
});

/** @param {Page} page */
const settled = (page) => page.locator("#results:not([aria-busy])").waitFor();

/**
 * Any test also fails on a request to another host, a script error, a dialog or a breach of the policy.
 * @param {string} name @param {string} address @param {(page: Page) => Promise<void>} steps
 */
function visit(name, address, steps) {
  test(name, async () => {
    const page = await browser.newPage();
    /** @type {string[]} */
    const faults = [];
    page.on(
      "request",
      (request) => request.url().startsWith(server.url) || faults.push(request.url()),
    );
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
    page.on(
      "console",
      (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()),
    );
    await page.goto(server.url + address);
    await settled(page);
    await steps(page);
    await page.close();
    assert.deepEqual(faults, []);
  });
}

/** @param {Page} page @param {string} query */
async function search(page, query) {
  await page.getByRole("searchbox").fill(query);
  await page.keyboard.press("Enter");
  await settled(page);
}

/** @param {Page} page @param {string} name */
async function follow(page, name) {
  await page.getByRole("link", { name, exact: true }).first().click();
  await settled(page);
}

/** @param {Page} page @param {string} selector */
async function textsOf(page, selector) {
  return (await page.locator(selector).allTextContents()).map((text) => text.trim());
}

/** @param {Page} page */
async function hitCount(page) {
  return parseInt((await page.locator("#summary").innerText()).replaceAll(",", ""));
}

visit("a search lists its hits, and the address repeats it", "", async (page) => {
  await search(page, "{storm}");
  const hits = await textsOf(page, ".hit");
  assert.ok(hits.length > 1 && hits.every((hit) => /^storm/i.test(hit)), hits.join());
  assert.equal(await hitCount(page), hits.length);
  await search(page, '[hw="harbour"]');
  await page.goBack();
  await page.locator(".hit", { hasText: "storm" }).first().waitFor();
  assert.equal(await page.getByRole("searchbox").inputValue(), "{storm}");
  await page.reload();
  await settled(page);
  assert.deepEqual(await textsOf(page, ".hit"), hits);
});

visit("every example is a query that works", "", async (page) => {
  for (const example of await textsOf(page, ".examples code")) {
    await search(page, example);
    assert.deepEqual(await textsOf(page, ".error"), [], example);
  }
});

visit("an error is shown at its place", "", async (page) => {
  await search(page, '[hw="𝒜" & ] "x"');
  assert.deepEqual(await textsOf(page, ".error mark"), ["]"]);
});

visit("hits are sorted, paged and sampled", "?query=the", async (page) => {
  const nextWords = async () =>
    (await textsOf(page, ".right .token:first-child")).map((word) => word.toLowerCase());
  const unsorted = await nextWords();
  assert.notDeepEqual(unsorted, unsorted.toSorted());
  await page.getByLabel("Sort by").selectOption("Right context");
  await settled(page);
  const sorted = await nextWords();
  await follow(page, "Next");
  sorted.push(...(await nextWords()));
  assert.equal(sorted.length, 100);
  assert.deepEqual(sorted, sorted.toSorted(new Intl.Collator("en").compare));
  await page.getByLabel("Sample").selectOption("20");
  await settled(page);
  assert.equal(await page.locator(".line").count(), 20);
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

visit("a collocate leads to just its lines", "?query=the", async (page) => {
  await follow(page, "Collocates");
  const [collocate, count] = await textsOf(page, "tbody tr:first-child td");
  await follow(page, collocate);
  assert.equal(await hitCount(page), Number(count));
  assert.ok((await textsOf(page, ".hit")).every((hit) => hit.toLowerCase() === collocate));
});

visit("a bar and a filter choose the same hits", "?query=the&view=distribution", async (page) => {
  await page.locator("tr", { hasText: "NEWS" }).locator(".bar").click();
  await settled(page);
  const inNews = await hitCount(page);
  await follow(page, "Remove: type is NEWS");
  assert.ok((await hitCount(page)) > inNews);
  await page.getByRole("button", { name: "+ Filter" }).click();
  await page.getByRole("checkbox", { name: "NEWS" }).check();
  await page.getByRole("button", { name: "Apply" }).click();
  await settled(page);
  assert.equal(await hitCount(page), inNews);
});

visit("a download has every row", "?query=the", async (page) => {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText("Download CSV").click(),
  ]);
  const rows = readFileSync(await file.path(), "utf8")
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

visit("every view draws, and fits a narrow window", "", async (page) => {
  await page.setViewportSize({ width: 380, height: 700 });
  const views =
    "concordance frequency collocates distribution dispersion headings sections words keywords texts text tags";
  for (const view of views.split(" ")) {
    await page.goto(`${server.url}?view=${view}&query=the&words=storm&text=CON&where=mode=written`);
    await settled(page);
    assert.equal(await page.locator(".error, .empty").count(), 0, view);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), view);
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

test("the page says so when it shows an index that has been replaced", async () => {
  const manifest = join(server.folder, "index", "meta.json");
  const whole = readFileSync(manifest);
  const page = await browser.newPage();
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
  await page.close();
});
