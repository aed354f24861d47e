// A camera in the browser: setting it up by a live view, locking its exposure, and taking whole frames.

import { ask } from "./api.js";
import { byId, fill, html, messageOf, pause, showProblem, typed } from "./dom.js";
import { printable } from "./words.js";

/** @import {Status} from "./api.js" */
/**
 * What the Image Capture standard adds to a track.
 * @typedef {{exposureMode?: string, exposureTime?: number, whiteBalanceMode?: string}} Controls
 * @typedef {{min: number, max: number, step: number}} Span
 * @typedef {{exposureMode?: string[], exposureTime?: Span, whiteBalanceMode?: string[]}} Offers
 * @typedef {Record<string, {value: string, advice: ?string}>} Viewfinder
 */

/** More than any camera has, so that it gives all its pixels, unscaled. */
const FULL_FRAME = { width: { ideal: 16384 }, height: { ideal: 16384 }, resizeMode: "none" };
const REST_MS = 400;
const READINGS = { focus: "Focus", exposure: "Exposure", glare: "Glare", pixels: "Pixels a module" };

const dialog = typed("camera", HTMLDialogElement);
const form = typed("camera-form", HTMLFormElement);
const choice = typed("camera-choice", HTMLSelectElement);
const slider = typed("exposure", HTMLInputElement);
const [largeView, smallView] = [typed("camera-view", HTMLVideoElement), typed("camera-preview", HTMLVideoElement)];

/** @type {MediaStreamTrack | undefined} */
let track;
/** @type {?number} */
let calibratedExposure = null;
let tellChange = () => {};

export const isCameraOn = () => track?.readyState === "live";

/** @param {() => void} listener */
export function onCameraChange(listener) {
  tellChange = listener;
}

/** @param {Status} status */
export function followCalibration(status) {
  calibratedExposure = status.calibration?.exposure ?? null;
}

/** The request that has the present frame graded. */
export async function frameRequest() {
  const time = lockedExposure();
  return { path: `/ui/camera/frame${time ? `?exposure=${time}` : ""}`, body: await frame() };
}

const controls = () => /** @type {Controls} */ (track?.getSettings() ?? {});

/** As the camera reports it now. A white balance that moves changes the red channel as much as an exposure does. */
function lockedExposure() {
  const { exposureMode, exposureTime, whiteBalanceMode } = controls();
  return exposureMode === "manual" && whiteBalanceMode !== "continuous" ? exposureTime : undefined;
}

/** @returns {Promise<Blob>} */
async function frame() {
  // A camera that has stalled would leave the last label in the view.
  if (!isCameraOn() || track?.muted) throw new Error("the camera gives no picture; check its cable");
  const view = dialog.open ? largeView : smallView;
  await view.play();
  const canvas = new OffscreenCanvas(view.videoWidth, view.videoHeight);
  canvas.getContext("2d", { alpha: false })?.drawImage(view, 0, 0);
  return canvas.convertToBlob({ type: "image/png" });
}

/** @param {string} deviceId Empty for any camera. */
async function start(deviceId) {
  stop();
  if (!navigator.mediaDevices) throw new Error("a browser opens its camera only for localhost, or over HTTPS");
  const device = deviceId ? { deviceId: { exact: deviceId } } : { facingMode: "environment" };
  const stream = await navigator.mediaDevices.getUserMedia({ video: { ...FULL_FRAME, ...device } }).catch((error) => {
    throw new Error(`the camera did not open (${error.message}); connect it, and allow this page to use it`);
  });
  [track] = stream.getVideoTracks();
  track?.addEventListener("ended", showState);
  largeView.srcObject = smallView.srcObject = stream;
  await lock(calibratedExposure);
  await listCameras();
}

function stop() {
  track?.stop();
  showState();
}

async function listCameras() {
  const cameras = (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === "videoinput");
  fill(choice, ...cameras.map(({ deviceId, label }) => html("option", { value: deviceId }, printable(label))));
  choice.value = track?.getSettings().deviceId ?? "";
}

/** @param {?number} time Null holds the exposure where it is. */
async function lock(time) {
  const offers = /** @type {Offers} */ (track?.getCapabilities?.() ?? {});
  // A refusal shows in the settings that are read back.
  const apply = (/** @type {Controls} */ wanted) =>
    track?.applyConstraints({ ...FULL_FRAME, advanced: [/** @type {object} */ (wanted)] }).catch(console.warn);
  if (offers.whiteBalanceMode?.includes("manual")) await apply({ whiteBalanceMode: "manual" });
  if (offers.exposureMode?.includes("manual") && offers.exposureTime) {
    Object.assign(slider, { min: offers.exposureTime.min, max: offers.exposureTime.max });
    slider.step = String(offers.exposureTime.step || "any");
    await apply({ exposureMode: "manual", exposureTime: time ?? controls().exposureTime });
  }
  showState();
}

function showState() {
  const time = isCameraOn() ? lockedExposure() : undefined;
  if (time) slider.value = String(time);
  fill(byId("exposure-time"), time !== undefined && `locked at ${(time / 10).toFixed(1)} ms`);
  byId("exposure-field").hidden = !time;
  byId("exposure-moved").hidden = !time || !calibratedExposure || Math.abs(time - calibratedExposure) < 0.001;
  byId("exposure-automatic").hidden = !isCameraOn() || Boolean(time);
  byId("camera-card").hidden = !isCameraOn();
  tellChange();
}

async function showReadings() {
  /** @type {Viewfinder} */
  const readings = await (await ask("/ui/camera/viewfinder", { method: "POST", body: await frame() })).json();
  const items = Object.entries(READINGS).map(([key, name]) => {
    const { value, advice } = readings[key] ?? {};
    const chip = html("span", { class: "chip", "data-verdict": advice ? "inconclusive" : "pass" }, value);
    return html("li", {}, html("strong", {}, name), chip, html("small", {}, advice ?? "Good."));
  });
  fill(byId("readings"), ...items);
  fill(byId("camera-size"), `${largeView.videoWidth} × ${largeView.videoHeight} pixels`);
}

/** @param {Promise<void>} work */
const reported = (work) =>
  work.then(
    () => showProblem(form, ""),
    (error) => showProblem(form, messageOf(error)),
  );

async function setUp() {
  dialog.showModal();
  if (!isCameraOn()) await reported(start(""));
  while (dialog.open) {
    if (isCameraOn()) await reported(showReadings());
    await pause(REST_MS);
  }
}

byId("open-camera").addEventListener("click", setUp);
byId("camera-off").addEventListener("click", stop);
choice.addEventListener("change", () => reported(start(choice.value)));
slider.addEventListener("change", () => lock(slider.valueAsNumber));
