"use strict";
const percent = require("./percent");
const { SPECIAL, UNSAFE, format, parse, parseHost, parsePath, parsePort, parseQuery } = require("./url-parser");

/** @typedef {import("./url-parser").Parts} Parts */

/** @param {unknown} url @param {unknown} base */
function resolve(url, base) {
  const from = base === undefined ? null : parse(String(base), null, base instanceof URL);
  return base !== undefined && !from ? null : parse(String(url), from, url instanceof URL);
}

/** @type {(text: string) => URL} */
let fromHost;

class URL {
  /** @type {Parts} */
  #parts;

  /** @type {string | null} The address as the host gave it, until it is changed. */
  #given = null;

  /** @type {InstanceType<typeof import("./url-params").URLSearchParams> | undefined} */
  #params;

  /** @param {string | URL} url @param {string | URL} [base] */
  constructor(url, base) {
    const parts = resolve(url, base);
    if (!parts) {
      throw new TypeError(`Invalid URL: ${url}${base === undefined ? "" : ` (against ${base})`}`);
    }
    this.#parts = parts;
  }

  static {
    // Enhancers are written for addresses such as lbry://@channel:a/video, which the standard refuses or rewrites.
    fromHost = (text) => {
      const url = new URL("data:,");
      url.#parts = parse(text, null, true) ?? url.#parts;
      url.#given = SPECIAL.has(url.#parts.scheme) ? null : text;
      return url;
    };
  }

  /** @param {string | URL} url @param {string | URL} [base] */
  static canParse(url, base) {
    return resolve(url, base) !== null;
  }

  /** @param {string | URL} url @param {string | URL} [base] */
  static parse(url, base) {
    return URL.canParse(url, base) ? new URL(url, base) : null;
  }

  get href() {
    return this.#given ?? format(this.#parts);
  }

  set href(value) {
    this.#change(new URL(value).#parts);
    this.#relink();
  }

  get origin() {
    return SPECIAL.get(this.#parts.scheme) ? `${this.protocol}//${this.host}` : "null";
  }

  get protocol() {
    return `${this.#parts.scheme}:`;
  }

  set protocol(value) {
    const scheme = /^([a-z][a-z0-9+.-]*)(?::|$)/i.exec(value)?.[1].toLowerCase();
    if (scheme && SPECIAL.has(scheme) === SPECIAL.has(this.#parts.scheme)) {
      this.#change({ scheme, port: parsePort(this.port, scheme) ?? "" });
    }
  }

  get username() {
    return this.#parts.username;
  }

  set username(value) {
    this.#change(this.#parts.host ? { username: percent.encode(String(value), UNSAFE.userinfo) } : {});
  }

  get password() {
    return this.#parts.password;
  }

  set password(value) {
    this.#change(this.#parts.host ? { password: percent.encode(String(value), UNSAFE.userinfo) } : {});
  }

  get host() {
    return this.hostname + (this.port && `:${this.port}`);
  }

  set host(value) {
    const [, name, port] = /^(\[[^\]]*\]|[^:/?#]*)(?::(\d+))?/.exec(value) ?? [];
    this.hostname = name;
    this.port = port ?? this.port;
  }

  get hostname() {
    return this.#parts.host ?? "";
  }

  set hostname(value) {
    const host = parseHost(String(value).replace(/[/?#].*/s, ""), SPECIAL.has(this.#parts.scheme));
    this.#change(host === null || this.#parts.opaque ? {} : { host });
  }

  get port() {
    return this.#parts.port;
  }

  set port(value) {
    const port = parsePort(String(value).replace(/(?<=^\d+)\D.*/s, ""), this.#parts.scheme);
    this.#change(port === null || !this.#parts.host ? {} : { port });
  }

  get pathname() {
    return this.#parts.path;
  }

  set pathname(value) {
    this.#change(this.#parts.opaque ? {} : { path: parsePath(String(value).replace(/^(?![/\\]|$)/, "/"), SPECIAL.has(this.#parts.scheme)) });
  }

  get search() {
    return this.#parts.query ? `?${this.#parts.query}` : "";
  }

  set search(value) {
    this.#change({ query: value === "" ? null : parseQuery(String(value).replace(/^\?/, ""), this.#parts.scheme) });
    this.#relink();
  }

  get searchParams() {
    if (!this.#params) {
      this.#params = new (require("./url-params").URLSearchParams)();
      this.#relink();
    }
    return this.#params;
  }

  get hash() {
    return this.#parts.fragment ? `#${this.#parts.fragment}` : "";
  }

  set hash(value) {
    this.#change({ fragment: value === "" ? null : percent.encode(String(value).replace(/^#/, ""), UNSAFE.fragment) });
  }

  toString() {
    return this.href;
  }

  toJSON() {
    return this.href;
  }

  /** @param {Partial<Parts>} parts */
  #change(parts) {
    this.#parts = { ...this.#parts, ...parts };
    this.#given = null;
  }

  #relink() {
    if (this.#params) {
      require("./url-params").URLSearchParams.link(this.#params, this.#parts.query ?? "", (query) => this.#change({ query: query || null }));
    }
  }
}

module.exports = { URL, fromHost };
