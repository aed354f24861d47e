// The line to the station: the token, the stream of statuses, and saying so when it breaks.

import { Refusal, ask, get } from "./api.js";
import { byId, fill, onSubmit, pause, typed } from "./dom.js";
import { loadWords } from "./words.js";

/** @import {Status} from "./api.js" */

/** The station speaks every two seconds. A pulled cable gives no error, only silence. */
const MAX_SILENCE_MS = 6000;
const RETRY_MS = 1000;
const POLL_MS = 2000;

/** Never ends. @param {(status: Status, isFirst: boolean) => void} show `isFirst` is true after each break. */
export async function stayConnected(show) {
  for (;;) {
    try {
      await loadWords();
      await pollWhileHidden(show);
      await listen(show);
      if (document.hidden) continue;
    } catch (error) {
      if (error instanceof Refusal && error.status === 401) {
        await logIn();
        continue;
      }
    }
    setLost(true);
    await pause(RETRY_MS);
  }
}

/**
 * A browser allows six connections to the station, so streams in hidden tabs would lock out every other request.
 * @param {(status: Status, isFirst: boolean) => void} show
 */
async function pollWhileHidden(show) {
  while (document.hidden) {
    show(await get("/api/status"), false);
    const shown = new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
    await Promise.race([pause(POLL_MS), shown]);
  }
}

/** @param {boolean} isLost */
function setLost(isLost) {
  document.body.classList.toggle("lost", isLost);
  byId("lost").hidden = !isLost;
  if (isLost) {
    fill(byId("connection"), "Not connected");
    document.title = "Connection lost · symgrade station";
  }
}

/** Ends when the stream does. @param {(status: Status, isFirst: boolean) => void} show @returns {Promise<void>} */
function listen(show) {
  return new Promise((resolve) => {
    const stream = new EventSource("/ui/live");
    const end = () => {
      stream.close();
      document.removeEventListener("visibilitychange", end);
      resolve();
    };
    let [watchdog, isFirst] = [setTimeout(end, MAX_SILENCE_MS), true];
    stream.addEventListener("error", end);
    document.addEventListener("visibilitychange", end);
    stream.addEventListener("message", (event) => {
      clearTimeout(watchdog);
      watchdog = setTimeout(end, MAX_SILENCE_MS);
      setLost(false);
      show(JSON.parse(event.data), isFirst);
      isFirst = false;
    });
  });
}

const login = typed("login", HTMLDialogElement);

/** Ends when the dialogue closes, for whatever reason. */
function logIn() {
  login.showModal();
  return new Promise((resolve) => login.addEventListener("close", resolve, { once: true }));
}

onSubmit(typed("login-form", HTMLFormElement), async ({ token }) => {
  const headers = { Authorization: `Bearer ${String(token).replace(/[^!-~]/g, "")}` };
  const response = await ask("/ui/session", { method: "POST", headers }, [401]);
  if (!response.ok) throw new Error("that is not this station's token");
  typed("login-form", HTMLFormElement).reset();
  login.close();
});
