// Takes the pictures of docs/browser.md, from the sample corpus alone.

import { fileURLToPath } from "node:url";

import { addCategory } from "./reader.js";
import { launchBrowser, serve, usePageFromSource } from "./served.js";

const inProject = (/** @type {string} */ path) =>
  fileURLToPath(new URL(`../../${path}`, import.meta.url));

const sample = inProject("data-sample/bnc");
// The second index gives the pictures a corpus with a name of its own, and stored relations.
const server = await serve([sample], { sample: [sample, "--relations"] });
const browser = await launchBrowser();
try {
  const context = await browser.newContext({ viewport: { width: 1440, height: 860 } });
  await usePageFromSource(context);
  const page = await context.newPage();

  await page.goto(`${server.url}?corpus=sample&query={tea}&sort=left&columns=type`);
  await page.locator(".source", { hasText: "CON" }).first().click();
  await page.locator(".detail .prose").waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: inProject("docs/screenshot.png") });

  await page.goto(
    `${server.url}?corpus=sample&view=sketch&headword=storm&min-count=1&per-relation=5`,
  );
  await page.locator(".sketch").first().waitFor();
  await page.screenshot({ path: inProject("docs/sketch.png") });

  await page.goto(`${server.url}?corpus=sample&query={light}&sample=12&view=code`);
  await page.getByRole("button", { name: /^Code these/ }).click();
  await addCategory(page, "use", "noun, verb, adjective");
  for (const line of (await page.locator(".match .token").all()).slice(0, 6)) {
    await line.hover();
    const tags = await page.getByRole("tooltip").innerText();
    await page.keyboard.press(tags.includes("SUBST") ? "1" : tags.includes("VERB") ? "2" : "3");
  }
  await page.mouse.move(0, 0);
  await page.getByText("Saved in this browser").waitFor();
  await page.screenshot({ path: inProject("docs/coding.png") });
} finally {
  await browser.close();
  await server.stop();
}
