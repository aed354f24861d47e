// Building the page. Text only ever becomes text nodes, so nothing from a label can become markup.

import { sentence } from "./words.js";

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number>} Attributes */

/** @template {Element} T @param {string} id @param {new () => T} kind @returns {T} */
export function typed(id, kind) {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no #${id}`);
}

/** @param {string} id */
export const byId = (id) => typed(id, HTMLElement);

/** @param {Element} element @param {Child[]} children */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => child || []));
}

/** @template {Element} T @param {T} element @param {Attributes} attributes @param {Child[]} children */
function furnished(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  fill(element, ...children);
  return element;
}

/** @template {keyof HTMLElementTagNameMap} T @param {T} tag @param {Attributes} attributes @param {Child[]} children */
export const html = (tag, attributes, ...children) => furnished(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export const svg = (tag, attributes, ...children) =>
  furnished(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Terms and their values, for a `dl`. @param {[string, Child][]} rows */
export const pairs = (rows) =>
  rows.map(([term, value]) => html("div", {}, html("dt", {}, term), html("dd", {}, value)));

/** @param {Child[]} cells A `td` stands as it is. */
export const row = (...cells) =>
  html("tr", {}, ...cells.map((cell) => (cell instanceof HTMLTableCellElement ? cell : html("td", {}, cell))));

/** @param {unknown} error */
export const messageOf = (error) => sentence(error instanceof Error ? error.message : String(error));

/** Shows a line at the top until it is dismissed; "" takes it away. @param {string} text */
export function notify(text) {
  fill(byId("notice-text"), text);
  byId("notice").hidden = !text;
}

/**
 * Runs `submit` with the form's fields, one submission at a time, and shows in the form what goes wrong.
 * @param {HTMLFormElement} form
 * @param {(fields: Record<string, FormDataEntryValue>) => Promise<void>} submit
 */
export function onSubmit(form, submit) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    showProblem(form, "");
    await submit(Object.fromEntries(new FormData(form))).catch((error) => showProblem(form, messageOf(error)));
    form.ariaBusy = "false";
  });
}

/** @param {HTMLFormElement} form @param {string} text */
export function showProblem(form, text) {
  // The station names a field as its routes do, and the form has its own words for it.
  const told = text.replace(/^`?(\w+)`?:|`(\w+)`/g, (whole, first, quoted) => {
    const label = labelOf(form, String(first ?? quoted));
    return label ? label + (first ? ":" : "") : whole;
  });
  form.querySelector(".problem")?.replaceChildren(...(told ? [told] : []));
}

/** @param {HTMLFormElement} form @param {string} name */
function labelOf(form, name) {
  const field = form.elements.namedItem(name.toLowerCase());
  if (!(field instanceof HTMLElement)) return undefined;
  return field.closest("label")?.firstChild?.textContent?.trim().replace(/^Or /, "");
}

/** @param {HTMLFormElement} form @param {Record<string, string | number | boolean | null | undefined>} values */
export function setFields(form, values) {
  for (const [name, value] of Object.entries(values)) {
    const field = form.elements.namedItem(name);
    if (field instanceof HTMLInputElement && field.type === "checkbox") field.checked = Boolean(value);
    else if (field && "value" in field) field.value = String(value ?? "");
  }
}

/**
 * Returns a function that asks for `work` to be run. Requests that come while it runs or rests make one more run.
 * @param {number} restMs @param {() => Promise<void>} work
 */
export function paced(restMs, work) {
  let [isRunning, isWanted] = [false, false];
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      await work().catch(console.warn);
      await pause(restMs);
    }
    isRunning = false;
  };
}

/** @param {number} ms @returns {Promise<void>} */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Returns a test of whether a value differs from the one that it was last given. Drawing only then keeps the focus,
 * selections and screen readers undisturbed.
 */
export function changeDetector() {
  let last = "";
  return (/** @type {unknown} */ value) => last !== (last = JSON.stringify(value));
}
