// Times a search from Enter until its first page is painted, in a page that has just been loaded.
//
//     node first-page.js URL ROUNDS QUERY…
//
// It prints a JSON list with each query's hits, lines drawn, and milliseconds in each round.

import { launchBrowser } from "./served.js";

const [url, rounds, ...queries] = process.argv.slice(2);

/** Runs in the page. @returns {Promise<number>} */
function untilPainted() {
  return new Promise((resolve) => {
    addEventListener("keydown", ({ timeStamp }) => {
      new MutationObserver(() => {
        if (!document.querySelector("#results:not([aria-busy]) :is(.line, .error, .empty)")) return;
        // A task that is set in a frame's callback runs once that frame is painted.
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
      }).observe(document.body, { childList: true, subtree: true });
    });
  });
}

const browser = await launchBrowser();
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
const results = [];
for (const query of queries) {
  const times = [];
  for (let round = 0; round < Number(rounds); round++) {
    await page.goto(url);
    await page.getByRole("searchbox").fill(query);
    const timer = await page.evaluateHandle(`({ ms: (${untilPainted})() })`);
    await page.keyboard.press("Enter");
    times.push(await timer.evaluate((/** @type {any} */ { ms }) => ms));
  }
  const lines = await page.locator(".line").count();
  if (lines === 0)
    throw new Error(`${query} gave no lines: ${await page.locator("#results").innerText()}`);
  const hits = parseInt((await page.locator("#summary").innerText()).replaceAll(",", ""));
  results.push({ query, hits, lines, times });
}
await browser.close();
console.log(JSON.stringify(results));
