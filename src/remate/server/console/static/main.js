// Chooses the page by the address, and draws it whenever something changes.

import { restoreSession } from "./core/api.js";
import { h, patch } from "./core/dom.js";
import { connect, watch } from "./core/live.js";
import { isStaff, onChange, panels, redraw, store } from "./core/store.js";
import { board } from "./pages/board.js";
import { clearing } from "./pages/clearing.js";
import { commands } from "./pages/commands.js";
import { links } from "./pages/links.js";
import { notices } from "./pages/notices.js";
import { review } from "./pages/review.js";
import { symbol } from "./pages/symbol.js";
import { askForLogin } from "./parts/account.js";
import { banners, bar } from "./parts/bar.js";
import { button, empty } from "./parts/bits.js";

const PAGES = { board, symbol, notices, links, review, clearing, commands };

function route() {
  const [name, subject = ""] = location.hash.slice(2).split("/");
  try {
    if (Object.hasOwn(PAGES, name)) return [name, decodeURIComponent(subject)];
  } catch {
    // A malformed address leads to the board.
  }
  return ["board", ""];
}

function names() {
  const parties = panels.parties ?? { members: [], links: [], operators: [] };
  return Object.entries({
    symbol: (panels.listings ?? []).map(([value, label]) => ({ value, label })),
    member: parties.members.map((value) => ({ value })),
    link: parties.links.map((value) => ({ value })),
    operator: parties.operators.map(({ operator }) => ({ value: operator })),
  }).map(([name, all]) => h("datalist", { id: `names-${name}` }, all.map((each) => h("option", each))));
}

function body(page, subject) {
  if (page.isForStaff && !isStaff()) {
    return empty("This page is for the exchange's staff. ", button("Log in", askForLogin));
  }
  const isLoaded = ["session", ...page.panels(subject)].every((name) => name in panels);
  return isLoaded ? page.draw(subject) : empty("Loading…");
}

let named = [];

function draw() {
  const [name, subject] = route();
  const page = PAGES[name];
  watch(["session", "listings", ...(isStaff() ? ["parties"] : []), ...page.panels(subject)]);
  document.title = `${name === "symbol" ? subject : page.title} · Remate`;
  document.body.classList.toggle("stale", !store.isLive);
  patch(document.querySelector("header"), bar(PAGES, name));
  patch(document.querySelector("main"), [banners(), h("div.page", body(page, subject))]);
  if (named[0] !== panels.listings || named[1] !== panels.parties) {
    named = [panels.listings, panels.parties];
    patch(document.querySelector("#names"), names());
  }
}

onChange(draw);
addEventListener("resize", redraw);
addEventListener("hashchange", () => {
  store.view = {};
  scrollTo(0, 0);
  redraw();
});
await restoreSession();
connect();
