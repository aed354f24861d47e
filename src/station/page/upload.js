// Pictures that are dropped on the page, chosen from it or captured from it.

import { UNREADABLE, ask } from "./api.js";
import { captureWith } from "./capture.js";
import { takeFile } from "./guide.js";
import { byId, messageOf, notify, typed } from "./dom.js";
import { counted, printable } from "./words.js";

/** @import {Result, Verdict} from "./api.js" */
/** @import {PictureRequest} from "./capture.js" */

const input = typed("files", HTMLInputElement);
const guide = typed("guide", HTMLDialogElement);

/** The worst last. @type {Verdict[]} */
const SEVERITY = ["pass", "inconclusive", "error", "no-symbol", "fail"];

/**
 * The files that were last given to this page. The operator holds them all, so the worst decides until a newer result.
 * @type {{isBusy: boolean, activity: string, worst: ?Result, refusal: string, lastId: number}}
 */
export const batch = { isBusy: false, activity: "Grading", worst: null, refusal: "", lastId: 0 };

/** @type {() => number} Shows the batch as it stands, and gives the id of the newest result. */
let showBatch = () => 0;

/** @param {File[]} files */
function upload(files) {
  const pathOf = (/** @type {File} */ file) => `/api/grade?name=${encodeURIComponent(file.name)}`;
  return gradeAll(files.map((file) => ({ name: file.name, path: pathOf(file), body: file })));
}

/** One at a time, so that they are recorded in order. @param {(PictureRequest & {name: string})[]} files */
async function gradeAll(files) {
  notify("");
  location.hash = "live";
  if (!batch.isBusy) Object.assign(batch, { worst: null, refusal: "" });
  batch.isBusy = true;
  batch.activity = files[0]?.body ? "Grading" : "Taking the picture";
  batch.lastId = showBatch();
  let refused = 0;
  for (const file of files) {
    await grade(file).catch((error) => {
      const earlier = refused++ ? ` Nor were ${counted(refused - 1, "other file")}.` : "";
      batch.refusal = `${printable(file.name)} was not graded. ${printable(messageOf(error))}${earlier}`;
      notify(batch.refusal);
    });
  }
  batch.isBusy = false;
  showBatch();
}

/** @param {PictureRequest} request */
async function grade({ path, body }) {
  const lines = await (await ask(path, { method: "POST", body }, [UNREADABLE])).text();
  for (const line of lines.trim().split("\n")) {
    /** @type {Result} */
    const result = JSON.parse(line);
    const worsening = SEVERITY.indexOf(result.verdict) - SEVERITY.indexOf(batch.worst?.verdict ?? "pass");
    if (worsening > 0) batch.worst = result;
    batch.lastId = Math.max(batch.lastId, result.id);
  }
}

/** @param {() => number} show */
export function acceptPictures(show) {
  showBatch = show;
  captureWith(byId("capture"), (request) => gradeAll([{ name: "The label", ...request }]), () => "/api/capture");
  byId("choose").addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    upload([...(input.files ?? [])]);
    input.value = "";
  });
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    byId("drop").hidden = guide.open;
  });
  document.addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) byId("drop").hidden = true;
  });
  // Dragging the annotated picture a little must not have it graded as a label.
  document.addEventListener("dragstart", (event) => event.target instanceof HTMLImageElement && event.preventDefault());
  document.addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    byId("drop").hidden = true;
    if (!files.length) return;
    event.preventDefault();
    if (guide.open) files.slice(0, 1).forEach(takeFile);
    else upload(files);
  });
}
