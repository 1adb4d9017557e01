// Uses the page in headless Chromium, as a reader would.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

import { launchBrowser, serve, usePageFromSource } from "./served.js";

/** @typedef {import("playwright-core").Page} Page */

/** Only a failing test waits this long, so it can allow for a machine that is very busy. */
const PATIENCE_MS = 120_000;

/**
 * Serves a corpus until the file's tests end.
 * @param {string[]} corpus Paths from this folder.
 */
export async function site(...corpus) {
  return browse(await serve(corpus.map(pathOf)));
}

/** @param {string} path From this folder. */
export const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));

/**
 * Starts a browser for a server, and stops both when the file's tests end.
 * @template {{ url: string, stop: () => Promise<void> }} Server
 * @param {Server} server
 */
export async function browse(server) {
  after(server.stop);
  const browser = await launchBrowser();
  after(() => browser.close());

  /**
   * Any test also fails on a request to another host, a script error, a dialog or a breach of the policy.
   * @param {string} name @param {string} address @param {(page: Page) => Promise<void>} steps
   */
  function visit(name, address, steps) {
    test(name, async () => {
      const context = await browser.newContext();
      context.setDefaultTimeout(PATIENCE_MS);
      if (process.env.PAGE_FROM_SOURCE) await usePageFromSource(context);
      const page = await context.newPage();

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
      try {
        await open(page, address);
        await steps(page);
      } finally {
        await context.close();
      }
      assert.deepEqual(faults, []);
    });
  }

  /** @param {Page} page @param {string} address */
  async function open(page, address) {
    await page.goto(server.url + address);
    await settled(page);
  }

  return { server, visit, open };
}

/** @param {Page} page */
export const settled = (page) => page.locator("#results:not([aria-busy])").waitFor();

/**
 * Does something that leads to another address, and waits for its result.
 * @param {Page} page @param {() => Promise<unknown>} act
 */
export async function moving(page, act) {
  const before = page.url();
  await act();
  await page.waitForURL((url) => url.href !== before);
  await settled(page);
}

/** @param {Page} page @param {string} query */
export async function search(page, query) {
  await page.getByRole("searchbox").fill(query);
  await page.keyboard.press("Enter");
  await settled(page);
}

/** @param {Page} page @param {string | RegExp} name */
export async function follow(page, name) {
  await page.getByRole("link", { name, exact: true }).first().click();
  await settled(page);
}

/** @param {Page} page @param {string | RegExp} name */
export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).first().click();
}

/** @param {Page} page @param {string} label @param {string} option */
export function choose(page, label, option) {
  return moving(page, () => page.getByLabel(label, { exact: true }).first().selectOption(option));
}

/** @param {Page} page @param {string} label @param {string} text */
export function enter(page, label, text) {
  return moving(page, async () => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press("Enter");
  });
}

/** @param {Page} page @param {number} size */
export async function sample(page, size) {
  await press(page, "+ Sample");
  await enter(page, "Keep", String(size));
}

/** @param {Page} page @param {string} name @param {string} codes */
export async function addCategory(page, name, codes) {
  await press(page, "+ Category");
  await page.keyboard.type(name);
  await page.keyboard.press("Tab");
  await page.keyboard.type(`${codes}\n`);
}

/** The path of the file that a button gives. @param {Page} page @param {string} name */
export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  const path = `${await file.path()}-${file.suggestedFilename()}`;
  await file.saveAs(path);
  return path;
}

/** @param {Page} page @param {string} selector */
export async function textsOf(page, selector) {
  return (await page.locator(selector).allTextContents()).map((text) => text.trim());
}

/** @param {string} text */
export const numberIn = (text) => parseFloat(text.replaceAll(",", ""));

/** @param {Page} page */
export async function hitCount(page) {
  return numberIn(await page.locator("#summary").innerText());
}

/** The cells under a header. @param {Page} page @param {string} header */
export async function column(page, header) {
  const at = (await textsOf(page, "thead tr > *")).indexOf(header);
  assert.ok(at >= 0, `no column is called ${header}`);
  return textsOf(page, `tbody td:nth-child(${at + 1})`);
}

/** @param {Page} page @param {string} header */
export async function figuresUnder(page, header) {
  return (await column(page, header)).map(numberIn);
}

/** Checks that the first row opens as many lines as it counts. @param {Page} page */
export async function openFirstRow(page, header = "Count") {
  const [count] = await figuresUnder(page, header);
  await moving(page, () => page.locator("tbody a").first().click());
  assert.equal(await hitCount(page), count);
  return count;
}

/** @param {number[]} numbers */
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
