// What every page has at its top.

import { h } from "../core/dom.js";
import { date, time } from "../core/format.js";
import { isStaff, ownRole, panels, store } from "../core/store.js";
import { askForLogin, askForPassword, logOut } from "./account.js";
import { button, phase, symbolAddress } from "./bits.js";

export function bar(pages, present) {
  const { session } = panels;
  const shown = Object.entries(pages).filter(([name, page]) => name !== "symbol" && (isStaff() || !page.isForStaff));
  const link = ([name, page]) => h("a", { href: `#/${name}`, "aria-current": name === present && "page" }, page.title);
  return [
    h("a.brand", { href: "#/" }, h("img", { src: "icon.svg", alt: "" }), "Remate", h("small", session?.exchange)),
    h("nav", shown.map(link)),
    h("input.find", { list: "names-symbol", placeholder: "Go to symbol", "aria-label": "Go to symbol", onchange: jump }),
    h("div.status", session && [
      phase(session.phase),
      h("time", { title: "Market time, in Mexico City" }, h("small", date(session.time)), time(session.time)),
    ]),
    h("div.account", account()),
  ];
}

export function banners() {
  const banner = (tone, ...text) => h("p.banner", { class: tone, role: "alert" }, text);
  return h(
    "div.banners",
    store.hasBeenLive && !store.isLive && banner("bad", "The connection is lost, so these figures are old. Trying again…"),
    store.farewell && banner("warn", `Your session has ended: ${store.farewell}.`),
    store.session?.must_change && banner("warn", "Change your password to go on. ", button("Change", askForPassword)),
    panels.session?.note && banner("bad", panels.session.note),
  );
}

function account() {
  if (!store.session) return button("Staff login", askForLogin);
  return [
    h("span.who", store.session.operator, ownRole() === "look" && h("small", "look only")),
    button("Password", askForPassword, "quiet"),
    button("Log out", logOut, "quiet"),
  ];
}

function jump({ target }) {
  const wanted = target.value.trim().toUpperCase();
  const symbols = (panels.listings ?? []).map(([symbol]) => symbol);
  if (!wanted) return;
  const found = symbols.find((each) => each === wanted) ?? symbols.find((each) => each.startsWith(wanted));
  location.hash = symbolAddress(found ?? wanted);
  target.value = "";
  target.blur();
}
