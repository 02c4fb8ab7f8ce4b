// The WebSocket: says which panels the page watches, takes in their news, and comes back after a break.

import { forget, restoreSession, token } from "./api.js";
import { panels, redraw, store } from "./store.js";

const SESSION_ENDED = 4001;
const ASK_MILLISECONDS = 100;

let socket = null;
let watched = [];
let asking = 0;
let retrying = 0;
let failures = 0;

export function watch(names) {
  if (JSON.stringify(names) === JSON.stringify(watched)) return;
  watched = names;
  for (const name in panels) if (!names.includes(name)) delete panels[name];
  if (!asking) ask();
}

// The exchange drops a page that asks too often.
function ask() {
  const asked = watched;
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify({ panels: asked }));
  asking = setTimeout(() => {
    asking = 0;
    if (asked !== watched) ask();
  }, ASK_MILLISECONDS);
}

export function connect() {
  clearTimeout(retrying);
  if (socket) Object.assign(socket, { onclose: null, onmessage: null, onopen: null }).close();
  const [address, used] = [new URL("live", location.href), token()];
  address.protocol = address.protocol.replace("http", "ws");
  socket = new WebSocket(address, used ? ["remate", used] : ["remate"]);
  socket.onopen = ask;
  socket.onmessage = ({ data }) => {
    failures = 0;
    store.isLive = store.hasBeenLive = true;
    Object.assign(panels, JSON.parse(data));
    redraw();
  };
  socket.onclose = ({ code, reason }) => (code === SESSION_ENDED ? carryOnAsPublic(used, reason) : retry());
}

function carryOnAsPublic(ended, reason) {
  const wasIn = store.session !== null;
  forget(ended);
  if (wasIn) store.farewell = reason;
  connect();
}

function retry() {
  store.isLive = false;
  redraw();
  retrying = setTimeout(connect, Math.min(250 * 2 ** failures++, 5000));
}

// Another tab has logged in or out.
addEventListener("storage", () => token() && restoreSession().then(connect));
