// One view over a result's symbols of every kind, and why the result does not pass.

import { printable, title } from "./words.js";

/** @import {AnySymbol, Bars, Parameters, Result, Scan, Symbol2d} from "./api.js" */

/**
 * @typedef {{name: string, parameters: Parameters, scans: Scan[]}} Component
 * @typedef {object} Shape
 * @property {string} kind Such as "EAN-13 with CC-A".
 * @property {Component[]} components
 * @property {?number} x_mm
 * @property {number} x_pixels
 * @property {?number} barHeight In modules.
 * @property {?string} modules A 2D symbol's rows and columns.
 * @property {?string} addOn
 * @property {boolean} isMatrix
 * @typedef {AnySymbol & Shape} SymbolView
 */

/** In the order of their numbers: bars first. @param {Result} result @returns {SymbolView[]} */
export const symbolsOf = (result) => [...result.symbols.map(ofBars), ...(result.symbols_2d ?? []).map(of2d)];

/** @param {Bars} symbol @returns {SymbolView} */
function ofBars(symbol) {
  const { linear, cc } = symbol;
  const components = [{ name: title(linear.symbology ?? "unknown symbology"), ...linear }];
  const all = cc ? [...components, { name: title(cc.type), ...cc }] : components;
  return {
    ...symbol,
    kind: all.map(({ name }) => name).join(" with "),
    components: all,
    x_mm: linear.x_mm,
    x_pixels: linear.x_pixels,
    barHeight: linear.height,
    modules: null,
    addOn: linear.add_on,
    isMatrix: false,
  };
}

/** @param {Symbol2d} symbol @returns {SymbolView} */
function of2d(symbol) {
  const { symbology, parameters, scans, rows, columns } = symbol;
  const isMatrix = symbology === "data-matrix" || symbology === "qr-code";
  const size = isMatrix ? `${rows} × ${columns} modules` : `${columns} columns × ${rows} rows`;
  return {
    ...symbol,
    kind: title(symbology),
    components: [{ name: title(symbology), parameters, scans }],
    barHeight: null,
    modules: rows && columns ? size : null,
    addOn: null,
    isMatrix,
  };
}

/** The findings on the whole label that keep it from passing, failures first. @param {Result} result */
export const faultsOf = ({ findings = [] }) =>
  ["fail", "not-measurable"].flatMap((outcome) => findings.filter((finding) => finding.outcome === outcome));

const RANKS = ["fail", "inconclusive", "pass"];

/** The index of the worst symbol: by verdict, and then by grade. @param {SymbolView[]} symbols */
export function worstOf(symbols) {
  const [worst] = [...symbols].sort((a, b) => RANKS.indexOf(a.verdict) - RANKS.indexOf(b.verdict) || a.grade - b.grade);
  return worst ? symbols.indexOf(worst) : 0;
}

/** In a few words, why a label does not pass; "" if it does. @param {Result} result */
export function reason(result) {
  const symbols = symbolsOf(result);
  const index = worstOf(symbols);
  const symbol = symbols[index];
  if (!symbol) return result.error ? "The picture could not be used" : "No bar code was found";
  if (result.verdict === "pass") return "";
  if (symbol.verdict !== result.verdict) return statement(faultsOf(result)[0]?.message ?? "");
  return (symbols.length > 1 ? `Symbol ${index + 1}: ` : "") + objection(symbol);
}

/** What follows a semicolon is advice, for which there is room elsewhere. @param {string} message */
const statement = (message) => printable(message).replace(/\.$/, "").split("; ")[0] ?? "";

/** Whether the print itself fails, and not the data or a place. @param {SymbolView} symbol */
export const failsByGrade = ({ verdict, reasons, findings }) =>
  reasons
    ? reasons.some(({ code }) => code === "grade" || code === "unread")
    : verdict === "fail" && !findings.some(({ outcome }) => outcome === "fail");

/** A failed check says more than the grade that it cost. @param {SymbolView} symbol */
function objection({ verdict, reasons, findings, limited_by }) {
  const finding = findings.find(({ outcome }) => outcome === (verdict === "fail" ? "fail" : "not-measurable"));
  const { code, message } = finding ?? reasons?.[0] ?? { code: "grade", message: "The grade is too low" };
  const parameter = code === "grade" && limited_by?.parameter;
  return statement(message) + (parameter ? `: ${title(parameter).toLowerCase()}` : "");
}
