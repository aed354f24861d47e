// The operator's page, in a real browser.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, renameSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { compose, matrixSymbol } from "./compose.js";
import { Station, launchChromium, sample } from "./station.js";

/** @import {Page} from "playwright-core" */

const [GOOD, BAD] = [sample("good-ean-13-cc-a"), sample("dead-dot-databar-omni-cc-a")];
const CASE = sample("good-itf-14");

const browser = await launchChromium();
after(() => browser.close());

/**
 * Any test also fails on a script error, a breach of the page's policy, or a request to anywhere else.
 * @param {string} name @param {(page: Page, station: Station) => Promise<void>} steps @param {string} [token]
 */
function scenario(name, steps, token) {
  test(name, async (context) => {
    const station = await new Station().start(token);
    const page = await browser.newPage({ viewport: { width: 820, height: 1180 } });
    context.after(() => page.close().then(() => station.remove()));
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (line) => /Content Security|Trusted/.test(line.text()) && faults.push(line.text()));
    page.on("request", (request) => request.url().startsWith(station.url) || faults.push(request.url()));
    await page.goto(station.url);
    if (!token) await sees(page, "#verdict", "Ready");
    await steps(page, station);
    assert.deepEqual(faults, []);
  });
}

/** @param {Page} page @param {string} selector @param {string | RegExp} hasText */
const sees = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

/** @param {Page} page @param {string} name @param {Buffer} bytes */
const drop = (page, name, bytes) => dropAll(page, { [name]: bytes });

/** @param {Page} page @param {Record<string, Buffer>} files */
async function dropAll(page, files) {
  const dataTransfer = await page.evaluateHandle(
    (all) => {
      const transfer = new DataTransfer();
      for (const { name, bytes } of all) transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    Object.entries(files).map(([name, bytes]) => ({ name, bytes: [...bytes] })),
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

scenario("a good and a bad label that are dropped on the page get their verdicts", async (page) => {
  await drop(page, "good.png", GOOD);
  await sees(page, "#verdict", "Pass");
  await drop(page, "bad.png", BAD);
  await sees(page, "#verdict", "Fail");
  await sees(page, ".cause", /Dead print head dot.*What to do/);
  await sees(page, "#yield", "50.0 %");
  await page.locator("#figure img").waitFor();
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "it fits a tablet");
});

scenario("a scan line shows its profile and holds its label", async (page, station) => {
  station.deliver("good.png", GOOD);
  await page.locator("#figure img").waitFor();
  const line = await page.locator("#figure line").nth(2).boundingBox();
  assert.ok(line);
  await page.mouse.click(line.x + line.width / 2, line.y + line.height / 2);
  await sees(page, "#profile", "Scan 3");
  assert.ok(await page.locator("#profile img").evaluate((img) => img instanceof HTMLImageElement && img.naturalWidth));
  await page.getByRole("button", { name: "Scan 5:" }).first().press("Enter");
  await sees(page, "#profile", "Scan 5");

  station.deliver("bad.png", BAD);
  await sees(page, "#held", /1 newer result.*Fail/s);
  await sees(page, "#verdict", "Pass");
  await page.keyboard.press("Escape");
  await sees(page, "#verdict", "Fail");
});

scenario("a job is started by keyboard, and a mistake in it is explained", async (page, station) => {
  const type = async (/** @type {string[]} */ keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await type(["j"]);
  await page.locator("#job-dialog").waitFor();
  await type([..."Night shift", ...Array(6).fill("Tab"), "9", "Enter"]);
  await sees(page, "#job-form .problem", "not a grade");
  await type(["Backspace", "B", "Tab", "Tab", ..."(10)OTHER", "Enter"]);
  await sees(page, "#job", /Night shift.*2\.5 \(B\).*\(10\)OTHER/);
  station.deliver("good.png", GOOD);
  await sees(page, ".finding", "OTHER");
});

scenario("the history is searched and exported, and names stay text", async (page) => {
  const name = "<b id=markup>a</b>.png";
  await drop(page, name, BAD);
  await sees(page, "#file", name);
  await drop(page, "good.png", GOOD);
  await sees(page, "#verdict", "Pass");
  await page.keyboard.press("h");
  await sees(page, "#total", "2 results");
  await page.selectOption("#verdict-filter", "fail");
  await sees(page, "#total", "1 result");
  await sees(page, "#results", name);
  assert.equal(await page.locator("#markup").count(), 0);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#export")]);
  assert.equal(
    readFileSync(await download.path(), "utf8")
      .trim()
      .split("\n").length,
    2,
  );
});

scenario("the guide checks its entries and calibrates, and a failed check stays", async (page, station) => {
  await drop(page, "label.png", GOOD);
  await sees(page, "#verdict", "Pass");
  await page.click("#calibrate");
  await sees(page, "#verdict", "Calibrating");
  await page.getByLabel("Maximum reflectance").fill("800");
  await sees(page, "#step-values", "Write up to 100 %");
  await page.getByLabel("Maximum reflectance").fill("0,80");
  await page.getByLabel("Minimum reflectance").fill("6 %");
  await sees(page, "#step-values", /Taken as 80 %.*Taken as 6 %/s);
  await page.fill("[name=card_serial]", "C-7");
  await page.click("#guide-next");
  station.deliver("card.png", GOOD);
  await page.locator("#guide-picture img").waitFor();
  for (const name of ["Next", "Skip", "Use this calibration"]) await page.getByRole("button", { name }).click();
  await sees(page, "#calibration", /today.*C-7/);
  await sees(page, "#verdict", "Ready");

  await page.click("#calibrate");
  await page.check("[value=check]");
  await page.click("#guide-next");
  await page.getByLabel("Maximum reflectance").fill("60");
  await page.click("#guide-next");
  await page.setInputFiles("#guide-file", { name: "card.png", mimeType: "image/png", buffer: GOOD });
  await sees(page, "#guide-picture", "card.png");
  await page.click("#guide-next");
  await sees(page, "#step-outcome", "Outside");
  await page.getByRole("button", { name: "Done" }).click();
  await sees(page, "#failed-check", "The calibration check failed");
  await sees(page, "#verdict", "Ready");

  station.deliver("next.png", GOOD);
  await sees(page, "#caveats", "this grade may be wrong");
  await sees(page, "#yield-of", "of 1 label");
  await page.click("#tab-history");
  await sees(page, "#results", /After a failed check.*Calibration picture/s);
  await sees(page, "#changes", "Check failed");
});

scenario("a file is shown by its worst page, and one that cannot be graded is named", async (page, station) => {
  const blank = Buffer.from("P5 2 2 255 wxyz");
  station.deliver("two.pgm", Buffer.concat([blank, (await compose(browser, [GOOD], 0)).pgm]));
  await sees(page, "#pages", "1 of 2 pages passed");
  await sees(page, "#verdict", "No symbol");
  station.deliver("label.zpl", Buffer.from("^XA^XZ"));
  await sees(page, "#skipped", /1 file.*label\.zpl/s);
});

scenario("a Data Matrix shows its measurements and its modules, and is found by its lot", async (page, station) => {
  station.deliver("matrix.pgm", matrixSymbol("data-matrix-gs1"));
  await sees(page, "#reason", "Data Matrix");
  await sees(page, "#details", /SN345678.*22 × 22 modules.*Fixed pattern damage/s);
  await page.locator("#figure img").waitFor();
  await page.getByRole("button", { name: "Reflectance of each module" }).click();
  await page.locator("#profile img").waitFor();
  assert.ok(await page.locator("#profile img").evaluate((img) => img instanceof HTMLImageElement && img.naturalWidth));
  await page.click("#tab-history");
  await page.fill("[name=lot_contains]", "b1");
  await page.keyboard.press("Enter");
  await sees(page, "#results", "(10)AB12");
});

const PASSWORD = "green and blue";

scenario("a shift: password, job with a layout, a good and a lacking label, certificate", async (page, station) => {
  const button = (/** @type {string} */ name) => page.getByRole("button", { name, exact: true });
  const label = async (/** @type {?Buffer} */ second, shift = 0) => (await compose(browser, [GOOD, second], shift)).png;
  await button("Set a password…").click();
  await page.getByLabel("New password").fill(PASSWORD);
  await page.getByLabel("The same again").fill(PASSWORD);
  await button("Set password").click();
  await button("Sign out").waitFor();

  station.deliver("sample.png", await label(CASE));
  await sees(page, "#reason", "All 2 symbols pass");
  await button("New job…").click();
  await page.fill("#job-form [name=name]", "Tea");
  await page.fill("#job-form [name=product]", "Green tea");
  await button("Learn from the last good labels").click();
  await sees(page, "#layout-state", /Learned from 1 label.*EAN-13/s);
  await button("Save").click();
  await sees(page, "#job-saved", "Saved");
  await button("Cancel").click();
  await button("Sign out").click();

  await button("Supervisor…").waitFor();
  await button("Calibrate…").click();
  await page.fill("#sign-in [name=password]", "a guess");
  await page.keyboard.press("Enter");
  await sees(page, "#sign-in .problem", "password is wrong");
  await button("Cancel").click();
  await button("New job…").click();
  await page.getByLabel("Saved job").selectOption("Tea");
  assert.ok(await page.getByLabel("Minimum grade").isDisabled());
  await page.fill("#job-form [name=operator]", "Early shift");
  await page.fill("#job-form [name=lot]", "AB123");
  await button("Start job").click();
  await sees(page, "#job", /Tea.*Green tea.*AB123.*Early shift.*layout/);
  await sees(page, "#verdict", "Ready");

  station.deliver("good.png", await label(CASE, 30));
  await sees(page, "#verdict", "Pass");
  await page.getByRole("button", { name: /^Symbol 2,/ }).click();
  await sees(page, "#symbol-name", "Symbol 2 of 2: Interleaved");
  await sees(page, "#details", /X.*Bar height.*Quiet zone, left/s);
  await page.keyboard.press("Escape");
  station.deliver("lacking.png", await label(null));
  await sees(page, "#verdict", "Fail");
  await sees(page, "#reason", "missing");
  await page.locator("#overview img").waitFor();
  await sees(page, "#yield", "50.0 %");

  await page.click("#open-certificate");
  await page.getByLabel("Company").fill("Label Works");
  const [download] = await Promise.all([page.waitForEvent("download"), button("Save as PDF").click()]);
  const words = execFileSync("pdftotext", ["-layout", await download.path(), "-"], { encoding: "utf8" });
  for (const expected of ["Label Works", "Green tea", "AB123", "1 of 2 labels passed", "lacking.png", "Rejects"]) {
    assert.ok(words.includes(expected), `${expected} in ${words}`);
  }
  const hash = /Last hash of record\.sqlite: (\S+)/.exec(words)?.[1] ?? "";
  assert.match(station.run("audit", "qa", "--hash", hash), /INTACT.*hash is the last/s);
});

scenario("troubles and a lost connection are said, and go when they are over", async (page, station) => {
  const [camera, away] = [join(station.folder, "camera"), join(station.folder, "away")];
  renameSync(camera, away);
  await sees(page, "#troubles", "The watched folder cannot be read");
  renameSync(away, camera);

  // A station that is stopped is as silent as a pulled cable.
  station.process?.kill("SIGSTOP");
  await sees(page, "#lost", "Connection lost");
  await station.kill();
  station.deliver("meanwhile.png", BAD);
  await station.start();
  await sees(page, "#verdict", "Fail");
  assert.equal(await page.locator(".alert:visible").count(), 0);
});

/** @param {Page} page @param {string} name */
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** @param {Station} station @param {string} path @param {string} [method] @param {object} [body] */
async function api(station, path, method = "GET", body = undefined) {
  const response = await fetch(`${station.url}/api/${path}`, { method, ...(body && { body: JSON.stringify(body) }) });
  return response.status === 204 ? null : response.json();
}

/** Long enough for two files not to count as having come together. @param {Page} page */
const awhile = (page) => page.waitForTimeout(400);

scenario("a pass does not stand for a newer file that has no verdict", async (page, station) => {
  const mishaps = {
    "Not graded": () => station.deliver("label.svg", Buffer.from("<svg/>")),
    "not graded": () => drop(page, "empty.png", Buffer.alloc(0)),
    Wait: () => station.deliver("cut.png", BAD.subarray(0, 400)),
  };
  for (const [number, [word, mishap]] of Object.entries(mishaps).entries()) {
    station.deliver(`good-${number}.png`, GOOD);
    await sees(page, "#verdict", "Pass");
    await awhile(page);
    await mishap();
    await page.locator("#verdict", { hasText: word }).waitFor({ timeout: 2000 });
    await awhile(page);
  }
  station.deliver("later.png", GOOD);
  await sees(page, "#verdict", "Pass");
  await sees(page, "#counts", "1 not graded");
  await awhile(page);
  assert.deepEqual([await page.textContent("#verdict"), await page.textContent("#file")], ["Pass", "later.png"]);
});

scenario("files that wait at the start are graded oldest first, and a touch grades nothing", async (page, station) => {
  await station.kill();
  for (const number of [3, 1, 5, 2, 6, 4]) {
    station.deliver(`${number}.png`, number === 6 ? BAD : GOOD);
    utimesSync(join(station.folder, "camera", `${number}.png`), 1e9 + number, 1e9 + number);
  }
  await station.start();
  await sees(page, "#yield-of", "of 6 labels");
  await sees(page, "#verdict", "Fail");
  execFileSync("touch", ["-m", join(station.folder, "camera", "1.png")]);
  await page.waitForTimeout(1500);
  /** @type {{results: {file: string}[]}} */
  const { results } = await api(station, "results");
  assert.equal(results.map(({ file }) => file[0]).join(""), "654321");
});

scenario("files that are dropped together are shown by the worst", async (page) => {
  await dropAll(page, { "bad.png": BAD, "good.png": GOOD });
  await sees(page, "#yield-of", "of 2 labels");
  await awhile(page);
  await sees(page, "#file", "bad.png");
  assert.equal(await page.textContent("#verdict"), "Fail");
});

scenario("a run's lot is kept by the form, and never saved with the job", async (page, station) => {
  await api(station, "jobs/Tea", "PUT", { product: "Green tea" });
  await api(station, "jobs/Tea/start", "POST", { lot: "AB123", order: "4711" });
  await press(page, "New job…");
  await press(page, "Save");
  await sees(page, "#job-saved", "Saved");
  await press(page, "Cancel");
  assert.equal((await api(station, "jobs")).jobs[0].lot, null);

  await api(station, "supervisor/password", "PUT", { password: PASSWORD });
  await page.getByRole("button", { name: "Supervisor…" }).waitFor();
  await press(page, "New job…");
  await page.fill("#job-form [name=operator]", "Late shift");
  await press(page, "Start job");
  await sees(page, "#job", /4711.*AB123.*Late shift/);
});

scenario("the form asks about a layout that is not saved, and speaks in its own words", async (page, station) => {
  await api(station, "jobs/Tea", "PUT", {});
  await api(station, "jobs/Tea/start", "POST", {});
  station.deliver("good.png", GOOD);
  await sees(page, "#verdict", "Pass");
  await press(page, "New job…");
  await page.fill("#job-form [name=expect]", "(17)271301");
  await press(page, "Save");
  await sees(page, "#job-form .problem", /^Expected data: no label can hold it/);
  await page.fill("#job-form [name=expect]", "");
  await press(page, "Learn from the last good labels");
  await sees(page, "#layout-state", "Learned from");
  page.once("dialog", (question) => question.accept());
  await press(page, "Start job");
  await sees(page, "#job", "layout");
  assert.ok((await api(station, "jobs")).jobs[0].layout);
});

scenario("the guide keeps X, can be cancelled at work, and ends with its page", async (page, station) => {
  const toOutcome = async () => {
    await page.click("#guide-next");
    await page.setInputFiles("#guide-file", { name: "card.png", mimeType: "image/png", buffer: GOOD });
    await sees(page, "#guide-picture", "card.png");
    for (const name of ["Next", "Skip"]) await press(page, name);
  };
  await page.click("#calibrate");
  for (const [name, value] of Object.entries({ r_max: "85", r_min: "5", x_dim: "0.33mm" })) {
    await page.fill(`#guide-form [name=${name}]`, value);
  }
  await toOutcome();
  await press(page, "Use this calibration");
  await sees(page, "#calibration", "today");
  const { setup } = await api(station, "status");

  await page.reload();
  await sees(page, "#calibration", "today");
  await page.click("#calibrate");
  await page.click("#guide-next");
  assert.equal(await page.inputValue("#guide-form [name=x_dim]"), "0.33mm");
  await toOutcome();
  await sees(page, "#step-outcome", "Within");
  await page.route("**/ui/calibration", (route) => setTimeout(() => route.continue(), 500));
  const answer = page.waitForResponse("**/ui/calibration");
  await press(page, "Use this calibration");
  await page.click("#guide-close");
  await answer;
  assert.equal((await api(station, "status")).setup.id, setup.id);
  await page.unroute("**/ui/calibration");

  await page.click("#calibrate");
  await sees(page, "#verdict", "Calibrating");
  await page.reload();
  await page.locator("#verdict", { hasText: "Ready" }).waitFor({ timeout: 3000 });
  station.deliver("label.png", GOOD);
  await sees(page, "#yield-of", "of 1 label");
});

scenario("on a phone, a wrong lot is found, opened beside its own job, and scrapped", async (page, station) => {
  await page.setViewportSize({ width: 375, height: 700 });
  await api(station, "job", "PUT", { product: "Green tea", lot: "OTHER", operator: "Early shift" });
  station.deliver("wrong.png", GOOD);
  await sees(page, "#reason", "the job's is 'OTHER'");
  assert.ok(await page.locator("#mark").isHidden(), "no large 4.0 beside a failure of the data");
  assert.ok(await page.locator("#reason").evaluate((reason) => reason.scrollHeight <= reason.clientHeight));
  await api(station, "job", "PUT", { product: "Coffee" });
  station.deliver("bad.png", BAD);
  await sees(page, ".remedy", "print head");
  const top = async (/** @type {string} */ selector) => (await page.locator(selector).first().boundingBox())?.y ?? NaN;
  assert.ok((await top(".remedy")) < (await top("#scans")));

  await page.click("#tab-history");
  await page.fill("[name=product_name]", "TEA");
  await page.keyboard.press("Enter");
  await sees(page, "#total", "1 result");
  assert.ok(((await page.locator("#results .data").boundingBox())?.width ?? 0) > 250);
  await page.getByRole("link", { name: "wrong.png" }).click();
  await sees(page, "#job", /Green tea.*OTHER/);
  const report = Buffer.from(await (await fetch(`${station.url}/api/results/1/report.pdf`)).arrayBuffer());
  assert.match(execFileSync("pdftotext", ["-", "-"], { input: report, encoding: "utf8" }), /lot OTHER/);
  await page.goBack();
  await press(page, "Scrap result 1");
  await page.getByLabel("Reason").fill("Wrong lot");
  await press(page, "Scrap it");
  await sees(page, "#results", /Scrapped.*Wrong lot \(Early shift\)/s);
});

const TOKEN = "a-token-for-this-test";

scenario(
  "a station with a token asks for it once",
  async (page) => {
    await page.getByLabel("Token", { exact: true }).fill("a guess");
    await page.keyboard.press("Enter");
    await sees(page, "#login .problem", "not this station's token");
    await page.getByLabel("Token", { exact: true }).fill(TOKEN);
    await page.keyboard.press("Enter");
    await sees(page, "#verdict", "Ready");
    await page.reload();
    await sees(page, "#verdict", "Ready");
    await drop(page, "good.png", GOOD);
    await page.locator("#figure img").waitFor();
  },
  TOKEN,
);
