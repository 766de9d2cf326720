"use strict";
const host = require("./host");

/** @type {Map<unknown, import("clapper").EnhancerHandle>} */
const running = new Map();
const started = host.now();
let lastId = 0;

/** @param {"setTimeout" | "setInterval"} kind */
function starter(kind) {
  /** @param {Function} callback @param {unknown} [milliseconds] @param {unknown[]} rest */
  return (callback, milliseconds, ...rest) => {
    if (typeof callback !== "function") {
      throw new TypeError(`${kind}: the callback must be a function`);
    }
    const id = ++lastId;
    const delay = Number(milliseconds);
    running.set(id, host.context()[kind](delay > 0 && delay < Infinity ? delay / 1000 : 0, () => {
      if (kind === "setTimeout") {
        running.delete(id);
      }
      callback(...rest);
    }));
    return id;
  };
}

/** @param {unknown} id */
function clear(id) {
  running.get(id)?.cancel();
  running.delete(id);
}

/** @param {() => void} callback */
function queueMicrotask(callback) {
  Promise.resolve().then(() => callback());
}

module.exports = {
  setTimeout: starter("setTimeout"),
  setInterval: starter("setInterval"),
  clearTimeout: clear,
  clearInterval: clear,
  queueMicrotask,
  performance: { now: () => host.now() - started },
};
