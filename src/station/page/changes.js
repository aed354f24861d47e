// The list of what people did to the station: jobs, calibrations, checks, the password and the printer.

import { get } from "./api.js";
import { askForCertificate } from "./certificate.js";
import { byId, fill, html, row } from "./dom.js";
import { jobFacts } from "./job.js";
import { printable, spelledOut, title, when } from "./words.js";

/** @import {Change, Setup} from "./api.js" */

const PAGE = 20;
/** @type {Record<string, string>} */
const KINDS = {
  start: "Station started",
  job: "Job started",
  calibration: "Calibration changed",
  check: "Calibration checked",
  "sign-in": "Signed in",
  "printer-not-paused": "Printer could not be paused",
};

let oldest = 0;

/** @param {boolean} isOlder */
export async function loadChanges(isOlder) {
  /** @type {{changes: Change[]}} */
  const { changes } = await get(`/api/changes?limit=${PAGE}${isOlder ? `&before=${oldest}` : ""}`);
  if (!isOlder) fill(byId("changes"));
  byId("changes").append(...changes.map(line));
  oldest = changes.at(-1)?.id ?? 0;
  byId("more-changes").hidden = oldest <= 1;
}

/** @param {Change} change */
function line(change) {
  const { time, kind, by, setup, check } = change;
  const what = KINDS[kind] ?? spelledOut(kind);
  const failure = check?.passes === false && html("span", { class: "chip", "data-verdict": "fail" }, "Check failed");
  const lines = [particulars(change), differences(change), change.reason && `Reason: ${change.reason}`];
  const details = html("td", { class: "faint" }, ...lines.map((text) => text && html("div", {}, printable(text))));
  return row(when(time, true), failure || what, spelledOut(by), details, setup && certificateButton(setup));
}

/** Each value that it replaced, old and new. @param {Change} change */
function differences({ old, new: next }) {
  if (!old || !next) return "";
  const MAX_CHARACTERS = 40;
  const shown = (/** @type {unknown} */ value) =>
    value === null || value === undefined ? "not set" : JSON.stringify(value).slice(0, MAX_CHARACTERS);
  const before = new Map(Object.entries(old));
  const changed = Object.entries(next).filter(([key, now]) => JSON.stringify(now) !== JSON.stringify(before.get(key)));
  return changed.map(([key, now]) => `${spelledOut(key)} ${shown(before.get(key))} → ${shown(now)}`).join(" · ");
}

/** @param {Change} change */
function particulars({ kind, setup, check, job }) {
  if (check) {
    const percent = (/** @type {?number} */ share) => (share === null ? "nothing" : `${(share * 100).toFixed(1)} %`);
    const values = check.comparisons.map(
      ({ parameter, stated, measured }) => `${title(parameter)} ${percent(measured)} for ${percent(stated)}`,
    );
    return [check.passes ? "Within tolerance" : "Out of tolerance", ...values].join(" · ");
  }
  if (setup && kind === "calibration") {
    const info = setup.calibration;
    return info ? `Calibration ${info.id}${info.card_serial ? ` · card ${info.card_serial}` : ""}` : "Removed";
  }
  const described = job ?? setup?.job;
  return (described ? jobFacts(described) : []).map(([term, value]) => `${term}: ${value}`).join(" · ");
}

/** @param {Setup} setup */
function certificateButton({ id, time, job }) {
  const button = html("button", { type: "button", "aria-label": `Certificate for run ${id}` }, "Certificate…");
  button.addEventListener("click", () => askForCertificate(id, `Run ${id}, begun ${when(time, true)}`, job.lot));
  return button;
}
