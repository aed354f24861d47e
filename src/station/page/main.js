// Which view is on show: #live follows the newest label, #result/N holds one, and #history searches.

import { get } from "./api.js";
import { showCalibration } from "./calibration.js";
import { followCalibration } from "./camera.js";
import { showSource } from "./capture.js";
import { askForCertificate } from "./certificate.js";
import { stayConnected } from "./connection.js";
import { byId, changeDetector, fill, html, messageOf, notify, paced } from "./dom.js";
import { offerNewPicture } from "./guide.js";
import { returnToHistory, showHistory } from "./history.js";
import "./job-form.js";
import { showJob, showJobOf } from "./job.js";
import { showLabel, showNoLabel } from "./label.js";
import { showPrinter } from "./printer.js";
import { markShown, showRun } from "./run.js";
import { showSupervisor } from "./supervisor.js";
import { refreshTrend } from "./trend.js";
import { acceptPictures, batch } from "./upload.js";
import { VERDICTS, counted, printable, sentence, when } from "./words.js";

/** @import {Result, Status} from "./api.js" */

/** Between two labels on the stage, so that it never flashes. On a faster line, the rest show only as tiles. */
const REST_MS = 340;
/** The last verdict stands no longer than this while the next is fetched. */
const PATIENCE_MS = 1000;

/** @type {?Status} */
let status = null;
let shownId = 0;
/** The result whose verdict is on the screen. It follows `shownId` once the picture has had its time. */
let drawnId = 0;
/** The setup under which this page was last given files. */
let batchRun = 0;
const runChanged = changeDetector();

const heldId = () => Number(/^#result\/(\d+)$/.exec(location.hash)?.[1] ?? 0);
/** Whether the files that this page was given are still the newest of the run. */
const isBatchNewest = () => Boolean(status && status.total <= batch.lastId && status.setup.id === batchRun);
/** The result that decides the newest file or files. */
const deciding = () => (isBatchNewest() && batch.worst) || status?.newest_file?.worst;
const wantedId = () => heldId() || (status && !whyNoLabel(status) ? (deciding()?.id ?? 0) : 0);
const isInHistory = () => location.hash === "#history";

/** What the live view says in place of a verdict, if anything. @param {Status} status @returns {?[string, string]} */
function whyNoLabel({ is_calibrating, newest_file: file, newer_file: newer, total }) {
  if (is_calibrating) return ["Calibrating", "Pictures count as no labels until the guide is closed"];
  // The station's word on this page's own files may not have come yet.
  if (batch.isBusy || total < batch.lastId) return ["Wait", batch.activity];
  const mayLookGood = !deciding() || deciding()?.verdict === "pass";
  if (mayLookGood && isBatchNewest() && batch.refusal) return [VERDICTS.error, batch.refusal];
  if (mayLookGood && newer?.state === "waiting") return ["Wait", "A newer picture has no verdict yet"];
  if (mayLookGood && newer?.message) return [VERDICTS.error, sentence(printable(newer.message))];
  if (!file) return ["Ready", "Waiting for the first label of this run"];
  // A page that fails decides the file at once, but a pass takes them all.
  if (file.pages_left > 0 && file.worst.verdict === "pass") return ["Wait", "The file has more pages to grade"];
  return null;
}

/** @param {Status["newest_file"]} file */
function aboutPages(file) {
  if (!file || file.pages_graded + file.pages_left < 2) return "";
  const left = file.pages_left > 0 ? `, and ${file.pages_left.toLocaleString()} are still to come` : "";
  const passed = `${file.pages_passed.toLocaleString()} of ${counted(file.pages_graded, "page")} passed`;
  return `This is the worst page of its file: ${passed}${left}.`;
}

function showPages() {
  const file = status?.newest_file ?? null;
  const isOnStage = shownId === drawnId && drawnId === file?.worst.id;
  fill(byId("pages"), isOnStage && aboutPages(file));
}

const refreshStage = paced(REST_MS, async () => {
  const id = wantedId();
  if (id === shownId || id === 0) return;
  const overdue = setTimeout(() => {
    shownId = 0;
    showNoLabel("Wait", "Fetching the result");
  }, PATIENCE_MS);
  try {
    /** @type {Result} */
    const result = await get(`/api/results/${id}`).finally(() => clearTimeout(overdue));
    if (!wantedId() || (heldId() && heldId() !== id)) return;
    markShown((shownId = id));
    showJobOf(heldId() ? result : null);
    await showLabel(result);
    if (shownId === id) drawnId = id;
    showPages();
  } catch (error) {
    // The last verdict must not stand in for this one.
    shownId = 0;
    showNoLabel("No result", messageOf(error));
  }
});

function refresh() {
  if (!status) return;
  const newest = status.newest_file?.worst;
  const [file, noLabel] = [status.newest_file, whyNoLabel(status)];
  document.title = `${noLabel?.[0] ?? VERDICTS[deciding()?.verdict ?? "error"]} · symgrade station`;
  byId("held").hidden = !heldId();
  // Nothing is drawn for a page that nobody sees.
  if (document.hidden) return;
  if (runChanged([status.total, status.setup.id])) refreshTrend();
  if (isInHistory()) return;
  const newer = heldId() ? status.total - heldId() : 0;
  byId("empty").hidden = Boolean(heldId() || file);
  // A held verdict may be that of an earlier label, or of an earlier job.
  document.body.classList.toggle("outdated", heldId() > 0 && heldId() !== (noLabel ? 0 : file?.worst.id));
  const since = newer > 0 ? ` ${counted(newer, "newer result")}${newest ? "; the newest:" : "."}` : "";
  fill(byId("held-text"), `Holding result ${heldId()}.${since}`);
  const chip = newest && html("span", { class: "chip", "data-verdict": newest.verdict }, VERDICTS[newest.verdict]);
  fill(byId("held-newest"), newer > 0 && chip);
  if (!heldId()) showJobOf(null);
  if (!heldId() && noLabel) {
    markShown((shownId = 0));
    showNoLabel(...noLabel);
  }
  showPages();
  refreshStage();
}

/** @param {HashChangeEvent} [change] */
function route(change) {
  // The verdict must be in sight, except where a scan of the label on show has just been chosen.
  if (!heldId() || heldId() !== shownId || byId("live").hidden) scrollTo(0, 0);
  for (const [view, isShown] of Object.entries({ live: !isInHistory(), history: isInHistory() })) {
    byId(view).hidden = !isShown;
    byId(`tab-${view}`).ariaCurrent = isShown ? "page" : null;
  }
  if (status && isInHistory()) (change?.oldURL.includes("#result/") ? returnToHistory : showHistory)();
  refresh();
}

/** @param {number} by */
function step(by) {
  const id = (wantedId() || (status?.total ?? 0) + 1) + by;
  if (id > 0 && !isInHistory()) location.hash = id > (status?.total ?? 0) ? "live" : `result/${id}`;
}

/** @type {Record<string, () => void>} */
const KEYS = {
  l: () => byId("tab-live").click(),
  escape: () => byId("tab-live").click(),
  h: () => byId("tab-history").click(),
  j: () => byId("change-job").click(),
  c: () => byId("calibrate").click(),
  // As the tiles stand: the newest on the left.
  arrowleft: () => step(1),
  arrowright: () => step(-1),
};

document.addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof Element && event.target.matches("input, select, textarea");
  const action = KEYS[event.key?.toLowerCase()];
  if (!action || isTyping || event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]"))
    return;
  event.preventDefault();
  action();
});
for (const button of document.querySelectorAll("[data-close]")) {
  button.addEventListener("click", () => button.closest("dialog")?.close());
}
byId("open-certificate").addEventListener("click", () => {
  if (status) askForCertificate(status.setup.id, `This run, since ${when(status.setup.time)}`, status.setup.job.lot);
});
byId("dismiss").addEventListener("click", () => notify(""));
window.addEventListener("hashchange", route);
document.addEventListener("visibilitychange", refresh);
acceptPictures(() => {
  batchRun = status?.setup.id ?? 0;
  refresh();
  return status?.total ?? 0;
});
showNoLabel("Wait", "Connecting to the station");
route();

stayConnected((next, isFirst) => {
  status = next;
  if (isFirst) {
    // It may be another record that now answers at this address.
    shownId = 0;
    fill(byId("latest"));
    runChanged(null);
    batch.lastId = 0;
  }
  showRun(status);
  markShown(shownId);
  showJob(status);
  showCalibration(status);
  showSupervisor(status);
  showSource(status);
  showPrinter(status);
  followCalibration(status);
  offerNewPicture(status);
  (isFirst ? route : refresh)();
});
