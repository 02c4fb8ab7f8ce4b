// The requests of staff. Each carries the session's cookie, and the token that only this origin can read.

import { redraw, store } from "./store.js";

const KEY = "remate-token";
const NO_ANSWER = "The exchange did not answer. A command may still have taken effect: look before you repeat it.";

export const token = () => localStorage.getItem(KEY) ?? "";

/** Throws an Error whose message is the refusal. */
export async function request(path, body) {
  const headers = { "X-CSRF-Token": token(), "Content-Type": "application/json" };
  const options = body ? { method: "POST", body: JSON.stringify(body) } : {};
  let response, answer;
  try {
    response = await fetch(`api/${path}`, { headers, signal: AbortSignal.timeout(60_000), ...options });
    answer = await response.json();
  } catch {
    throw new Error(NO_ANSWER);
  }
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

export function setSession(session) {
  if (session?.token) localStorage.setItem(KEY, session.token);
  store.session = session;
  store.farewell = "";
  redraw();
}

/** Another tab may have logged in since, so only the token that has ended is forgotten. */
export function forget(ended) {
  if (token() === ended) localStorage.removeItem(KEY);
  setSession(null);
}

export async function restoreSession() {
  setSession(token() ? await request("session").catch(() => null) : null);
}
