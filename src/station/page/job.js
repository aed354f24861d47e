// The job in force, and a job in words.

import { byId, changeDetector, fill, html, pairs } from "./dom.js";
import { counted, letter, printable, words } from "./words.js";

/** @import {Job, Result, Status} from "./api.js" */

const jobChanged = changeDetector();

/** @type {?Job} */
let inForce = null;
/** A result that is held stands beside the job that it was graded under. @type {?Result} */
let held = null;

/** @param {Status} status */
export function showJob({ setup: { job }, min_grade, printer }) {
  byId("pause-after-field").hidden = !printer;
  inForce = { ...job, min_grade };
  showJobOf(held);
}

/** @param {?Result} result Null for the job in force. */
export function showJobOf(result) {
  held = result;
  const job = result ? { ...result.job, min_grade: result.error ? result.job.min_grade : result.min_grade } : inForce;
  if (!job || !jobChanged([job, result?.id])) return;
  fill(byId("job-title"), result ? `Job of result ${result.id}` : "Job");
  const rows = jobFacts(job).map(([term, text]) => {
    const value = html("span", term === "Expected" ? { class: "data" } : {}, printable(text));
    return /** @type {[string, HTMLElement]} */ ([term, value]);
  });
  fill(byId("job"), ...pairs(rows));
}

/** All that a job sets, as terms and values. @param {Job} job @returns {[string, string][]} */
export function jobFacts(job) {
  const purpose = words.applications.find(([name]) => name === job.application)?.[1];
  const rules = [
    job.count !== null && counted(job.count, "symbol"),
    job.layout && "layout",
    job.one_label && "one label",
    job.unique && "unique serials",
    job.text && "printed text",
    job.guard_band ? "guard band" : job.range && "range",
  ];
  const measuring = [
    job.tone,
    job.dpi && `${job.dpi} dpi`,
    job.x_dim && `X ${job.x_dim}`,
    job.aperture && `aperture ${job.aperture}`,
    job.linear_only && "linear only",
  ];
  /** @type {[string, string | null | false][]} */
  const facts = [
    ["Name", job.name],
    ["Product", job.product],
    ["Order", job.order],
    ["Lot", job.lot],
    ["Operator", job.operator],
    ["Application", job.application && `${job.application}, ${purpose}`],
    ["Minimum", job.min_grade !== null && `${job.min_grade.toFixed(1)} (${letter(job.min_grade)})`],
    ["Expected", job.expect],
    ["Checks", rules.filter(Boolean).join(", ")],
    ["Ignored", job.ignore.join(", ")],
    ["Pause after", job.pause_after ? counted(job.pause_after, "reject") : null],
    ["Measuring", measuring.filter(Boolean).join(", ")],
  ];
  return facts.flatMap(([term, value]) => (value ? [/** @type {[string, string]} */ ([term, value])] : []));
}
