// Pictures that are dropped on the page or chosen from it.

import { ask } from "./api.js";
import { takeFile } from "./guide.js";
import { byId, messageOf, notify, typed } from "./dom.js";
import { counted, printable } from "./words.js";

/** @import {Result, Verdict} from "./api.js" */

/** The picture was recorded, with the reason why it could not be graded. */
const UNREADABLE = 422;

const input = typed("files", HTMLInputElement);
const guide = typed("guide", HTMLDialogElement);

/** The worst last. @type {Verdict[]} */
const SEVERITY = ["pass", "inconclusive", "error", "no-symbol", "fail"];

/**
 * The files that were last given to this page. The operator holds them all, so the worst decides until a newer result.
 * @type {{isBusy: boolean, worst: ?Result, refusal: string, lastId: number}}
 */
export const batch = { isBusy: false, worst: null, refusal: "", lastId: 0 };

/** @type {() => number} Shows the batch as it stands, and gives the id of the newest result. */
let showBatch = () => 0;

/** One at a time, so that they are recorded in order. @param {File[]} files */
async function upload(files) {
  notify("");
  location.hash = "live";
  if (!batch.isBusy) Object.assign(batch, { worst: null, refusal: "" });
  batch.isBusy = true;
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

/** @param {File} file */
async function grade(file) {
  const path = `/api/grade?name=${encodeURIComponent(file.name)}`;
  const lines = await (await ask(path, { method: "POST", body: file }, [UNREADABLE])).text();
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
