// The cards beside the picture: what is wrong, what to do, the data and the measurements.

import { html, pairs, row } from "./dom.js";
import { faultsOf } from "./symbols.js";
import { letter, printable, sentence, title } from "./words.js";

/** @import {Cause, Finding, Result} from "./api.js" */
/** @import {Child} from "./dom.js" */
/** @import {Component, SymbolView} from "./symbols.js" */

/** A ruined sheet has a finding for each of its symbols. */
const MAX_FAULTS = 8;
/** Their value only repeats their grade. */
const GRADE_ONLY = [
  "row_patterns",
  "codeword_print_quality",
  "reflectance_margin",
  "fixed_pattern_damage",
  "format_information",
  "version_information",
];

/** Nothing, if it would be empty. @param {string} heading @param {Child[]} content */
const card = (heading, content) =>
  content.some(Boolean) && html("section", { class: "card" }, html("h3", {}, heading), ...content);

/** For a result with no symbol. @param {Result} result */
export function aboutPage(result) {
  const { error, file, notes } = result;
  const text =
    error?.replace(`${file}: `, "") ?? "no bar code was found; check that it is whole, sharp and large enough";
  const [evidence = "", ...advice] = printable(text).split("; ");
  const cause = { code: "", evidence: sentence(evidence), remedy: sentence(advice.join("; ")) };
  return [card("What happened", [explained(cause)]), wholeLabel(result), card("Findings", notes.map(finding))];
}

/** @param {Result} result @param {SymbolView} symbol */
export function aboutSymbol(result, symbol) {
  const notes = result.notes.filter((note) => !symbol.findings.some((its) => its.message === note.message));
  const all = [...symbol.findings, ...(result.findings ?? []).filter(({ outcome }) => outcome === "note"), ...notes];
  const findings = ["fail", "not-measurable", "note"].flatMap((outcome) =>
    all.filter((one) => one.outcome === outcome),
  );
  return [
    wholeLabel(result),
    card(symbol.verdict === "pass" ? "Room to improve" : "Likely cause", symbol.causes.map(explained)),
    card("Findings", findings.map(finding)),
    card("Data", [data(symbol)]),
    card("Measurements", [
      sizes(symbol, Boolean(result.picture?.typed_x)),
      ...symbol.components.map((component) => parameters(symbol, component)),
    ]),
  ];
}

/** @param {Result} result */
function wholeLabel(result) {
  const faults = faultsOf(result);
  const more = faults.length - MAX_FAULTS;
  const rest = more > 0 && html("p", { class: "faint" }, `The PDF lists ${more} more.`);
  return card("The whole label", [...faults.slice(0, MAX_FAULTS).map(finding), rest]);
}

/** @param {Cause} cause */
function explained({ code, evidence, remedy }) {
  return html(
    "div",
    { class: "cause" },
    code && html("h4", {}, title(code)),
    html("p", {}, printable(evidence)),
    html("p", { class: "remedy" }, html("strong", {}, "What to do"), remedy),
  );
}

/** @param {Finding} finding */
function finding({ outcome, message, measured, limit, clause }) {
  const [verdict, word] = { fail: ["fail", "Failed"], note: ["none", "Note"] }[outcome] ?? ["inconclusive", "In doubt"];
  const particulars = [measured && `Measured ${measured}`, limit && `limit ${limit}`, clause].filter(Boolean);
  const chip = html("span", { class: "chip", "data-verdict": verdict ?? "" }, word);
  const small = html("small", {}, printable(particulars.join(" · ")));
  return html("p", { class: "finding" }, chip, ` ${printable(message)}`, small);
}

/** @param {SymbolView} symbol */
function data({ data, fields, addOn }) {
  const text = (/** @type {string} */ value) => html("span", { class: "data" }, printable(value));
  /** @type {[string, Child][]} */
  const rows = fields.map(({ ai, title, value }) => [ai || !title ? `(${ai}) ${title ?? ""}` : title, text(value)]);
  if (!rows.length) rows.push(["Text", data === null ? "Nothing decodes" : text(data)]);
  if (addOn) rows.push(["Add-on", text(addOn)]);
  return html("dl", { class: "pairs" }, ...pairs(rows));
}

/**
 * X, the height and the quiet zones, each marked if it breaks a limit.
 * @param {SymbolView} symbol @param {boolean} isXTyped
 */
function sizes({ x_mm, x_pixels, barHeight, modules, findings }, isXTyped) {
  /** @param {string} name @param {string} value @param {Finding[]} rules */
  const size = (name, value, rules) => {
    const hasFailed = rules.some(({ outcome }) => outcome === "fail");
    const chip = hasFailed && html("span", { class: "chip", "data-verdict": "fail" }, "Fail");
    return row(name, html("td", { class: "number" }, value), html("td", { class: "number" }, chip));
  };
  const of = (/** @type {string} */ check) => findings.filter((found) => found.check === check);
  const x = x_mm ? `${x_mm.toFixed(3)} mm` : `${x_pixels.toFixed(1)} px`;
  const rows = [size(isXTyped ? "X, as typed" : "X", x, of("x_dimension"))];
  if (barHeight !== null) {
    const height = x_mm ? `${(barHeight * x_mm).toFixed(2)} mm` : `${barHeight.toFixed(1)}X`;
    rows.push(size("Bar height", height, of("bar_height")));
  }
  if (modules) rows.push(size("Size", modules, []));
  for (const zone of of("quiet_zones")) {
    const place = zone.place?.replace("linear component, ", "").replace("2D component", "2D");
    if (zone.measured) rows.push(size(place ? `Quiet zone, ${place}` : "Quiet zone", zone.measured, [zone]));
  }
  return html("table", { class: "sizes" }, html("tbody", {}, ...rows));
}

/** @param {SymbolView} symbol @param {Component} component */
function parameters({ limited_by, isMatrix }, { name, parameters }) {
  const rows = Object.entries(parameters).map(([code, { value, grade }]) => {
    const hasValue = !GRADE_ONLY.includes(code) && !(isMatrix && code === "modulation");
    const text = hasValue && value !== null && figure(code, value);
    const chip = grade !== null && html("span", { class: "chip", "data-letter": letter(grade) }, grade.toFixed(1));
    const line = row(title(code), html("td", { class: "number" }, text), html("td", { class: "number" }, chip));
    line.classList.toggle("limits", code === limited_by?.parameter);
    return line;
  });
  return html("table", {}, html("caption", {}, name), html("tbody", {}, ...rows));
}

/** @param {string} code @param {number} value */
function figure(code, value) {
  const digits = { minimumFractionDigits: 2, maximumFractionDigits: 2 };
  const signed = value.toLocaleString("en", { signDisplay: "exceptZero", ...digits });
  if (code === "bar_gain" || code.startsWith("print_growth")) return `${signed}X`;
  if (code === "grid_nonuniformity") return `${value.toFixed(2)}X`;
  return `${(value * 100).toFixed(code === "axial_nonuniformity" ? 1 : 0)} %`;
}
