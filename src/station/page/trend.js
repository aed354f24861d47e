// The trend of the run's latest labels, and its warnings.

import { get } from "./api.js";
import { byId, changeDetector, fill, html, paced, svg, typed } from "./dom.js";
import { title } from "./words.js";

/**
 * @typedef {object} Chart
 * @property {string} metric
 * @property {number[]} labels
 * @property {number[]} values
 * @property {{lower: number, upper: number}} control
 * @property {{lower: ?number, upper: ?number}} limits
 *
 * @typedef {{metric: string, kind: string, message: string}} Warning
 * @typedef {{labels: number, charts: Chart[], warnings: Warning[], notes: string[]}} Trend
 */

const REST_MS = 1000;
const PLOT = { width: 280, height: 120, left: 38, right: 274, top: 8, bottom: 100 };
/** @type {Record<string, string>} */
const KINDS = { drift: "Drift", shift: "Shift", wander: "Unsteady", stray: "Outliers" };

const RATIOS = [
  "symbol_contrast",
  "r_min_of_r_max",
  "decodability",
  "defects",
  "unused_error_correction",
  "axial_nonuniformity",
  "contrast_uniformity",
];

const choice = typed("metric", HTMLSelectElement);
const [metricsChanged, warningsChanged] = [changeDetector(), changeDetector()];
/** @type {Trend} */
let trend = { labels: 0, charts: [], warnings: [], notes: [] };
/** Until the operator chooses, the chart is that of the most pressing warning. */
let chosen = "";

export const refreshTrend = paced(REST_MS, async () => {
  trend = await get("/ui/trend");
  show();
});

choice.addEventListener("change", () => {
  chosen = choice.value;
  show();
});

function show() {
  const { charts, warnings, notes } = trend;
  const metrics = charts.map((chart) => chart.metric);
  if (metricsChanged(metrics)) fill(choice, ...metrics.map((value) => html("option", { value }, title(value))));
  const chart = charts.find(({ metric }) => metric === (chosen || warnings[0]?.metric)) ?? charts[0];
  choice.hidden = !chart;
  if (chart && choice.value !== chart.metric) choice.value = chart.metric;
  fill(byId("chart"), chart ? draw(chart) : html("p", { class: "faint" }, "The chart starts with the second label."));
  byId("trend-card").classList.toggle("warns", warnings.length > 0);
  byId("digest-warning").hidden = !warnings[0];
  fill(byId("digest-warning"), warnings[0] && KINDS[warnings[0].kind]);
  const told = warnings.find(({ metric }) => metric === chart?.metric) ?? warnings[0];
  if (!warningsChanged([told, warnings, notes])) return;
  const others = warnings.filter((warning) => warning !== told).map(({ metric }) => title(metric).toLowerCase());
  const remarks = [...(others.length ? [`Also: ${others.join(", ")}.`] : []), ...(told ? notes : [])];
  fill(
    byId("warnings"),
    told && html("p", { class: "warning" }, html("strong", {}, `${KINDS[told.kind] ?? told.kind}. `), told.message),
    ...remarks.map((text) => html("p", { class: "faint" }, text)),
  );
}

/** @param {string} metric @param {number} value */
function tick(metric, value) {
  const isRatio = RATIOS.includes(metric);
  if (isRatio) return `${Math.round(value * 100)} %`;
  return metric === "grade" ? value.toFixed(1) : `${Number(value.toFixed(2))}${metric === "angle_deg" ? "°" : "X"}`;
}

/** The values, the band that they usually keep to, and the limits at which a label fails. @param {Chart} chart */
function draw({ metric, labels, values, control, limits }) {
  const { width, height, left, right, top, bottom } = PLOT;
  const bounds = [limits.lower, limits.upper].filter((limit) => limit !== null);
  const all = [...values, ...bounds, control.lower, control.upper];
  const [low, high] = metric === "grade" ? [0, 4] : [Math.min(...all), Math.max(...all)];
  const x = (/** @type {number} */ label) => left + ((right - left) * (label - 1)) / (trend.labels - 1);
  const y = (/** @type {number} */ value) =>
    bottom - (bottom - top) * Math.min(1, Math.max(0, (value - low) / (high - low)));
  const level = (/** @type {number} */ value, /** @type {string} */ kind) => [
    svg("line", { class: kind, x1: left, x2: right, y1: y(value), y2: y(value) }),
    svg("text", { x: left - 5, y: y(value) + 4, "text-anchor": "end" }, tick(metric, value)),
  ];
  const ends = [low, high].filter((end) => bounds.every((bound) => Math.abs(y(bound) - y(end)) > 12));
  const points = values.map((value, at) => ({ cx: x(labels[at] ?? 0), cy: y(value), value }));
  const beyond = points.filter(
    ({ value }) => value < (limits.lower ?? -Infinity) || value > (limits.upper ?? Infinity),
  );
  return svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${title(metric)} of the latest labels` },
    svg("rect", {
      class: "usual",
      x: left,
      width: right - left,
      y: y(control.upper),
      height: y(control.lower) - y(control.upper),
    }),
    ...ends.flatMap((end) => level(end, "axis")),
    ...bounds.flatMap((bound) => level(bound, "limit")),
    svg("polyline", { class: "values", points: points.map(({ cx, cy }) => `${cx},${cy}`).join(" ") }),
    ...points.slice(-1).map(({ cx, cy }) => svg("circle", { class: "last", cx, cy, r: 3 })),
    ...beyond.map(({ cx, cy }) => svg("circle", { class: "beyond", cx, cy, r: 2.5 })),
    svg("text", { x: left, y: height - 4 }, "label 1"),
    svg("text", { x: right, y: height - 4, "text-anchor": "end" }, `${trend.labels}, the newest`),
  );
}
