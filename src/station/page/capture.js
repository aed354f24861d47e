// The Capture button and the space bar. They use the station's source, or else the camera of this browser.

import { frameRequest, isCameraOn, onCameraChange } from "./camera.js";
import { byId, messageOf, notify, typed } from "./dom.js";

/** @import {Status} from "./api.js" */
/** @typedef {{path: string, body?: Blob}} PictureRequest */

const buttons = [byId("capture"), byId("guide-capture")];

let hasSource = false;

/** @param {Status} status */
export function showSource(status) {
  hasSource = status.source !== null;
  byId("open-camera").hidden = hasSource;
  showButtons();
}

function showButtons() {
  for (const element of [...buttons, byId("capture-hint")]) element.hidden = !hasSource && !isCameraOn();
}

/**
 * @param {HTMLElement} button
 * @param {(request: PictureRequest) => Promise<void>} send
 * @param {() => string} route That of the station's own source.
 */
export function captureWith(button, send, route) {
  button.addEventListener("click", async () => {
    if (button.ariaBusy === "true") return;
    button.ariaBusy = "true";
    try {
      await send(hasSource ? { path: route() } : await frameRequest());
    } catch (error) {
      notify(messageOf(error));
    }
    button.ariaBusy = "false";
  });
}

/** A foot switch must take a picture whichever button was last used, so the others are left to Enter. */
function onSpace(/** @type {KeyboardEvent} */ event) {
  const isTyping = event.target instanceof Element && event.target.matches("input:not([type=file]), select, textarea");
  if (event.key !== " " || isTyping) return;
  const isInGuide = typed("guide", HTMLDialogElement).open;
  const button = byId(isInGuide ? "guide-capture" : "capture");
  if (!button.checkVisibility() || (!isInGuide && document.querySelector("dialog[open]"))) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.type === "keydown" && !event.repeat) button.click();
}

document.addEventListener("keydown", onSpace, { capture: true });
document.addEventListener("keyup", onSpace, { capture: true });
onCameraChange(showButtons);
