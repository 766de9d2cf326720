"use strict";
const host = require("./host");

const MAX_DEPTH = 4;
const MAX_ELEMENTS = 100;

/**
 * A value on one line. Unlike JSON it copes with cycles, errors, maps and functions.
 * @param {any} value
 * @param {unknown[]} [ancestors]
 * @returns {string}
 */
function inspect(value, ancestors = []) {
  if (typeof value === "function") {
    return `[Function ${value.name || "(anonymous)"}]`;
  }
  if (typeof value !== "object" || value === null) {
    return typeof value === "string" && ancestors.length > 0 ? JSON.stringify(value) : String(value);
  }
  if (value instanceof Error || value instanceof RegExp) {
    const frames = value instanceof Error && ancestors.length === 0 ? String(value.stack).split("\n").filter((line) => /^ +at .*\//.test(line)) : [];
    return [String(value), ...frames].join("\n");
  }
  if (ancestors.includes(value) || ancestors.length >= MAX_DEPTH) {
    return ancestors.includes(value) ? "[Circular]" : "[…]";
  }

  const kind = value.constructor?.name ?? "Object";
  const shown = typeof value.toJSON === "function" ? value.toJSON() : value;
  if (typeof shown !== "object" || shown === null) {
    return String(shown);
  }
  const isList = Symbol.iterator in shown;
  const parts = [];
  for (const part of isList ? shown : Object.entries(shown)) {
    if (parts.push(isList ? inspect(part, [...ancestors, value]) : `${part[0]}: ${inspect(part[1], [...ancestors, value])}`) > MAX_ELEMENTS) {
      parts[MAX_ELEMENTS] = "…";
      break;
    }
  }
  const body = parts.length > 0 ? ` ${parts.join(", ")} ` : "";
  return `${kind === "Object" || kind === "Array" ? "" : `${kind} `}${isList ? `[${body}]` : `{${body}}`}`;
}

/** @param {unknown[]} values */
function format(values) {
  if (typeof values[0] !== "string" || values.length === 1) {
    return values.map((value) => inspect(value)).join(" ");
  }
  const rest = values.slice(1);
  const first = values[0].replace(/%[sdifoOj%]/g, (mark) => {
    if (mark === "%%" || rest.length === 0) {
      return mark === "%%" ? "%" : mark;
    }
    const value = rest.shift();
    return inspect(mark === "%i" ? Math.trunc(Number(value)) : mark === "%d" || mark === "%f" ? Number(value) : value);
  });
  return [first, ...rest.map((value) => inspect(value))].join(" ");
}

/** @param {"debug" | "warning" | "error"} level @returns {(...values: unknown[]) => void} */
const logger = (level) => (...values) => host.context().log[level](format(values));

/** @param {unknown[]} values */
const print = (...values) => host.print(format(values));

const console = {
  log: print,
  info: print,
  dir: print,
  table: print,
  debug: logger("debug"),
  warn: logger("warning"),
  error: logger("error"),

  /** @param {unknown[]} values */
  trace: (...values) => print(Object.assign(new Error(format(values)), { name: "Trace" })),

  /** @param {unknown} condition @param {unknown[]} values */
  assert(condition, ...values) {
    if (!condition) {
      logger("error")("Assertion failed", ...values);
    }
  },
};

/** GJS's way to log an exception. @param {unknown} error @param {string} [prefix] */
const logError = (error, prefix) => console.error(...prefix ? [`${prefix}:`] : [], error);

module.exports = { console, print, printerr: print, log: print, logError };
