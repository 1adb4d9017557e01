// `bncx app`: from an empty library to results, and what must leave the library as it was.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";

import axe from "axe-core";

import {
  addCategory,
  choose,
  column,
  download as saved,
  hitCount,
  moving,
  openFirstRow,
  pathOf,
  press,
  search,
  settled,
  textsOf,
} from "./reader.js";
import { launchBrowser, startApp, usePageFromSource } from "./served.js";
import { zipOf } from "./zip.js";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {Awaited<ReturnType<typeof startApp>>} App */

const program = process.env.BNCX ?? "";
const scratch = mkdtempSync(join(tmpdir(), "bncx-app-"));
const browser = await launchBrowser();
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** @param {string} name @param {Buffer | string} content */
function write(name, content) {
  const path = join(scratch, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

const sample = (/** @type {string} */ name) => readFileSync(pathOf(`../../data-sample/${name}`));
const download = write(
  "2554.zip",
  zipOf({
    "download/Texts/A/A0/A00.xml": sample("bnc/NEW.xml"),
    "download/Texts/A/A0/A01.xml": sample("bnc/FIC.xml"),
    "download/Texts/K/KB/KB0.xml": sample("bnc/CON-kitchen.xml"),
    "download/Texts/K/KB/KB1.xml": sample("bnc/REC.xml").subarray(0, 9000),
    "download/Doc/Src/guide.xml": sample("tei/p5-plain.xml"),
    "download/XML/bncxml.rng": "<grammar/>",
  }),
);
write("essays/first year/ann.txt", "Grammar is hard. I like grammar, and the storm.");
write("essays/second year/bob.txt", "Grammar is easy. We read grammar and more grammar.");
write("essays/second year/<b>&notes.docx", "PK");
const essays = join(scratch, "essays");
const ages = write("ages.csv", "file,age\nann.txt,19\nbob.txt,23\n");

/**
 * A test with a library of its own. It also fails on a script error or a breach of the policy.
 * @param {string} name
 * @param {(page: Page, start: (...options: string[]) => Promise<App>, library: string) => Promise<void>} steps
 */
function withLibrary(name, steps) {
  test(name, async () => {
    const library = mkdtempSync(join(scratch, "library-"));
    const context = await browser.newContext();
    context.setDefaultTimeout(120_000);
    if (process.env.PAGE_FROM_SOURCE) await usePageFromSource(context);
    const page = await context.newPage();
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "console",
      (line) => /Content Security|Trusted/.test(line.text()) && faults.push(line.text()),
    );
    /** @type {App[]} */
    const apps = [];
    const start = async (/** @type {string[]} */ ...options) => {
      const app = await startApp(library, ...options);
      apps.push(app);
      await page.goto(app.address);
      await settled(page);
      return app;
    };
    try {
      await steps(page, start, library);
    } finally {
      await context.close();
      await Promise.all(apps.map((app) => app.kill()));
    }
    assert.deepEqual(faults, []);
  });
}

/** Drags files and folders from the disk onto the page. @param {Page} page @param {string[]} files */
async function drop(page, ...files) {
  const session = await page.context().newCDPSession(page);
  for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) {
    const data = { items: [], files, dragOperationsMask: 1 };
    await session.send("Input.dispatchDragEvent", { type, x: 20, y: 200, data });
  }
  await page.locator("#chosen strong").waitFor();
}

/** Presses the button that starts an upload, and returns its report. @param {Page} page */
async function finish(page, label = "Make the corpus") {
  if (await page.locator("#report").count()) await press(page, "Close");
  await press(page, label);
  return page.locator("#report").innerText();
}

/** Follows a link for which the page is loaded anew. @param {Page} page @param {string} name */
async function load(page, name) {
  await Promise.all([
    page.waitForEvent("load"),
    page.getByRole("link", { name, exact: true }).click(),
  ]);
  await settled(page);
}

/** @param {Page} page @param {string} name */
const goTo = (page, name) =>
  moving(page, () => page.getByRole("link", { name, exact: true }).click());

/** @param {Page} page */
const corporaOn = (page) => textsOf(page, ".corpora .described > :first-child");

/** @param {string} folder */
function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile())
    .map((file) => join(file.parentPath, file.name))
    .sort();
}

/** @param {App} app @param {string} route @returns {Promise<any>} */
async function api({ url, secret }, route) {
  return (
    await fetch(`${url}api/${route}`, { headers: { authorization: `Bearer ${secret}` } })
  ).json();
}

withLibrary(
  "an empty library leads to a sketch, and to keywords between two corpora",
  async (page, start) => {
    const app = await start();
    assert.equal(page.url(), app.url);
    assert.match(await page.locator("main").innerText(), /Try the sample[^]*Oxford Text Archive/);
    await drop(page, download);
    assert.equal(await page.getByLabel("Tag these texts").count(), 0);
    const report = await finish(page);
    assert.match(report, /“BNC” is ready\s+Read 3 files/);
    for (const file of ["KB/KB1.xml", "Src/guide.xml", "XML/bncxml.rng"])
      assert.ok(report.includes(file), report);

    await load(page, "Search it");
    await search(page, "{storm}");
    assert.equal(await page.title(), "{storm} · Concordance · BNC · bncx");
    const index = ["--quiet", "--index", join(scratch, "by-command")];
    execFileSync(program, [
      "index",
      ...["NEW", "FIC", "CON-kitchen"].map((name) => pathOf(`../../data-sample/bnc/${name}.xml`)),
      ...index,
    ]);
    assert.equal(
      await hitCount(page),
      Number(execFileSync(program, ["query", "{storm}", "--count", ...index])),
    );
    await page.goto(`${app.url}?corpus=BNC&view=sketch&headword=storm&min-count=1`);
    await settled(page);
    const sketch = await api(app, "sketch?headword=storm&min-count=1");
    assert.ok(!sketch.note_codes.includes("relations-not-stored"));
    await moving(page, () => page.locator("#results tbody a").first().click());
    assert.equal(await hitCount(page), sketch.rows[0].count);

    await load(page, "Library");
    await drop(page, essays);
    await page.getByLabel("Table of metadata").setInputFiles(ages);
    await page.getByLabel("Use subfolders as categories").check();
    await page.getByLabel("Tag these texts as the BNC is tagged").check();
    assert.match(await finish(page), /in 2 texts[^]*essays\/second year\/<b>&notes\.docx/);
    const both = "corpus=essays&query={grammar}&where=folder=second year&where=age=23";
    assert.equal((await api(app, `query?${both}`)).total, 3);
    await load(page, "Search it");
    await goTo(page, "Keywords");
    await choose(page, "Reference corpus", "BNC");
    assert.equal((await column(page, "Word"))[0], "grammar");
    assert.equal(
      await page.locator("#summary").innerText(),
      (await api(app, "keywords?corpus=essays&against-corpus=BNC")).sentence,
    );
    await moving(page, () => page.locator("tbody a").first().click());
    assert.equal(await hitCount(page), 5);
  },
);

withLibrary("a corpus is added to, renamed and deleted", async (page, start, library) => {
  const app = await start();
  const empty = filesIn(library);
  assert.match(await finish(page, "Add the sample"), /in 4 texts/);
  await press(page, "Add to it…");
  await page.locator("#folder").setInputFiles(essays);
  assert.match(await finish(page, "Add to the corpus"), /added 2 texts.* in 6 texts/);
  await page.goto(`${app.url}?corpus=Sample&query=tea&view=code`);
  await moving(page, () => press(page, /^Code these/));
  const study = page.url();

  await load(page, "Library");
  await press(page, "Rename…");
  await page.getByLabel("New name").fill("Mine & <i>yours");
  await press(page, "Rename");
  await page.getByRole("link", { name: "Mine & <i>yours" }).waitFor();
  const tab = await page.context().newPage();
  await tab.goto(study);
  await tab.locator(".coded").waitFor();
  assert.equal(await tab.locator("#corpus-name").innerText(), "Mine & <i>yours");
  await tab.close();

  await press(page, "Delete…");
  await press(page, "Keep it");
  assert.equal((await api(app, "corpora")).total, 1);
  await press(page, "Delete…");
  await press(page, "Delete it");
  await page.getByRole("heading", { name: "Welcome to bncx" }).waitFor();
  assert.deepEqual(filesIn(library), empty);
});

withLibrary(
  "coded hits outlast a change to their corpus, and its deletion",
  async (page, start) => {
    const app = await start();
    await page.locator("#folder").setInputFiles(essays);
    await finish(page);
    await finish(page, "Add the sample");
    await page.goto(`${app.url}?corpus=Sample&query=tea&view=code`);
    await moving(page, () => press(page, /^Code these/));
    await addCategory(page, "Sense", "drink, meal");
    await page.keyboard.type("12");
    await page.getByText("Saved in this browser").waitFor();
    const study = page.url();
    const work = async () => [
      await page.locator("#summary").innerText(),
      await textsOf(page, ".codes"),
      readFileSync(await saved(page, "Save table"), "utf8"),
    ];
    const before = await work();
    assert.match(String(before[0]), /^(\d+) of \1 hits kept, 2 of them coded; 0 dropped$/);
    const pressFor = (/** @type {string} */ name) =>
      page.getByRole("group", { name: "Sample" }).getByRole("button", { name }).click();

    await load(page, "Library");
    await pressFor("Add to it…");
    await page.locator("#folder").setInputFiles(essays);
    await finish(page, "Add to the corpus");
    await page.goto(study);
    await page.locator("#changed").waitFor();
    assert.deepEqual(await work(), before);

    await load(page, "Library");
    await pressFor("Delete…");
    await page.getByText(/coded 1 set of hits in it.* stay in this browser/).waitFor();
    await press(page, "Delete it");
    await page.getByRole("group", { name: "Sample" }).waitFor({ state: "detached" });
    await page.goto(`${app.url}?corpus=essays&view=studies`);
    await goTo(page, "tea (Sample)");
    assert.deepEqual(await work(), before);
    await press(page, "Find the lines again");
    await page.getByText("none of these lines").waitFor();
    await page.reload();
    assert.deepEqual(await work(), before);
  },
);

withLibrary("keywords offer only the attributes that both corpora have", async (page, start) => {
  const app = await start();
  await page.locator("#folder").setInputFiles(essays);
  await finish(page);
  await finish(page, "Add the sample");
  await page.goto(`${app.url}?corpus=Sample&view=keywords&by=hw&c5=NN*`);
  await settled(page);
  const offered = () => page.locator("#option-by, #option-c5").count();
  assert.equal(await offered(), 2);
  await choose(page, "Reference corpus", "essays");
  assert.equal(await offered(), 0);
  assert.match(await page.locator("#unshared").innerText(), /lacks the headwords or tags/);
  const { rows } = await api(app, "keywords?corpus=Sample&against-corpus=essays");
  assert.equal((await column(page, "Word"))[0], rows[0].word);
});

withLibrary(
  "without the secret the page is locked, and a second start opens it",
  async (page, start, library) => {
    const app = await start();
    await finish(page, "Add the sample");
    const stranger = await (await browser.newContext()).newPage();
    for (const address of [`${app.url}?corpus=Sample&query=tea`, `${app.url}#secret=0123`]) {
      await stranger.goto(address);
      await stranger.getByRole("heading", { name: "This page is locked" }).waitFor();
    }
    assert.equal((await stranger.goto(`${app.url}api/query?query=tea`))?.status(), 401);
    await stranger.goto(app.url);
    await stranger.goto((await startApp(library)).address);
    await stranger.getByRole("link", { name: "Sample", exact: true }).waitFor();
    await stranger.context().close();
    // A link with a false secret does not lock out the browser that has the true one.
    await page.goto(`${app.url}?view=library#secret=0123`);
    await page.getByRole("heading", { name: "This page is locked" }).waitFor();
    await page.goto(`${app.url}?corpus=Sample&query=tea`);
    await settled(page);
    await goTo(page, "Frequency");
    await openFirstRow(page);
  },
);

withLibrary(
  "a page of another port learns no secret, and can neither read nor write",
  async (page, start) => {
    const app = await start();
    await finish(page, "Add the sample");
    /** @type {string[]} */
    const heard = [];
    const other = createServer((request, response) => {
      heard.push(JSON.stringify([request.url, request.headers]));
      response
        .writeHead(200, { "content-type": "text/html" })
        .end("<title>Another program</title>");
    }).listen(0, "127.0.0.1");
    try {
      await once(other, "listening");
      const { port } = /** @type {import("node:net").AddressInfo} */ (other.address());
      await page.evaluate((address) => location.assign(address), `http://127.0.0.1:${port}/`);
      await page.waitForFunction(() => document.title === "Another program");
      const known = await page.evaluate(() =>
        JSON.stringify([document.referrer, document.cookie, localStorage]),
      );
      assert.ok(heard.length > 0 && ![...heard, known].some((text) => text.includes(app.secret)));
      // Even the secret would be of no use there.
      const outcomes = await page.evaluate(
        async ({ url, secret }) => {
          const headers = { authorization: `Bearer ${secret}` };
          const deletion = `${url}api/library/delete?corpus=Sample`;
          await fetch(deletion, { method: "POST", mode: "no-cors" }).catch(() => {});
          const tries = [
            fetch(`${url}api/info`, { headers }),
            fetch(deletion, { method: "POST", headers }),
          ];
          return (await Promise.allSettled(tries)).map(({ status }) => status);
        },
        { url: app.url, secret: app.secret },
      );
      assert.deepEqual(outcomes, ["rejected", "rejected"]);
      assert.equal((await api(app, "corpora")).total, 1);
    } finally {
      other.close();
      other.closeAllConnections();
    }
  },
);

withLibrary(
  "a name with .. and an upload past the limit are refused",
  async (page, start, library) => {
    await start("--upload-limit", "50kB");
    const before = filesIn(scratch);
    await page.evaluate(() => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(["Out."], "a/../../../../../outside.txt"));
      dispatchEvent(new DragEvent("drop", { dataTransfer }));
    });
    await press(page, "Make the corpus");
    await page.getByRole("alert").filter({ hasText: "must be a plain name" }).waitFor();
    await press(page, "Start again");
    await drop(page, download);
    await press(page, "Make the corpus");
    await page.getByRole("alert").filter({ hasText: "holds up to 50.0 kB" }).waitFor();
    assert.deepEqual(filesIn(scratch), before);
    assert.deepEqual(readdirSync(join(library, "uploads")), []);
  },
);

withLibrary(
  "a build that is cancelled or killed leaves the library as it was",
  async (page, start, library) => {
    const large = join(scratch, "large");
    execFileSync(program, ["generate", large, "--tokens", "1M", "--quiet"]);
    let app = await start();
    await finish(page, "Add the sample");
    const before = { files: filesIn(library), info: await api(app, "info") };
    for (const isAddition of [false, true]) {
      for (const isKilled of [false, true]) {
        if (isAddition) await press(page, "Add to it…");
        await page.locator("#folder").setInputFiles(large);
        const building = page.waitForResponse(/\/build/);
        await press(page, isAddition ? "Add to the corpus" : "Make the corpus");
        await building;
        while ((await api(app, "library")).upload.total === 0) continue;
        if (isKilled) {
          await app.kill();
          assert.ok(filesIn(library).length > before.files.length);
          await page.getByRole("alert").filter({ hasText: "does not answer" }).waitFor();
          app = await start();
        } else {
          await page.locator("#progress button").dispatchEvent("click");
          await page.getByText("The library is as it was.").first().waitFor();
        }
        assert.deepEqual(await corporaOn(page), ["Sample"]);
        assert.deepEqual({ files: filesIn(library), info: await api(app, "info") }, before);
      }
    }
  },
);

for (const [width, colorScheme] of /** @type {const} */ ([
  [390, "dark"],
  [1440, "light"],
])) {
  withLibrary(
    `at ${width} px, ${colorScheme}, nothing is cut off and axe finds no fault`,
    async (page, start) => {
      /** @param {string} name */
      const check = async (name) => {
        if (process.env.PICTURES)
          await page.screenshot({
            path: join(process.env.PICTURES, `${name}-${width}.png`),
            fullPage: true,
          });
        assert.ok(
          await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
          name,
        );
        await page.evaluate(axe.source);
        /** @type {axe.AxeResults} */
        const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
        assert.deepEqual(
          violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          [],
          name,
        );
      };
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      const app = await start();
      await check("empty");
      await drop(page, download);
      await check("chosen");
      // The build waits until its progress has been checked.
      const held = new Promise((resolve) => page.route(/\/build/, resolve, { times: 1 }));
      await press(page, "Make the corpus");
      const route = await held;
      await check("progress");
      await route.continue();
      await page.locator("#report").waitFor();
      await check("report");
      await drop(page, ages);
      await finish(page);
      await check("failure");
      assert.match(await page.locator("#chosen").innerText(), /ages\.csv/);
      await finish(page, "Add the sample");
      await press(page, "Close");
      await press(page, "Add to it…");
      await page.getByText("More options").click();
      await press(page, "Rename…");
      await page.getByRole("button", { name: "Delete…" }).last().click();
      await check("changes");
      for (const [name, address] of Object.entries({
        keywords: "?corpus=Sample&view=keywords&against-corpus=BNC",
        unknown: "?corpus=gone",
        locked: "#secret=0123",
      })) {
        await page.goto(app.url + address);
        await settled(page);
        await check(name);
      }
    },
  );
}
