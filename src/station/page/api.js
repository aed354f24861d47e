// The station's routes, and the shapes of their answers as far as the page uses them.

/**
 * @typedef {"pass" | "fail" | "inconclusive" | "no-symbol" | "error"} Verdict
 * @typedef {{x: number, y: number}} Position
 * @typedef {Record<string, {value: number | null, grade: number | null}>} Parameters
 * @typedef {{row: number, grade: number, line: [Position, Position]}} Scan
 * @typedef {{code: string, evidence: string, remedy: string}} Cause
 * @typedef {{id: string, date: string, card_serial?: string, card_expiry?: string}} CalibrationInfo
 * @typedef {{id: number, time: string, change: string, job: Job, calibration: ?CalibrationInfo}} Setup
 * @typedef {{id: number, verdict: Verdict, grade: ?number, setup: number}} Brief
 * @typedef {{parameter: string, stated: number, measured: ?number, tolerance: ?number}} Comparison
 * @typedef {{passes: boolean, comparisons: Comparison[], holds: boolean[]}} CardCheck
 * @typedef {{setup: ?Setup, check: ?CardCheck, job: ?Job, reason: ?string, old: ?object, new: ?object}} Particulars
 * @typedef {{id: number, time: string, kind: string, by: string} & Particulars} Change
 * @typedef {"running" | "paused" | "unknown" | "silent"} PrinterState
 *
 * @typedef {Record<"name" | "product" | "order" | "lot" | "operator", ?string>} JobNames
 * @typedef {Record<"application" | "expect" | "layout" | "tone" | "x_dim" | "aperture", ?string>} JobTexts
 * @typedef {{date_form: ?string, titles: string[], ignore: string[]}} JobDetails
 * @typedef {Record<"min_grade" | "count" | "dpi" | "pause_after", ?number>} JobNumbers
 * @typedef {Record<"one_label" | "unique" | "text" | "range" | "guard_band" | "linear_only", ?boolean>} JobSwitches
 * @typedef {JobNames & JobTexts & JobNumbers & JobSwitches & JobDetails} Job
 *
 * @typedef {object} Finding
 * @property {string} code
 * @property {string} check
 * @property {string} outcome
 * @property {string} clause
 * @property {string} message
 * @property {?string} measured
 * @property {?string} limit
 * @property {?string} place
 *
 * @typedef {object} AnySymbol
 * @property {Verdict} verdict
 * @property {{code: string, message: string}[]} [reasons] Missing from the results of older releases.
 * @property {number} grade
 * @property {[number, number]} [grade_range]
 * @property {string} formal_grade
 * @property {?{parameter?: string, check?: string}} limited_by
 * @property {?string} data
 * @property {{ai: string, title: ?string, value: string}[]} fields
 * @property {Finding[]} findings
 * @property {Cause[]} causes
 *
 * @typedef {{parameters: Parameters, scans: Scan[]}} Graded
 * @typedef {{x_mm: ?number, x_pixels: number}} Scaled
 * @typedef {Graded & Scaled & {symbology: ?string, add_on: ?string, height: number}} Linear
 * @typedef {AnySymbol & {linear: Linear, cc: ?(Graded & {type: string})}} Bars
 * @typedef {AnySymbol & Graded & Scaled & {symbology: string, rows: number, columns: number}} Symbol2d
 *
 * @typedef {object} Result What is optional is missing from the results of release 0.1.0.
 * @property {"label" | "card"} kind
 * @property {number} id
 * @property {string} time
 * @property {Verdict} verdict
 * @property {?number} grade
 * @property {Job} job
 * @property {string} file
 * @property {number} page
 * @property {?string} error
 * @property {Bars[]} symbols
 * @property {Symbol2d[]} [symbols_2d]
 * @property {Finding[]} [findings]
 * @property {object[]} [missing]
 * @property {object[]} [doubtful]
 * @property {object[]} [text]
 * @property {Finding[]} notes
 * @property {number} min_grade
 * @property {?CalibrationInfo} calibration
 * @property {?{proof: boolean, typed_x?: boolean}} picture
 * @property {?{time: string, operator: string, reason: string}} scrap
 *
 * @typedef {object} Calibration
 * @property {number} age_days
 * @property {boolean} is_old
 * @property {?number} card_x_mm
 * @property {?number} exposure
 * @property {{r_max: number, r_min: number, modulation?: number}} card
 * @property {?{time: string, passes: boolean}} last_check
 *
 * @typedef {object} Status
 * @property {number} total
 * @property {number} waiting
 * @property {?{state: "waiting" | "refused", message?: string}} newer_file
 * @property {number} scrapped
 * @property {Record<string, string>} troubles
 * @property {?string} folder
 * @property {?string} source
 * @property {?{address: string, state: PrinterState, faults: string[], reason: ?string}} printer
 * @property {Setup} setup
 * @property {number} min_grade
 * @property {?Calibration} calibration
 * @property {Record<Verdict, number>} run
 * @property {Brief[]} latest
 * @property {?{worst: Brief, pages_graded: number, pages_passed: number, pages_left: number}} newest_file
 * @property {{file: string, next_page: number, pages: number}[]} long_files
 * @property {{count: number, names: string[]}} skipped
 * @property {?string} failed_check
 * @property {boolean} is_calibrating
 * @property {number} newest_card_picture
 * @property {boolean} has_password
 */

/** The station answered, and said no. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

const MAX_READ_MS = 20_000;
const FORBIDDEN = 403;
/** The picture was recorded, with the reason why it could not be graded. */
export const UNREADABLE = 422;

/** The supervisor's session. It lives only here, so closing or reloading the page ends it. */
export const session = {
  key: "",
  maxIdleMs: 0,
  lastUsed: 0,
  /** @param {string} key @param {number} idleSeconds */
  open(key, idleSeconds) {
    [this.key, this.maxIdleMs, this.lastUsed] = [key, idleSeconds * 1000, Date.now()];
  },
  close() {
    this.key = "";
  },
  isOpen() {
    return this.key !== "" && Date.now() - this.lastUsed < this.maxIdleMs;
  },
};

/** @param {string} path @param {RequestInit} request @param {number[]} [alsoFine] Statuses that are no refusal. */
export async function ask(path, request, alsoFine = []) {
  // Grading is no sign that the supervisor is still there.
  const isSigned = Boolean(request.method) && !/^\/(api\/grade|api\/capture|ui\/camera)/.test(path) && session.isOpen();
  const headers = { ...request.headers, ...(isSigned && { "Symgrade-Session": session.key }) };
  const response = await fetch(path, { ...request, headers }).catch(() => {
    throw new Error("the station does not answer");
  });
  if (isSigned) session.lastUsed = Date.now();
  if (response.status === FORBIDDEN) session.close();
  if (response.ok || alsoFine.includes(response.status)) return response;
  /** @type {{error?: string}} */
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.error ?? response.statusText);
}

/** @template T @param {string} path @returns {Promise<T>} */
export async function get(path) {
  return (await ask(path, { signal: AbortSignal.timeout(MAX_READ_MS) })).json();
}

/** @template T @param {string} method @param {string} path @param {object} body @returns {Promise<T>} */
export async function send(method, path, body) {
  return (await ask(path, { method, body: JSON.stringify(body) })).json();
}

/** A route that makes a change, with the reason for it. @param {string} path @param {HTMLInputElement} field */
export const withReason = (path, field) => (field.value ? `${path}?reason=${encodeURIComponent(field.value)}` : path);
