// Lays out any answer: its plain values as a list, and each list of records as a table.

import { h } from "../core/dom.js";
import { words } from "../core/format.js";
import { table } from "./bits.js";

const isRecord = (value) => value?.constructor === Object;
const isTable = (value) => Array.isArray(value) && isRecord(value[0]);
const isNumber = (value) => /^-?\d+(\.\d+)?$/.test(value);

function text(value) {
  if (Array.isArray(value)) return value.map(text).join(", ") || "–";
  if (isRecord(value)) return Object.entries(value).map(([name, each]) => `${name}: ${text(each)}`).join("; ") || "–";
  if (typeof value === "boolean") return value ? "yes" : "no";
  return String(value ?? "–");
}

export function records(rows) {
  const names = [...new Set(rows.flatMap(Object.keys))];
  const kind = (name) => (rows.every((row) => isNumber(row[name] ?? 0)) ? "number" : "");
  return table(names.map((name) => [words(name), (row) => text(row[name]), kind(name)]), rows);
}

export function answer(result) {
  const entries = Object.entries(result);
  const plain = entries.filter(([, value]) => !isTable(value));
  return [
    plain.length > 0 && h("dl.answer", plain.map(([name, value]) => [h("dt", words(name)), h("dd", text(value))])),
    entries.filter(([, value]) => isTable(value)).map(([name, rows]) => [h("h3", words(name)), records(rows)]),
  ];
}
