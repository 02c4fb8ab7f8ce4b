// Every command, from the exchange's own table of verbs.

import { h } from "../core/dom.js";
import { choose, mayGive, store } from "../core/store.js";
import { card, empty, pill } from "../parts/bits.js";
import { openCommand } from "../parts/command.js";

export const commands = {
  title: "Commands",
  isForStaff: true,
  panels: () => [],
  draw() {
    const wanted = (store.view.wanted ?? "").trim().toLowerCase();
    const verbs = store.session.verbs.filter((verb) => `${verb.name} ${verb.summary}`.toLowerCase().includes(wanted));
    const groups = [...new Set(verbs.map((verb) => verb.group))];
    const oninput = ({ target }) => choose({ wanted: target.value });
    return [
      h("div.title", h("h1", "Commands"), h("input", { placeholder: "Find a command", "aria-label": "Find a command", oninput })),
      h("div.groups", groups.map((group) => card(group, null, verbs.filter((verb) => verb.group === group).map(entry)))),
      !verbs.length && empty("No command matches."),
    ];
  },
};

function entry(verb) {
  return h(
    "button.verb",
    { key: verb.name, type: "button", disabled: !mayGive(verb), "aria-label": verb.name, onclick: () => openCommand(verb) },
    h("span", h("b", verb.name), verb.is_grave && pill("grave", "bad"), h("span.article", verb.article)),
    h("small", verb.summary),
  );
}
