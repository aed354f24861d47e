// The guide that makes or checks a calibration.

import { UNREADABLE, ask, send, withReason } from "./api.js";
import { captureWith } from "./capture.js";
import { cardEntries, checkEntries, percent } from "./card-entries.js";
import { byId, fill, html, messageOf, onSubmit, row, setFields, showProblem, typed } from "./dom.js";
import { signInIfNeeded } from "./supervisor.js";
import { printable, title } from "./words.js";

/** @import {CardCheck, Status} from "./api.js" */
/** @import {PictureRequest} from "./capture.js" */
/**
 * @typedef {"purpose" | "values" | "card" | "flat" | "outcome"} Step
 * @typedef {{result: number} | {name: string, base64: string}} Chosen
 * @typedef {{check: CardCheck, camera?: {width: number, height: number, dpi?: number}}} Outcome
 */

/** While the guide is open, the station counts no picture as a label. It must hear so this often. */
const RENEWAL_MS = 4000;
/** A guide that was left open must not keep a whole shift's labels from counting. */
const MAX_IDLE_MS = 300_000;

/** @type {Record<Step, string>} */
const HEADINGS = {
  purpose: "Calibration",
  values: "What the card states",
  card: "A picture of the card",
  flat: "A picture of a white sheet",
  outcome: "What the station measures",
};
const INSTRUCTIONS = {
  card: "Lay the clean card flat where the labels lie, and take a picture.",
  flat: "Cover the whole view with plain white paper, and take a picture. It evens out the light.",
};

const dialog = typed("guide", HTMLDialogElement);
const form = typed("guide-form", HTMLFormElement);
const fileInput = typed("guide-file", HTMLInputElement);
const reason = typed("guide-reason", HTMLInputElement);

/** @type {?Status} */
let status = null;
/** @type {Step} */
let step = "values";
let purpose = "calibrate";
let lastAction = 0;
/** @type {{card?: Chosen, flat?: Chosen}} */
let pictures = {};

/** @param {Status} next */
export function offerNewPicture(next) {
  const hasNewPicture = status !== null && next.newest_card_picture > status.newest_card_picture;
  status = next;
  if (dialog.open && hasNewPicture) take({ result: next.newest_card_picture });
}

async function keepOpen() {
  if (Date.now() - lastAction > MAX_IDLE_MS) return dialog.close();
  await ask("/ui/calibration/guide", { method: "PUT" }).catch((error) => showProblem(form, messageOf(error)));
}

async function open() {
  if (!(await signInIfNeeded())) return;
  const [card, info] = [status?.calibration?.card, status?.setup.calibration];
  [purpose, pictures, lastAction] = ["calibrate", {}, Date.now()];
  if (card) {
    const modulation = card.modulation && percent(card.modulation);
    setFields(form, { r_max: percent(card.r_max), r_min: percent(card.r_min), modulation });
    setFields(form, { card_serial: info?.card_serial, card_expiry: info?.card_expiry });
    const x = status?.calibration?.card_x_mm;
    if (x) setFields(form, { x_dim: `${x}mm` });
  }
  setFields(form, { purpose });
  reason.value = "";
  checkEntries();
  dialog.showModal();
  go(card || status?.failed_check ? "purpose" : "values");
  const renewal = setInterval(keepOpen, RENEWAL_MS);
  const announced = keepOpen();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  clearInterval(renewal);
  await announced;
  await closeOnStation();
}

/** If this is lost, the station notices the silence. */
const closeOnStation = () => ask("/ui/calibration/guide", { method: "DELETE", keepalive: true }).catch(console.warn);

/** @returns {Step[]} */
const steps = () => (purpose === "check" ? ["values", "card", "outcome"] : ["values", "card", "flat", "outcome"]);

/** @param {Step} next */
function go(next) {
  [step, lastAction] = [next, Date.now()];
  const panel = step === "card" || step === "flat" ? "picture" : step;
  for (const fieldset of form.querySelectorAll("fieldset")) {
    fieldset.hidden = fieldset.disabled = fieldset.id !== `step-${panel}`;
  }
  const number = steps().indexOf(step) + 1;
  fill(byId("guide-step"), number > 0 && `Step ${number} of ${steps().length}`);
  fill(byId("guide-title"), HEADINGS[step]);
  const isRecorded = step === "outcome" && purpose === "check";
  byId("guide-back").hidden = number < 2 || isRecorded;
  byId("guide-close").hidden = isRecorded;
  fill(byId("guide-next"), step !== "outcome" ? "Next" : isRecorded ? "Done" : "Use this calibration");
  fileInput.value = "";
  showProblem(form, "");
  showPicture();
  byId("guide-title").focus();
}

/** @param {Chosen} picture */
function take(picture) {
  if (step === "card" || step === "flat") pictures[step] = picture;
  showPicture();
}

function showPicture() {
  if (step !== "card" && step !== "flat") return;
  const picture = pictures[step];
  fill(byId("guide-how"), INSTRUCTIONS[step]);
  fill(byId("guide-next"), step === "flat" && !picture ? "Skip" : "Next");
  const well = byId("guide-picture");
  const wait = byId("guide-capture").hidden ? "Waiting for the camera…" : "Press Capture, or the space bar.";
  if (!picture) fill(well, wait);
  else if ("name" in picture) fill(well, html("strong", {}, printable(picture.name)));
  else fill(well, html("img", { src: `/ui/results/${picture.result}/preview.png`, alt: "The newest picture" }));
}

/** For a file that is chosen or dropped while the guide is open. @param {File} file */
export function takeFile(file) {
  const reader = new FileReader();
  reader.addEventListener("load", () => take({ name: file.name, base64: String(reader.result).replace(/^.*,/, "") }));
  reader.readAsDataURL(file);
}

/** @param {Outcome} outcome */
function showOutcome({ check, camera }) {
  const shown = (/** @type {?number} */ value) => (value === null ? "–" : `${(value * 100).toFixed(1)} %`);
  const rows = check.comparisons.map(({ parameter, stated, measured, tolerance }, at) => {
    const [verdict, word] = check.holds[at] ? ["pass", "Within"] : ["fail", "Outside"];
    const text = `${word} ±${Math.round((tolerance ?? 0) * 100)}`;
    const chip = tolerance !== null && html("span", { class: "chip", "data-verdict": verdict }, text);
    return row(title(parameter), shown(stated), shown(measured), chip);
  });
  const head = html("tr", {}, ...["", "Stated", "Measured", "Tolerance"].map((name) => html("th", {}, name)));
  const scale = camera?.dpi ? `at ${Math.round(camera.dpi)} dpi` : "with no scale";
  fill(
    byId("step-outcome"),
    html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows)),
    !check.passes && html("p", { class: "warning" }, "Out of tolerance. Clean the card and the lens, then calibrate."),
    camera && html("p", {}, `It is for pictures of ${camera.width} × ${camera.height} pixels, ${scale}.`),
    html("p", { class: "faint" }, camera ? "The yield and the trend start again." : "The check has been recorded."),
  );
}

/** @param {Record<string, FormDataEntryValue>} fields */
async function advance(fields) {
  if (step === "purpose") {
    purpose = String(fields.purpose);
    if (purpose !== "remove") return go("values");
    await ask(withReason("/ui/calibration", reason), { method: "DELETE" });
    return dialog.close();
  }
  if (step === "card" && !pictures.card) throw new Error("take a picture of the card first, or choose a file");
  const next = steps()[steps().indexOf(step) + 1];
  const path = withReason(purpose === "check" ? "/ui/calibration/check" : "/ui/calibration", reason);
  // The station changes nothing for a guide that has been closed meanwhile.
  const request = { ...cardEntries(), ...pictures, from_guide: true };
  if (next === "outcome") showOutcome(await send("POST", path, request));
  if (next) return go(next);
  if (purpose === "calibrate") await send("POST", path, { ...request, apply: true });
  dialog.close();
}

/** The picture comes back with the station's status, as one from the folder does. @param {PictureRequest} request */
async function capture({ path, body }) {
  lastAction = Date.now();
  showProblem(form, "");
  await ask(path, { method: "POST", body }, [UNREADABLE]).catch((error) => showProblem(form, messageOf(error)));
}

captureWith(byId("guide-capture"), capture, () => (purpose === "check" ? "/api/capture" : "/ui/calibration/capture"));
onSubmit(form, advance);
addEventListener("pagehide", () => dialog.open && closeOnStation());
byId("step-purpose").addEventListener("change", () => {
  fill(byId("guide-next"), new FormData(form).get("purpose") === "remove" ? "Remove it" : "Next");
});
fileInput.addEventListener("change", () => [...(fileInput.files ?? [])].forEach(takeFile));
byId("guide-back").addEventListener("click", () => go(steps()[steps().indexOf(step) - 1] ?? "values"));
byId("calibrate").addEventListener("click", open);
