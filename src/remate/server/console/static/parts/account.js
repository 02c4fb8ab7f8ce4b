// Logging in and out, and changing one's password.

import { forget, request, setSession, token } from "../core/api.js";
import { h } from "../core/dom.js";
import { connect } from "../core/live.js";
import { store } from "../core/store.js";
import { close, closer, field, form, show } from "./dialog.js";

const secret = (name, autocomplete) => h("input", { name, type: "password", autocomplete, required: true });

export function askForLogin() {
  if (store.session) return askForPassword();
  const fields = [
    !isSecureContext && h("p.banner.warn", "This connection is not encrypted: others on the network could read the password."),
    field("Operator", h("input", { name: "operator", autocomplete: "username", autocapitalize: "off", required: true })),
    field("Password", secret("password", "current-password")),
  ];
  show("Staff login", form(fields, "Log in", logIn));
}

async function logIn(credentials) {
  setSession(await request("login", credentials));
  connect();
  store.session.must_change ? askForPassword() : close();
}

export function askForPassword() {
  const fields = [
    store.session.must_change && h("p", "This password must be changed before you go on (5.025)."),
    field("Present password", secret("old", "current-password")),
    field("New password", secret("new", "new-password")),
    field("Once more", secret("again", "new-password")),
  ];
  show("Change password", form(fields, "Change password", changePassword));
}

async function changePassword({ again, ...passwords }) {
  if (again !== passwords.new) throw new Error("The two new passwords differ.");
  setSession(await request("password", passwords));
  close();
}

export async function logOut() {
  const ended = token();
  try {
    await request("logout", {});
  } catch (error) {
    show("Logged out of this browser only", h("p.refusal", error.message), closer());
  }
  forget(ended);
  connect();
}
