// The history: a search of the record.

import { get } from "./api.js";
import { loadChanges } from "./changes.js";
import { byId, fill, html, messageOf, row, typed } from "./dom.js";
import { askToScrap } from "./scrap.js";
import { reason, symbolsOf, worstOf } from "./symbols.js";
import { VERDICTS, counted, printable, when } from "./words.js";

/** @import {Result} from "./api.js" */

const PAGE = 50;

const form = typed("search", HTMLFormElement);
/** That of the list on show, whatever has been typed since. */
let query = new URLSearchParams();
let oldest = 0;
/** How far the list was scrolled when a result was opened from it. @type {?number} */
let place = null;

/** After a look at one of its results, the list is as it was left. */
export function returnToHistory() {
  if (place === null) return showHistory();
  scrollTo(0, place);
}

export async function showHistory() {
  place = null;
  query = new URLSearchParams();
  for (const [name, value] of new FormData(form)) if (value) query.set(name, bound(name, String(value)));
  typed("export", HTMLAnchorElement).href = `/api/results.csv?${query}`;
  await Promise.all([load(false), loadChanges(false)]).catch(complain);
}

/** Days are those of this browser, like the times in the list. @param {string} name @param {string} value */
function bound(name, value) {
  const time = { since: "00:00:00", until: "23:59:59.999" }[name];
  return time ? new Date(`${value}T${time}`).toISOString() : value;
}

/** @param {unknown} error */
function complain(error) {
  fill(byId("total"), messageOf(error));
  fill(byId("results"));
  byId("more").hidden = true;
}

/** @param {boolean} isOlder */
async function load(isOlder) {
  const [asked, before] = [query, oldest];
  /** @type {{total: number, results: Result[]}} */
  const { total, results } = await get(`/api/results?limit=${PAGE}${isOlder ? `&before=${before}` : ""}&${asked}`);
  if (asked !== query || (isOlder && before !== oldest)) return;
  const list = byId("results");
  if (!isOlder) fill(list);
  list.append(...results.map(line));
  oldest = results.at(-1)?.id ?? 0;
  fill(byId("total"), total ? counted(total, "result") : "No results");
  byId("more").hidden = results.length < PAGE || list.children.length >= total;
}

/** @param {Result} result */
function line(result) {
  const [{ id, job }, symbols] = [result, symbolsOf(result)];
  const isLabel = result.kind === "label";
  const name = printable(result.file) + (result.page > 1 ? `, page ${result.page}` : "");
  const others = symbols.length > 1 && html("span", { class: "faint" }, ` and ${symbols.length - 1} more`);
  const report = `/api/results/${id}/report.pdf`;
  const pdf = html("a", { href: report, target: "_blank", "aria-label": `PDF of result ${id}` }, "PDF");
  return row(
    html(
      "td",
      {},
      html("a", { href: `#result/${id}`, title: name }, name),
      html("small", {}, `${id} · ${when(result.time, true)}${job.operator ? ` · ${printable(job.operator)}` : ""}`),
    ),
    html("td", {}, ...(isLabel ? verdictOf(result) : [chip("none", "Calibration picture")])),
    html("td", { class: "number" }, (isLabel && result.grade?.toFixed(1)) || "–"),
    html("td", { class: "data" }, printable(symbols[worstOf(symbols)]?.data ?? ""), others),
    html("td", { class: "actions" }, pdf, isLabel && !result.scrap && scrapButton(result)),
  );
}

/** @param {Result} result */
function scrapButton(result) {
  const button = html("button", { type: "button", "aria-label": `Scrap result ${result.id}` }, "Scrap…");
  const show = (/** @type {Result} */ marked) => button.closest("tr")?.replaceWith(line(marked));
  button.addEventListener("click", () => askToScrap(result, show));
  return button;
}

/** @param {string} verdict @param {string} text */
const chip = (verdict, text) => html("span", { class: "chip", "data-verdict": verdict }, text);

/** @param {Result} result */
function verdictOf(result) {
  const isInDoubt = result.notes.some(({ code }) => code === "failed-calibration-check");
  return [
    chip(result.verdict, VERDICTS[result.verdict]),
    " ",
    isInDoubt && chip("inconclusive", "After a failed check"),
    result.notes.some(({ code }) => code === "deviation") && chip("inconclusive", "Deviation"),
    result.scrap && chip("none", "Scrapped"),
    html("small", {}, reason(result)),
    result.scrap && html("small", {}, printable(`${result.scrap.reason} (${result.scrap.operator})`)),
  ];
}

byId("verdict-filter").append(...Object.entries(VERDICTS).map(([value, word]) => html("option", { value }, word)));
byId("verdict-filter").addEventListener("change", showHistory);
byId("results").addEventListener("click", () => (place = scrollY));
byId("more-changes").addEventListener("click", () => loadChanges(true).catch(complain));
byId("more").addEventListener("click", () => load(true).catch(complain));
form.addEventListener("submit", (event) => {
  event.preventDefault();
  showHistory();
});
