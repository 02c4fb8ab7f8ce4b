// The one modal dialog, and the form in it.

import { h, patch } from "../core/dom.js";
import { button } from "./bits.js";

const dialog = document.querySelector("dialog");
let shown = 0;

// No password is left behind in a field.
dialog.onclose = () => dialog.open || dialog.replaceChildren();

export const close = () => dialog.close();

export function show(title, ...content) {
  patch(dialog, h("div", { key: ++shown }, h("h2", { id: "dialog-title" }, title), content));
  dialog.setAttribute("aria-labelledby", "dialog-title");
  if (!dialog.open) dialog.showModal();
  dialog.querySelector("[autofocus], input, select, button").focus();
}

export function field(label, control, hint) {
  return h("label.field", h("span", label), control, hint && h("small", hint));
}

/** `submit` is given the values by name. What it throws is shown, and the form stays as it was filled in. */
export function form(fields, action, submit, { isGrave = false, back = close } = {}) {
  async function onsubmit(event) {
    event.preventDefault();
    const [alert, send] = ["[role=alert]", "[type=submit]"].map((part) => event.target.querySelector(part));
    [alert.textContent, send.disabled] = ["", true];
    try {
      await submit(Object.fromEntries(new FormData(event.target)));
    } catch (error) {
      alert.textContent = error.message;
      if (!alert.isConnected) show("Refused", h("p.refusal", error.message), closer());
    }
    send.disabled = false;
  }
  const buttons = [
    h("button", { type: "button", onclick: back, autofocus: isGrave }, back === close ? "Cancel" : "Back"),
    h("button", { type: "submit", class: isGrave ? "danger" : "primary", onclick: ignoreSecondClick }, action),
  ];
  return h("form", { onsubmit }, fields, h("p.refusal", { role: "alert" }), h("div.buttons", buttons));
}

// A double click on Continue must not land on Confirm.
function ignoreSecondClick(event) {
  if (event.detail > 1) event.preventDefault();
}

export const closer = () => h("div.buttons", button("Close", close, "primary"));
