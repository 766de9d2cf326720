// The Fetch API over the host's HTTP. A body is always whole, so there are no streams.
"use strict";
const host = require("./host");
const { TextDecoder, isBytes } = require("./text");

/** @typedef {Iterable<Iterable<unknown>> | Record<string, unknown>} HeadersInit */
/** @typedef {{ method?: string, headers?: HeadersInit, body?: unknown, redirect?: string, signal?: AbortSignal | null }} RequestInit */

// Cookies may hold commas, so they are never joined.
const COOKIE = "set-cookie";

class Headers {
  /** @type {Map<string, { name: string, values: string[] }>} By lower-case name. Some servers care how a name is spelt. */
  #fields = new Map();

  /** @param {HeadersInit} [init] */
  constructor(init = {}) {
    for (const [name, value] of init instanceof Headers ? Headers.spelt(init) : Symbol.iterator in init ? init : Object.entries(init)) {
      this.append(String(name), String(value));
    }
  }

  /** @param {Headers} headers */
  static spelt(headers) {
    return [...headers.#fields.values()].map(({ name, values }) => [name, values.join(", ")]);
  }

  /** @param {string} name @param {string} value */
  append(name, value) {
    const text = String(value).replace(/^[\t\n\r ]+|[\t\n\r ]+$/g, "");
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || /[\0\r\n]/.test(text)) {
      throw new TypeError(`Headers: the name of ${JSON.stringify(name)} is not valid, or its value has a line break`);
    }
    this.#fields.set(name.toLowerCase(), { name, values: [...this.#all(name), text] });
  }

  /** @param {string} name @param {string} value */
  set(name, value) {
    this.delete(name);
    this.append(name, value);
  }

  /** @param {string} name */
  delete(name) {
    this.#fields.delete(name.toLowerCase());
  }

  /** @param {string} name */
  has(name) {
    return this.#fields.has(name.toLowerCase());
  }

  /** @param {string} name */
  get(name) {
    return this.has(name) ? this.#all(name).join(", ") : null;
  }

  getSetCookie() {
    return [...this.#all(COOKIE)];
  }

  /** @param {(value: string, name: string, headers: Headers) => void} callback @param {unknown} [self] */
  forEach(callback, self) {
    [...this].forEach(([name, value]) => callback.call(self, value, name, this));
  }

  entries() {
    return [...this.#fields.keys()].sort()
      .flatMap((name) => (name === COOKIE ? this.#all(name) : [this.#all(name).join(", ")]).map((value) => [name, value])).values();
  }

  keys() {
    return [...this].map(([name]) => name).values();
  }

  values() {
    return [...this].map(([, value]) => value).values();
  }

  [Symbol.iterator]() {
    return this.entries();
  }

  /** @param {string} name */
  #all(name) {
    return this.#fields.get(name.toLowerCase())?.values ?? [];
  }
}

/** @type {(message: Body) => Uint8Array | null} */
let contentOf;

class Body {
  /** @type {Uint8Array | null} */
  #content;

  /** @param {unknown} body @param {HeadersInit} [headers] */
  constructor(body, headers) {
    this.headers = new Headers(headers);
    if (body === null || body === undefined || isBytes(body)) {
      this.#content = ArrayBuffer.isView(body) ? new Uint8Array(body.buffer, body.byteOffset, body.byteLength) : body ? new Uint8Array(body) : null;
      return;
    }
    this.#content = host.encode(String(body));
    if (!this.headers.has("content-type")) {
      const isForm = body instanceof require("./url-params").URLSearchParams;
      this.headers.set("Content-Type", `${isForm ? "application/x-www-form-urlencoded" : "text/plain"};charset=UTF-8`);
    }
  }

  static {
    contentOf = (message) => message.#content;
  }

  async bytes() {
    return this.#content?.slice() ?? new Uint8Array();
  }

  async arrayBuffer() {
    return (await this.bytes()).buffer;
  }

  /** Unlike a browser's, it follows the encoding that the server declared, as the other languages do. */
  async text() {
    const label = /charset="?([\w-]+)/i.exec(this.headers.get("content-type") ?? "")?.[1];
    return new TextDecoder(label && host.encodingName(label) ? label : "utf-8").decode(this.#content ?? undefined);
  }

  async json() {
    return JSON.parse(await this.text());
  }
}

class Request extends Body {
  /** @param {unknown} input @param {RequestInit} [init] */
  constructor(input, init = {}) {
    const from = input instanceof Request ? input : null;
    super(init.body ?? (from && contentOf(from)), init.headers ?? from?.headers);

    /** @type {string} */
    this.url = from?.url ?? new (require("./url").URL)(String(input)).href;

    /** @type {string} */
    this.method = String(init.method ?? from?.method ?? "GET").toUpperCase();

    /** @type {string} */
    this.redirect = init.redirect ?? from?.redirect ?? "follow";

    /** @type {AbortSignal | null} */
    this.signal = init.signal ?? from?.signal ?? null;
  }
}

class Response extends Body {
  url = "";
  redirected = false;

  /** @param {unknown} [body] @param {{ status?: number, statusText?: string, headers?: HeadersInit }} [init] */
  constructor(body, { status = 200, statusText = "", headers } = {}) {
    super(body, headers);
    this.status = status;
    this.statusText = statusText;
  }

  get ok() {
    return this.status >= 200 && this.status < 300;
  }

  /** @returns {Response} */
  clone() {
    return Object.assign(new Response(contentOf(this)), this);
  }

  async json() {
    const text = await this.text();
    try {
      return JSON.parse(text);
    } catch (error) {
      throw new SyntaxError(`the reply from ${this.url} (HTTP ${this.status} ${this.statusText}) is not JSON: ${/** @type {Error} */ (error).message}`, { cause: error });
    }
  }
}

/** @param {string} url */
function readOwnFile(url) {
  const path = require("./percent").decode(new (require("./url").URL)(url).pathname);
  if (!host.isOwnFile(path)) {
    throw new TypeError(`fetch: ${path} is outside the enhancer's own folder`);
  }
  return Object.assign(new Response(host.readFile(path)), { url });
}

/** @param {unknown} input @param {RequestInit} [init] */
async function fetch(input, init) {
  const request = new Request(input, init ?? {});
  const { url, signal } = request;
  signal?.throwIfAborted();
  if (url.startsWith("file:")) {
    return readOwnFile(url);
  }

  const [pending, cancel] = host.request(request.method, url, contentOf(request), Object.fromEntries(Headers.spelt(request.headers)), null, request.redirect === "follow");
  signal?.addEventListener("abort", cancel);
  try {
    const reply = await pending;
    if (request.redirect === "error" && reply.status >= 300 && reply.status < 400 && reply.headers.location) {
      throw new TypeError(`fetch: ${url} redirects`);
    }
    const headers = Object.entries(reply.headers).flatMap(([name, values]) => values.split("\n").map((value) => [name, value]));
    const response = new Response(reply.body, { status: reply.status, statusText: reply.reason, headers });
    return Object.assign(response, { url: reply.url, redirected: reply.url.split("#")[0] !== url.split("#")[0] });
  } catch (error) {
    signal?.throwIfAborted();
    const { name, message, stack } = /** @type {Error} */ (error);
    throw name === "Error" ? Object.assign(new TypeError(message), { stack }) : error;
  } finally {
    signal?.removeEventListener("abort", cancel);
  }
}

module.exports = { fetch, Headers, Request, Response };
