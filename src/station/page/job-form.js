// The form that starts a job. An operator picks a saved one; a supervisor also edits, saves and deletes them.

import { ask, get, send, withReason } from "./api.js";
import { byId, fill, html, messageOf, notify, onSubmit, setFields, showProblem, typed } from "./dom.js";
import { mayEdit, signInIfNeeded } from "./supervisor.js";
import { counted, printable, words } from "./words.js";

/** @import {Job} from "./api.js" */

const dialog = typed("job-dialog", HTMLDialogElement);
const form = typed("job-form", HTMLFormElement);
const choice = typed("saved-job", HTMLSelectElement);
const layout = typed("layout", HTMLTextAreaElement);
const reason = typed("job-reason", HTMLInputElement);

/** @type {Job[]} */
let savedJobs = [];
/** The job in force. @type {?Job} */
let running = null;
/** Whether the form has rules that the saved job lacks. */
let isEdited = false;

const chosenJob = () => savedJobs.find(({ name }) => name === choice.value);
const pathOf = (/** @type {string} */ name) => `/api/jobs/${encodeURIComponent(name)}`;
const field = (/** @type {string} */ name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

async function open() {
  /** @type {[Job, void]} */
  const [current] = await Promise.all([get("/api/job"), listSavedJobs()]);
  const options = words.applications.map(([value, purpose]) => html("option", { value }, `${value}: ${purpose}`));
  fill(byId("applications"), html("option", { value: "" }, "None"), ...options);
  choice.value = savedJobs.some(({ name }) => name === current.name) ? (current.name ?? "") : "";
  field("operator").value = current.operator ?? "";
  // What an operator starts is the saved job, whatever the job in force has become.
  running = current;
  showInForm(mayEdit() ? current : withEntries(chosenJob()));
  dialog.showModal();
}

/** A saved job that is running keeps the order and the lot that it was started with. @param {Job} [saved] */
function withEntries(saved) {
  if (!saved || saved.name !== running?.name) return saved;
  return { ...saved, order: saved.order ?? running.order, lot: saved.lot ?? running.lot };
}

async function listSavedJobs() {
  /** @type {{jobs: Job[]}} */
  const { jobs } = await get("/api/jobs");
  savedJobs = jobs;
  const options = jobs.map(({ name }) => html("option", { value: name ?? "" }, printable(name ?? "")));
  fill(choice, html("option", { value: "" }, "None"), ...options);
  byId("saved-job-field").hidden = jobs.length === 0 && mayEdit();
}

/** The operator's name stays. @param {Job} [job] */
function showInForm(job) {
  const [operator, chosen] = [field("operator").value, choice.value];
  form.reset();
  setFields(form, { ...job, ignore: job?.ignore.join(", "), titles: job?.titles.join(", "), operator });
  choice.value = chosen;
  isEdited = false;
  fill(byId("job-saved"));
  showProblem(form, "");
  showLayout("");
  showRights();
}

function showRights() {
  const [isEditable, saved] = [mayEdit(), chosenJob()];
  typed("job-rules", HTMLFieldSetElement).disabled = !isEditable;
  field("name").disabled = field("product").disabled = !isEditable;
  field("order").disabled = !isEditable && Boolean(saved?.order);
  field("lot").disabled = !isEditable && Boolean(saved?.lot);
  byId("save-job").hidden = !isEditable;
  byId("delete-job").hidden = !isEditable || !saved;
  byId("edit-job").hidden = isEditable;
}

/** @param {string} summary */
function showLayout(summary) {
  fill(byId("layout-state"), layout.value ? summary || "Part of this job" : "None");
  byId("forget-layout").hidden = byId("layout-text").hidden = !layout.value;
}

async function learnLayout() {
  /** @type {{layout: string, symbols: string[], results: number[]}} */
  const learned = await send("POST", "/api/layout", {});
  [layout.value, isEdited] = [learned.layout, true];
  const lines = [`Learned from ${counted(learned.results.length, "label")}:`, ...learned.symbols.map(printable)];
  showLayout(lines.join("\n"));
}

function jobInForm() {
  const fields = Object.fromEntries(new FormData(form));
  return {
    ...fields,
    ignore: String(fields.ignore).split(/[\s,]+/).filter(Boolean),
    one_label: field("one_label").checked,
    unique: field("unique").checked,
    text: field("text").checked,
    range: field("range").checked,
    guard_band: field("guard_band").checked,
    titles: String(fields.titles).split(",").filter((title) => title.trim()),
    linear_only: field("linear_only").checked || null,
  };
}

async function save() {
  const name = field("name").value.trim();
  if (!name) throw new Error("give the job a name first");
  const replacesAnother = name !== choice.value && savedJobs.some((job) => job.name === name);
  if (replacesAnother && !confirm(`Replace the saved job “${name}”?`)) return;
  // What was entered for the run in hand is no part of the job: saved, it would be locked for every later run.
  const kept = (/** @type {"order" | "lot"} */ key) =>
    field(key).value.trim() === running?.[key] ? (chosenJob()?.[key] ?? "") : field(key).value;
  await send("PUT", withReason(pathOf(name), reason), { ...jobInForm(), order: kept("order"), lot: kept("lot") });
  isEdited = false;
  await listSavedJobs();
  choice.value = name;
  showRights();
  fill(byId("job-saved"), "Saved.");
}

async function remove() {
  if (!confirm(`Delete the saved job “${choice.value}”?`)) return;
  await ask(withReason(pathOf(choice.value), reason), { method: "DELETE" });
  await listSavedJobs();
  showInForm();
}

/** @param {Record<string, FormDataEntryValue>} fields */
async function start({ operator, order, lot }) {
  // The form's own state decides, so that a session that has run out cannot silently drop what was edited.
  if (typed("job-rules", HTMLFieldSetElement).disabled) {
    if (!choice.value) throw new Error("choose a saved job, or sign in to set one up");
    await send("POST", withReason(`${pathOf(choice.value)}/start`, reason), { operator, order, lot });
  } else {
    if (!(await signInIfNeeded())) return;
    const name = field("name").value.trim();
    const isSaved = savedJobs.some((job) => job.name === name);
    const question = `Save these changes in the job “${name}” too? Otherwise they hold for this run only.`;
    if (name && (!isSaved || (isEdited && confirm(question)))) await save();
    await send("PUT", withReason("/api/job", reason), jobInForm());
  }
  location.hash = "live";
  dialog.close();
}

/** A button for the supervisor. @param {string} id @param {() => Promise<void> | void} action */
function onClick(id, action) {
  byId(id).addEventListener("click", async () => {
    showProblem(form, "");
    try {
      if (await signInIfNeeded()) await action();
    } catch (error) {
      showProblem(form, messageOf(error));
    }
  });
}

byId("change-job").addEventListener("click", () => open().catch((error) => notify(messageOf(error))));
choice.addEventListener("change", () => showInForm(withEntries(chosenJob())));
byId("job-rules").addEventListener("input", () => (isEdited = true));
form.addEventListener("input", () => fill(byId("job-saved")));
onSubmit(form, start);
onClick("edit-job", showRights);
onClick("save-job", save);
onClick("delete-job", remove);
onClick("learn-layout", learnLayout);
onClick("forget-layout", () => {
  [layout.value, isEdited] = ["", true];
  showLayout("");
});
