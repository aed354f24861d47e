// The form that takes a label out of its lot.

import { send } from "./api.js";
import { byId, fill, onSubmit, setFields, showProblem, typed } from "./dom.js";
import { printable } from "./words.js";

/** @import {Result} from "./api.js" */

const dialog = typed("scrap", HTMLDialogElement);
const form = typed("scrap-form", HTMLFormElement);

/** @type {?{id: number, done: (result: Result) => void}} */
let asked = null;

/** @param {Result} result @param {(result: Result) => void} done Gets the result with its mark. */
export function askToScrap({ id, file, job }, done) {
  asked = { id, done };
  fill(byId("scrap-label"), `Result ${id}, ${printable(file)}`);
  // The name and the reason stay, since rejects come in batches.
  if (!new FormData(form).get("operator")) setFields(form, { operator: job.operator });
  showProblem(form, "");
  dialog.showModal();
}

onSubmit(form, async ({ operator, reason }) => {
  asked?.done(await send("POST", `/api/results/${asked.id}/scrap`, { operator, reason }));
  dialog.close();
});
