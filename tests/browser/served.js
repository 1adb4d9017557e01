// Indexes a corpus with the program that $BNCX names, and serves it on a free loopback port.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

/**
 * @param {string[]} paths
 * @param {Record<string, string[]>} [others] The paths of further corpora, by their names.
 */
export async function serve(paths, others = {}) {
  const program = process.env.BNCX;
  if (!program) throw new Error("set BNCX to the absolute path of the bncx program");
  const folder = mkdtempSync(join(tmpdir(), "bncx-browser-"));
  const common = ["--quiet", "--index", join(folder, "index")];
  /** Runs a command on the same index. @param {string[]} words */
  const run = (...words) => execFileSync(program, [...words, ...common], { encoding: "utf8" });
  run("index", ...paths);
  const corpora = Object.entries(others).flatMap(([name, own]) => {
    execFileSync(program, ["index", ...own, "--quiet", "--index", join(folder, name)]);
    return ["--corpus", join(folder, name)];
  });
  const server = spawn(program, ["serve", "--port", "0", ...common, ...corpora], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(server, "exit");
  const stop = async () => {
    server.kill();
    await ended;
    rmSync(folder, { recursive: true });
  };
  for await (const url of createInterface(server.stdout)) return { url, folder, run, stop };
  await stop();
  throw new Error("bncx serve ended without printing its address");
}

/**
 * Runs `bncx app` on a library. Its `address` has the secret, and its `url` has not.
 * @param {string} library @param {string[]} options
 */
export async function startApp(library, ...options) {
  const words = ["app", "--library", library, "--port", "0", "--no-open", "--quiet", ...options];
  const server = spawn(process.env.BNCX ?? "", words, { stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  const kill = async () => {
    server.kill("SIGKILL");
    await ended;
  };
  for await (const address of createInterface(server.stdout)) {
    const [url, secret] = address.split("#secret=");
    return { address, url, secret, kill };
  }
  throw new Error("bncx app ended without printing its address");
}

/** $CHROMIUM, or else the `chromium` on the PATH. */
export function launchBrowser() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error("install chromium, or set CHROMIUM to its path");
  return chromium.launch({
    executablePath,
    // Chromium's sandbox refuses to run as root; without it, Playwright passes --no-sandbox.
    chromiumSandbox: process.getuid?.() !== 0,
    args: ["--disable-background-networking"],
  });
}

/**
 * Gives the browser the page's files as they are in `src/`, so that a change needs no new build.
 * @param {import("playwright-core").BrowserContext} context
 */
export function usePageFromSource(context) {
  const folder = fileURLToPath(new URL("../../src/web/page", import.meta.url));
  return context.route(
    ({ pathname }) => !pathname.startsWith("/api/"),
    async (route) => {
      const { origin, pathname } = new URL(route.request().url());
      const policy = (await fetch(origin)).headers.get("content-security-policy") ?? "";
      const path = join(folder, pathname === "/" ? "index.html" : pathname);
      await route.fulfill({ path, headers: { "content-security-policy": policy } });
    },
  );
}
