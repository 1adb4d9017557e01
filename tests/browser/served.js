// Indexes a corpus with the program that $BNCX names, and serves it on a free loopback port.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";

import { chromium } from "playwright-core";

/** @param {string[]} paths */
export async function serve(paths) {
  const program = process.env.BNCX;
  if (!program) throw new Error("set BNCX to the absolute path of the bncx program");
  const folder = mkdtempSync(join(tmpdir(), "bncx-browser-"));
  const common = ["--quiet", "--index", join(folder, "index")];
  execFileSync(program, ["index", ...paths, ...common]);
  const server = spawn(program, ["serve", "--port", "0", ...common], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(server, "exit");
  const stop = async () => {
    server.kill();
    await ended;
    rmSync(folder, { recursive: true });
  };
  for await (const url of createInterface(server.stdout)) return { url, folder, stop };
  await stop();
  throw new Error("bncx serve ended without printing its address");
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
