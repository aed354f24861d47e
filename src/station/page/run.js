// The run at a glance: the latest labels, the yield, and the station's troubles.

import { byId, changeDetector, fill, html } from "./dom.js";
import { VERDICTS, counted, printable, when } from "./words.js";

/** @import {Brief, Status, Verdict} from "./api.js" */

/** @type {Record<string, [string, string]>} */
const TROUBLES = {
  record: ["Results are not being recorded.", "Pictures wait in the folder until they can be."],
  folder: ["The watched folder cannot be read.", ""],
  missed: ["Some labels were never graded.", ""],
  printer: ["The printer could not be stopped.", "The station keeps trying."],
};

const [troublesChanged, runChanged, skippedChanged] = [changeDetector(), changeDetector(), changeDetector()];
let tilesRun = 0;

/** @param {Status} status */
export function showRun(status) {
  const { troubles, waiting, run, scrapped, setup } = status;
  const state = "folder" in troubles ? "Not watching" : status.folder ? "Watching" : "Connected";
  fill(byId("connection"), waiting ? `${state} · ${counted(waiting, "file")} waiting` : state);
  fill(byId("folder"), printable(status.folder ?? ""));
  byId("folder-hint").hidden = !status.folder;
  document.body.classList.toggle("stalled", "record" in troubles || "folder" in troubles);
  if (troublesChanged(troubles)) fill(byId("troubles"), ...Object.entries(troubles).map(trouble));
  if (runChanged([run, scrapped, setup.time])) showYield(run, scrapped, setup.time);
  if (skippedChanged(status.skipped)) showSkipped(status.skipped);
  fill(byId("long-files"), ...status.long_files.map(progress));
  if (tilesRun !== setup.id) fill(byId("latest"));
  tilesRun = setup.id;
  showLatest(status.latest.filter((brief) => brief.setup === setup.id));
}

/** @param {Status["long_files"][number]} file */
function progress({ file, next_page, pages }) {
  const text = `Grading ${printable(file)}: page ${next_page.toLocaleString()} of ${pages.toLocaleString()}`;
  return html("p", { class: "alert calm" }, text, html("progress", { value: next_page - 1, max: pages }));
}

/** @param {Status["skipped"]} skipped */
function showSkipped({ count, names }) {
  const more = count > names.length ? ` and ${count - names.length} more` : "";
  byId("skipped").hidden = count === 0;
  fill(byId("skipped-count"), `${counted(count, "file")} in the folder cannot be graded`);
  fill(byId("skipped-names"), printable(names.join(", ")) + more);
}

/** @param {[string, string]} entry */
function trouble([kind, message]) {
  const [headline, comfort] = TROUBLES[kind] ?? ["", ""];
  const attributes = { class: "alert", "data-trouble": kind };
  return html("p", attributes, html("strong", {}, headline), ` ${printable(message)}. ${comfort}`);
}

/** @param {Record<Verdict, number>} run @param {number} scrapped @param {string} start */
function showYield(run, scrapped, start) {
  const verdicts = /** @type {Verdict[]} */ (Object.keys(VERDICTS)).filter((verdict) => run[verdict]);
  const labels = verdicts.reduce((sum, verdict) => sum + run[verdict], 0);
  // Rounded down, so that 100 % means all of them.
  const share = labels > 0 && `${(Math.floor((1000 * run.pass) / labels) / 10).toFixed(1)} %`;
  fill(byId("yield"), share);
  fill(byId("digest-yield"), share && `Yield ${share}`);
  fill(byId("yield-of"), labels ? `of ${counted(labels, "label")}` : "No labels in this run.");
  fill(byId("run-start"), `since ${when(start)}`);
  const shares = verdicts.map((verdict) => {
    const bar = html("span", { "data-verdict": verdict });
    bar.style.flex = String(run[verdict]);
    return bar;
  });
  fill(byId("shares"), ...shares);
  const counts = verdicts.map((verdict) => {
    const text = `${run[verdict].toLocaleString()} ${VERDICTS[verdict].toLowerCase()}`;
    return html("li", { "data-verdict": verdict }, text);
  });
  const closing = `${scrapped.toLocaleString()} scrapped, ${(labels - scrapped).toLocaleString()} released`;
  fill(byId("counts"), ...counts, scrapped > 0 && html("li", { "data-verdict": "none" }, closing));
}

/** Tiles that stay are left in place, so that a click on a moving line still lands. @param {Brief[]} latest */
function showLatest(latest) {
  const list = byId("latest");
  const newest = Number(list.firstElementChild?.getAttribute("value") ?? 0);
  list.prepend(...latest.filter((brief) => brief.id > newest).map(tile));
  for (const item of list.querySelectorAll("li")) {
    if (!latest.some(({ id }) => id === item.value)) item.remove();
  }
}

/** The arrow keys reach the same labels, so the tiles are no tab stops. @param {Brief} brief */
function tile({ id, verdict, grade }) {
  const label = `Result ${id}: ${VERDICTS[verdict]}`;
  const attributes = {
    href: `#result/${id}`,
    "data-verdict": verdict,
    title: label,
    "aria-label": label,
    tabindex: -1,
  };
  return html("li", { value: id }, html("a", attributes, grade?.toFixed(1) ?? "–"));
}

/** @param {number} id */
export function markShown(id) {
  for (const link of byId("latest").querySelectorAll("a"))
    link.ariaCurrent = link.hash === `#result/${id}` ? "true" : null;
}
