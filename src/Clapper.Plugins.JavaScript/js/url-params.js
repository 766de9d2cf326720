"use strict";
const percent = require("./percent");

/** @param {string} text */
const escape = (text) => percent.encode(text, /[^\w*. -]+/g).replaceAll(" ", "+");

/** @param {string} text */
const unescape = (text) => percent.decode(text.replaceAll("+", " "));

/**
 * @param {string} query
 * @returns {[string, string][]}
 */
function parse(query) {
  return query.split("&").filter(Boolean).map((pair) => {
    const equals = pair.indexOf("=");
    return equals < 0 ? [unescape(pair), ""] : [unescape(pair.slice(0, equals)), unescape(pair.slice(equals + 1))];
  });
}

class URLSearchParams {
  /** @type {[string, string][]} */
  #pairs;

  /** @type {(query: string) => void} */
  #changed = () => {};

  /** @param {string | Iterable<Iterable<unknown>> | Record<string, unknown> | null} [init] */
  constructor(init = "") {
    if (typeof init !== "object" || init === null) {
      this.#pairs = parse(String(init ?? "").replace(/^\?/, ""));
      return;
    }
    this.#pairs = Array.from(Symbol.iterator in init ? init : Object.entries(init), (given) => {
      const pair = [...given];
      if (pair.length !== 2) {
        throw new TypeError("URLSearchParams: each pair must have a name and a value");
      }
      return [String(pair[0]), String(pair[1])];
    });
  }

  /**
   * Ties a list to a URL's query.
   * @param {URLSearchParams} params
   * @param {string} query
   * @param {(query: string) => void} changed
   */
  static link(params, query, changed) {
    params.#pairs = parse(query);
    params.#changed = changed;
    return params;
  }

  get size() {
    return this.#pairs.length;
  }

  /** @param {string} name */
  get(name) {
    return this.getAll(name)[0] ?? null;
  }

  /** @param {string} name */
  getAll(name) {
    return this.#pairs.filter(([key]) => key === String(name)).map(([, value]) => value);
  }

  /** @param {string} name @param {string} [value] */
  has(name, value) {
    return this.getAll(name).some((held) => value === undefined || held === String(value));
  }

  /** @param {string} name @param {string} value */
  append(name, value) {
    this.#pairs.push([String(name), String(value)]);
    this.#update(this.#pairs);
  }

  /** @param {string} name @param {string} [value] */
  delete(name, value) {
    this.#update(this.#pairs.filter(([key, held]) => key !== String(name) || (value !== undefined && held !== String(value))));
  }

  /** @param {string} name @param {string} value */
  set(name, value) {
    const first = this.#pairs.findIndex(([key]) => key === String(name));
    const others = this.#pairs.filter(([key]) => key !== String(name));
    others.splice(first < 0 ? others.length : first, 0, [String(name), String(value)]);
    this.#update(others);
  }

  sort() {
    this.#update(this.#pairs.sort(([a], [b]) => Number(a > b) - Number(a < b)));
  }

  /** @param {(value: string, name: string, params: URLSearchParams) => void} callback @param {unknown} [self] */
  forEach(callback, self) {
    this.#pairs.forEach(([name, value]) => callback.call(self, value, name, this));
  }

  entries() {
    return this.#pairs.map(([name, value]) => [name, value]).values();
  }

  keys() {
    return this.#pairs.map(([name]) => name).values();
  }

  values() {
    return this.#pairs.map(([, value]) => value).values();
  }

  [Symbol.iterator]() {
    return this.entries();
  }

  toString() {
    return this.#pairs.map(([name, value]) => `${escape(name)}=${escape(value)}`).join("&");
  }

  /** @param {[string, string][]} pairs */
  #update(pairs) {
    this.#pairs = pairs;
    this.#changed(this.toString());
  }
}

module.exports = { URLSearchParams };
