// Starts the program under test as a station on a free loopback port, and Chromium to look at it.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const PROGRAM = process.env.SYMGRADE ?? "symgrade";

/** @param {string} name */
export const sample = (name) => readFileSync(new URL(`../../samples/${name}.png`, import.meta.url));

/** @param {string[]} [args] */
export function launchChromium(args) {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args });
}

export class Station {
  folder = mkdtempSync(join(tmpdir(), "symgrade-"));
  url = "http://127.0.0.1:0";
  /** @type {import("node:child_process").ChildProcess | undefined} */
  process;

  /** @param {string[]} [devices] More options of the command. */
  constructor(devices = []) {
    this.devices = devices;
  }

  /** After a kill, it comes back on the same port. @param {string} [token] */
  async start(token) {
    mkdirSync(join(this.folder, "camera"), { recursive: true });
    const options = ["station", "--watch", "camera", "--data", "qa", "--listen", new URL(this.url).host];
    const env = { ...process.env, SYMGRADE_TOKEN: token };
    options.push(...this.devices);
    const child = spawn(PROGRAM, options, { cwd: this.folder, env, stdio: ["ignore", "pipe", "inherit"] });
    this.process = child;
    for await (const line of createInterface(child.stdout)) {
      this.url = line.replace("Listening on ", "");
      return this;
    }
    throw new Error("the station did not start");
  }

  /** As the camera would. @param {string} name @param {Buffer} bytes */
  deliver(name, bytes) {
    writeFileSync(join(this.folder, "camera", name), bytes);
  }

  /** Runs another command of the program in the station's folder. @param {string[]} words */
  run(...words) {
    return execFileSync(PROGRAM, words, { cwd: this.folder, encoding: "utf8" });
  }

  async kill() {
    if (this.process?.kill("SIGKILL")) await once(this.process, "exit");
  }

  async remove() {
    await this.kill();
    rmSync(this.folder, { recursive: true });
  }
}
