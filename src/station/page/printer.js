// The printer's state and faults, and the button that lets it go on.

import { ask } from "./api.js";
import { byId, changeDetector, fill, html, messageOf, notify } from "./dom.js";
import { printable, sentence } from "./words.js";

/** @import {Status} from "./api.js" */

/** The colour and the words for each state. */
const STATES = {
  running: ["pass", "Running"],
  paused: ["fail", "Paused"],
  unknown: ["inconclusive", "Has a fault"],
  silent: ["inconclusive", "Does not answer"],
};

const printerChanged = changeDetector();

/** @param {Status} status */
export function showPrinter({ printer, troubles }) {
  const isAlarmRaised = "printer" in troubles;
  if (!printerChanged([printer, isAlarmRaised])) return;
  byId("printer-card").hidden = !printer;
  byId("printer-held").hidden = !printer?.reason || isAlarmRaised;
  if (!printer) return;
  const [verdict = "", word] = STATES[printer.state];
  fill(byId("printer-state"), html("span", { class: "chip", "data-verdict": verdict }, word));
  fill(byId("printer-address"), printable(printer.address));
  fill(byId("printer-faults"), printer.faults.length > 0 && sentence(printer.faults.join(", ")));
  fill(byId("printer-reason"), printer.reason && sentence(printable(printer.reason)));
}

byId("resume").addEventListener("click", () =>
  ask("/ui/printer/resume", { method: "POST" }).then(
    () => notify(""),
    (error) => notify(messageOf(error)),
  ),
);
