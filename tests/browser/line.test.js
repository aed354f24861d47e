// Capturing on the operator's page, with the station's source and with Chromium's fake cameras; and the printer.

import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { matrixSymbol } from "./compose.js";
import { Station, launchChromium, sample } from "./station.js";

/** @import {Page} from "playwright-core" */
/** @import {TestContext} from "node:test" */

const FAKE_CAMERA = ["--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream"];

/** @param {Page} page @param {string} selector @param {string | RegExp} hasText */
const sees = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

/** @param {Station} station @param {string} path */
const api = async (station, path) => (await fetch(`${station.url}/api/${path}`)).json();

/**
 * The test also fails on a script error.
 * @param {TestContext} context @param {Station} station @param {string[]} [args]
 */
async function open(context, station, args) {
  const [browser] = await Promise.all([launchChromium(args), station.start()]);
  const page = await browser.newPage();
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  context.after(async () => {
    await Promise.all([browser.close(), station.remove()]);
    assert.deepEqual(faults, []);
  });
  await page.goto(station.url);
  await sees(page, "#verdict", "Ready");
  return page;
}

/** @param {Station} station @param {Buffer | string} picture */
const putInView = (station, picture) => writeFileSync(join(station.folder, "view"), picture);

test("the button, the space bar and the guide capture with the station's source", async (context) => {
  const station = new Station(["--capture", "cat view"]);
  const page = await open(context, station);
  putInView(station, sample("good-ean-13-cc-a"));
  await page.click("#calibrate");
  await page.fill("[name=r_max]", "85");
  await page.fill("[name=r_min]", "5");
  await page.click("#guide-next");
  await sees(page, "#guide-picture", "Press Capture");
  await page.keyboard.press("Space");
  await page.locator("#guide-picture img").waitFor();
  for (const name of ["Next", "Skip", "Use this calibration"]) await page.getByRole("button", { name }).click();
  await sees(page, "#verdict", "Ready");

  // The focus is back on "Calibrate…", which a foot switch must not press.
  await page.keyboard.press("Space");
  await sees(page, "#verdict", "Pass");
  assert.equal(await page.locator("dialog[open]").count(), 0);
  putInView(station, "");
  await page.click("#capture");
  await sees(page, "#verdict", "Not graded");
  await sees(page, "#reason", "wrote no picture");
  await sees(page, "#yield-of", "of 1 label");
});

test("a camera that cannot lock its exposure sends its whole frame, and says so", async (context) => {
  const [station, pgm] = [new Station(), matrixSymbol("data-matrix-16x16")];
  const side = Number(pgm.toString("latin1").split(" ")[1]);
  const frame = [`YUV4MPEG2 W${side} H${side} F5:1 C420\nFRAME\n`, pgm.subarray(-side * side)];
  const film = join(station.folder, "film.y4m");
  writeFileSync(film, Buffer.concat([...frame.map((part) => Buffer.from(part)), Buffer.alloc(side ** 2 / 2, 128)]));
  const page = await open(context, station, [...FAKE_CAMERA, `--use-file-for-fake-video-capture=${film}`]);
  await page.click("#open-camera");
  await sees(page, "#readings", /Focus.*Good.*Exposure.*Good.*Glare.*none.*Pixels a module\s*10\.0/s);
  await page.locator("#exposure-automatic").waitFor();
  await page.getByRole("button", { name: "Use this camera" }).click();
  await page.keyboard.press("Space");
  await sees(page, "#caveats", "contrast cannot be trusted");

  const { source, picture, symbols_2d } = await api(station, "results/1");
  assert.deepEqual([source, picture.width, picture.height, symbols_2d[0].grade], ["camera", side, side, 4]);
});

test("a camera that can lock its exposure is locked, at the time that is set", async (context) => {
  const station = new Station();
  const page = await open(context, station, FAKE_CAMERA);
  await page.click("#open-camera");
  await sees(page, "#exposure-time", "locked at");
  await page.locator("#exposure").fill("70");
  await sees(page, "#exposure-time", "locked at 7.0 ms");
  await page.getByRole("button", { name: "Use this camera" }).click();
  await page.locator("#camera-preview").waitFor({ state: "visible" });
  const sent = page.waitForRequest("**/ui/camera/frame?exposure=70");
  await page.click("#capture");
  await sent;
  await sees(page, "#file", "camera-");
  assert.doesNotMatch(JSON.stringify((await api(station, "results/1")).notes), /exposure/);
});

test("a paused printer is shown until the operator resumes it", async (context) => {
  let paused = 0;
  const printer = createServer((connection) => {
    connection.on("error", () => {});
    connection.on("data", (data) => {
      if (/~P[PS]/.test(String(data))) paused = Number(data.includes("~PP"));
      if (data.includes("~HS")) connection.write(`\x02030,0,${paused},0\x03\r\n\x02000,0,0,0\x03\r\n\x020,0\x03\r\n`);
      if (data.includes("~HQES")) connection.write("\x02ERRORS: 0 0 00000000 WARNINGS: 1 0 00000002\r\n\x03");
    });
  });
  await once(printer.listen(0, "127.0.0.1"), "listening");
  context.after(() => printer.close());
  const { port } = /** @type {import("node:net").AddressInfo} */ (printer.address());
  const station = new Station(["--printer", `127.0.0.1:${port}`]);
  const page = await open(context, station);
  await sees(page, "#printer-card", /Running.*Clean the head/s);
  station.deliver("bad.png", sample("dead-dot-databar-omni-cc-a"));
  await sees(page, "#printer-held", /paused.*Result 1 did not pass/s);
  await page.click("#resume");
  await sees(page, "#printer-card", "Running");
  await page.click("#tab-history");
  await sees(page, "#changes", /Printer resumed.*Printer paused.*Reason: Result 1/s);
});
