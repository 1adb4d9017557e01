// A server with two corpora: links, keywords and coded hits each belong to one.

import assert from "node:assert/strict";

import {
  browse,
  choose,
  follow,
  hitCount,
  moving,
  openFirstRow,
  pathOf,
  press,
  search,
  textsOf,
} from "./reader.js";
import { serve } from "./served.js";

/** @typedef {import("playwright-core").Page} Page */

const { server, visit, open } = await browse(
  await serve([pathOf("../../data-sample/bnc")], { tei: [pathOf("../../data-sample/tei")] }),
);

/** @param {string} address @returns {Promise<any>} */
const api = async (address) => (await fetch(`${server.url}api/${address}`)).json();

/** @param {Page} page @param {string} name */
async function switchTo(page, name) {
  await page.getByLabel("Corpus", { exact: true }).selectOption(name);
  await page.waitForFunction((end) => document.title.endsWith(end), `${name} · bncx`);
  await page.locator("#results:not([aria-busy])").waitFor();
}

visit("the menu switches corpus, and every link stays in it", "?query=the", async (page) => {
  assert.equal(await page.title(), "the · Concordance · index · bncx");
  assert.equal(await hitCount(page), (await api("query?query=the")).total);
  await switchTo(page, "tei");
  assert.equal(await hitCount(page), (await api("query?query=the&corpus=tei")).total);
  const links = await page
    .locator("a[href^='?']")
    .evaluateAll((all) => all.map((one) => one.getAttribute("href")));
  assert.ok(links.length > 10);
  assert.deepEqual(
    links.filter((href) => !href?.includes("corpus=tei")),
    [],
  );
  await search(page, "sea");
  assert.equal(await hitCount(page), (await api("query?query=sea&corpus=tei")).total);
  await page.evaluate(() => history.go(-2));
  await page.waitForFunction(() => document.title === "the · Concordance · index · bncx");
});

visit("an unknown corpus is not replaced in silence", "?corpus=gone&query=the", async (page) => {
  assert.match(await page.locator("h1").innerText(), /no corpus called “gone”/);
  await follow(page, "tei");
  await page.waitForFunction(() => document.title === "the · Concordance · tei · bncx");
});

visit("keywords compare with a reference corpus", "?corpus=tei&view=keywords", async (page) => {
  await choose(page, "Reference corpus", "index");
  const { sentence } = await api("keywords?corpus=tei&against-corpus=index");
  assert.equal(await page.locator("#summary").innerText(), sentence);
  await page.locator("#add-against").click();
  await page.locator(".values input[value=NEWS]").check();
  await moving(page, () => press(page, "Apply"));
  const narrowed = await api("keywords?corpus=tei&against-corpus=index&against=type=NEWS");
  assert.equal(await page.locator("#summary").innerText(), narrowed.sentence);
  await openFirstRow(page);
});

/** Gives the stored study another corpus, or none. @param {Page} page @param {string} [key] */
function refile(page, key) {
  return page.evaluate(
    (corpus) =>
      new Promise((resolve) => {
        const opening = indexedDB.open("bncx", 1);
        opening.onsuccess = () => {
          const transaction = opening.result.transaction("studies", "readwrite");
          const store = transaction.objectStore("studies");
          const reading = store.getAll();
          reading.onsuccess = () => {
            const [study] = reading.result;
            delete study.corpus;
            delete study.corpusName;
            store.put(corpus ? { ...study, corpus, corpusName: corpus } : study);
          };
          transaction.oncomplete = resolve;
        };
      }),
    key,
  );
}

visit(
  "coded hits belong to their corpus, and are never lost",
  "?query=tea&view=code",
  async (page) => {
    const { total } = await api("query?query=tea");
    await moving(page, () => press(page, /^Code these/));
    /** @param {string} corpus */
    const listed = async (corpus) => {
      await open(page, `?corpus=${corpus}&view=studies`);
      return textsOf(page, "tbody td:first-child");
    };
    assert.deepEqual([await listed("index"), await listed("tei")], [["tea"], []]);
    await refile(page, "renamed");
    assert.deepEqual(await listed("index"), ["tea (renamed)"]);
    // A study that a server with one corpus stored names none.
    await refile(page);
    assert.deepEqual(await listed("index"), ["tea"]);
    await follow(page, "tea");
    await follow(page, "Concordance");
    assert.equal(await hitCount(page), total);
  },
);
