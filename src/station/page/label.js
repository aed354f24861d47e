// One result on the stage: its verdict, its pictures, and what to do about it.

import { aboutPage, aboutSymbol } from "./details.js";
import { byId, fill, html, pause, typed } from "./dom.js";
import { drawOverview, markOpenSymbol } from "./overview.js";
import { drawSymbol, showScans } from "./scans.js";
import { failsByGrade, reason, symbolsOf, worstOf } from "./symbols.js";
import { VERDICTS, letter, printable, when } from "./words.js";

/** @import {Result, Verdict} from "./api.js" */
/** @import {Child} from "./dom.js" */
/** @import {SymbolView} from "./symbols.js" */

/** The verdict waits no longer than this for its picture. */
const PICTURE_WAIT_MS = 350;
/** The notes that put a verdict in doubt, and so stand beside it. */
const CAVEATS = [
  "failed-calibration-check",
  "other-tone",
  "untrusted-exposure",
  "deviation",
  "fails-at-other-aperture",
];

/** @type {Record<Verdict, string>} */
const SIGNS = {
  pass: "M14 25l7 7 13-15",
  fail: "M16 16l16 16M32 16L16 32",
  inconclusive: "M18 18a6 6 0 1 1 9 5.2c-2 1.2-3 2-3 4.3M24 35v.1",
  "no-symbol": "M14 24h20",
  error: "M24 13v14M24 35v.1",
};

/** Stands for what is on the stage. A drawing that ends after it has changed is dropped. */
let turn = 0;
/** One picture is drawn at a time, and none for a label that has left the stage. @type {Promise<Child[]>} */
let drawing = Promise.resolve([]);

/** @param {number} own @param {() => Promise<Child[]>} draw */
const queued = (own, draw) => (drawing = drawing.then(() => (turn === own ? draw() : [])).catch(() => []));

/** Ends with the verdict; the pictures may follow. @param {Result} result */
export async function showLabel(result) {
  const own = ++turn;
  const symbols = result.kind === "card" ? [] : symbolsOf(result);
  const index = worstOf(symbols);
  const hasSeveral = symbols.length > 0 && symbols.length + (result.missing?.length ?? 0) > 1;
  const hasOverview = hasSeveral || Boolean(result.doubtful?.length) || Boolean(result.text?.length);
  const open = (/** @type {number} */ chosen) => openSymbol(result, symbols, chosen);
  const overview = queued(own, async () => (hasOverview ? drawOverview(result.id, symbols, open) : []));
  const symbol = symbols[index];
  const figure = queued(own, () => (symbol ? drawSymbol(result.id, index, symbol) : drawPage(result)));
  await Promise.race([figure, pause(PICTURE_WAIT_MS)]);
  if (turn !== own) return;

  showBanner(result, symbols);
  showHeading(result);
  showSymbol(result, symbols, index);
  fill(byId("overview"));
  [byId("empty").hidden, byId("label").hidden] = [true, false];
  overview.then((picture) => {
    if (turn !== own) return;
    fill(byId("overview"), ...picture);
    markOpenSymbol(index);
  });
  figure.then((picture) => turn === own && fill(byId("figure"), ...picture));
}

/** @param {Result} result @param {SymbolView[]} symbols @param {number} index */
async function openSymbol(result, symbols, index) {
  const [own, symbol] = [++turn, symbols[index]];
  // The next label must not take this one away while it is being read.
  location.hash = `result/${result.id}`;
  markOpenSymbol(index);
  showSymbol(result, symbols, index);
  const picture = await queued(own, async () => (symbol ? drawSymbol(result.id, index, symbol) : []));
  if (turn !== own) return;
  fill(byId("figure"), ...picture);
  byId("figure").scrollIntoView({ block: "nearest" });
}

/** All but its picture. @param {Result} result @param {SymbolView[]} symbols @param {number} index */
function showSymbol(result, symbols, index) {
  const symbol = symbols[index];
  const name = symbol && `Symbol ${index + 1} of ${symbols.length}: ${symbol.kind} `;
  const text = symbol && `${VERDICTS[symbol.verdict]} ${symbol.grade.toFixed(1)}`;
  const chip = symbol && html("span", { class: "chip", "data-verdict": symbol.verdict }, text);
  fill(byId("symbol-name"), ...(symbols.length > 1 ? [name, chip] : []));
  fill(byId("figure"), html("p", { class: "empty faint" }, "Drawing the picture…"));
  showScans(result.id, index, symbol);
  if (result.kind === "card") fill(byId("details"));
  else fill(byId("details"), ...(symbol ? aboutSymbol(result, symbol) : aboutPage(result)));
}

/** @param {string} headline @param {string} why */
export function showNoLabel(headline, why) {
  turn++;
  showPlainBanner(headline, why);
  if (headline === VERDICTS.error) {
    byId("banner").dataset.verdict = "error";
    typed("sign", SVGPathElement).setAttribute("d", SIGNS.error);
  }
  byId("label").hidden = true;
}

/** @param {string} headline @param {string} why */
function showPlainBanner(headline, why) {
  byId("banner").dataset.verdict = "none";
  byId("banner").classList.toggle("wordy", headline.length > 6);
  typed("sign", SVGPathElement).setAttribute("d", "M16 24h.1M24 24h.1M32 24h.1");
  fill(byId("verdict"), headline);
  fill(byId("reason"), why);
  fill(byId("caveats"));
  byId("mark").hidden = true;
}

/** @param {Result} result @param {SymbolView[]} symbols */
function showBanner(result, symbols) {
  if (result.kind === "card") return showPlainBanner("Card", "A picture for the calibration. It counts as no label.");
  const [lowest] = [...symbols].sort((a, b) => a.grade - b.grade);
  const praise = symbols.length > 1 ? `All ${symbols.length} symbols pass` : lowest?.kind;
  const onSymbols = [...result.symbols, ...(result.symbols_2d ?? [])].flatMap(({ findings }) => findings);
  const caveats = [...result.notes, ...onSymbols].filter(({ code }) => CAVEATS.includes(code));
  byId("banner").dataset.verdict = result.verdict;
  byId("banner").classList.remove("wordy");
  typed("sign", SVGPathElement).setAttribute("d", SIGNS[result.verdict]);
  fill(byId("verdict"), VERDICTS[result.verdict]);
  fill(byId("reason"), reason(result) || praise);
  fill(byId("caveats"), ...caveats.map(({ message }) => html("p", { class: "warning" }, printable(message))));
  fill(byId("grade"), lowest?.grade.toFixed(1));
  const range = lowest?.grade_range?.map((grade) => grade.toFixed(1)).join(" to ");
  fill(byId("formal-grade"), lowest && [letter(lowest.grade), lowest.formal_grade, range].filter(Boolean).join(" · "));
  // A large 4.0 beside FAIL would mislead, where it is not the grade that fails.
  byId("mark").hidden = result.verdict !== "pass" && !symbols.some(failsByGrade);
}

/** @param {Result} result */
function showHeading(result) {
  const basis = result.picture?.proof ? "a proof, not a print" : !result.calibration && "uncalibrated";
  const about = [
    `Result ${result.id}`,
    result.page > 1 && `page ${result.page}`,
    when(result.time),
    result.picture && basis,
    result.scrap && "scrapped",
  ];
  fill(byId("file"), printable(result.file));
  fill(byId("about"), about.filter(Boolean).join(" · "));
  typed("pdf", HTMLAnchorElement).href = `/api/results/${result.id}/report.pdf`;
  typed("original", HTMLAnchorElement).href = `/api/results/${result.id}/picture`;
}

/** @param {Result} result */
async function drawPage(result) {
  const picture = html("img", { src: `/ui/results/${result.id}/preview.png`, alt: "The whole picture" });
  await picture.decode();
  return [picture];
}
