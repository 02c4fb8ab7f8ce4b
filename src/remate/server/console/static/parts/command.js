// Gives any command: a form made from the table of verbs, a confirmation if it is grave, and the answer.

import { request } from "../core/api.js";
import { h } from "../core/dom.js";
import { words } from "../core/format.js";
import { findVerb, mayGive, store } from "../core/store.js";
import { answer } from "./answer.js";
import { button } from "./bits.js";
import { closer, field, form, show } from "./dialog.js";

/** Nothing, for whoever may not give that command. */
export function commandButton(text, name, values = {}) {
  const verb = findVerb(name);
  return mayGive(verb) && button(text, () => openCommand(verb, values), verb.is_grave ? "grave" : "");
}

export function openCommand(verb, values = {}) {
  const input = (name) => field([name.name, name.default === null && h("b", " *")], control(name, values), name.meaning);
  const submit = (typed) => {
    const given = Object.fromEntries(Object.entries(typed).filter(([, value]) => value !== ""));
    return isGrave(verb, given) ? confirm(verb, given) : give(verb, given);
  };
  const fields = [summary(verb), h("div.fields", verb.names.map(input))];
  show(words(verb.name), form(fields, verb.is_grave ? "Continue" : "Send", submit));
}

const isGrave = (verb, given) => verb.is_grave && given["dry-run"] !== "yes";
const summary = (verb) => h("p", verb.summary, " ", h("span.article", verb.article));

function control({ name, choices, is_secret, default: usual }, values) {
  const common = { name, required: usual === null };
  if (choices.length) {
    const option = (value) => h("option", { value, selected: value === values[name] }, value);
    return h("select", common, h("option", { value: "" }, usual ? `default: ${usual}` : ""), choices.map(option));
  }
  const kind = is_secret ? { type: "password", autocomplete: "new-password" } : { autocomplete: "off", list: `names-${name}` };
  return h("input", { ...common, ...kind, value: values[name], placeholder: usual });
}

function confirm(verb, given) {
  const value = ({ name, is_secret, default: usual }) => {
    if (name in given) return is_secret ? "(not shown)" : given[name];
    return usual || "(left out)";
  };
  const content = [
    summary(verb),
    answer(Object.fromEntries(verb.names.map((name) => [name.name, value(name)]))),
    h("p.banner.bad", `This is a grave command. It will be journaled in the name of ${store.session.operator}.`),
  ];
  const how = { isGrave: true, back: () => openCommand(verb, given) };
  show(`Confirm: ${verb.name}`, form(content, "Confirm", () => give(verb, given), how));
}

async function give(verb, values) {
  const result = await request("command", { verb: verb.name, values });
  show(`Done: ${verb.name}`, answer(result), closer());
}
