// Gio: cancellation, lists, and reading files and URLs.
"use strict";
const host = require("../host");
const { provided } = require("./base");
const { Bytes } = require("./glib");
const { Error: GError, Uri, filename_from_uri, filename_to_uri } = require("./glib-uri");
const GObject = require("./gobject");

const io_error_quark = () => "g-io-error-quark";

class IOErrorEnum extends GError {
  static FAILED = 0;
  static NOT_FOUND = 1;
  static CANCELLED = 19;
  static quark = io_error_quark;

  /** @param {{ code: number, message: string }} error */
  constructor({ code, message }) {
    super(io_error_quark(), code, message);
  }
}

class Cancellable {
  #controller = new (require("../abort").AbortController)();
  #signal;

  /** @type {Array<() => void>} */
  #handlers = [];

  /** @param {AbortSignal} [signal] That of the call. */
  constructor(signal) {
    this.#signal = signal;
    signal?.addEventListener("abort", () => this.cancel());
  }

  static new() {
    return new Cancellable();
  }

  is_cancelled() {
    return Boolean(this.#signal?.aborted) || this.#controller.signal.aborted;
  }

  cancel() {
    this.#controller.abort();
  }

  set_error_if_cancelled() {
    if (this.is_cancelled()) {
      throw new IOErrorEnum({ code: IOErrorEnum.CANCELLED, message: "Operation was cancelled" });
    }
    return false;
  }

  /** @param {() => void} callback Called at once if it is too late. */
  connect(callback) {
    if (this.is_cancelled()) {
      callback();
      return 0;
    }
    this.#controller.signal.addEventListener("abort", callback);
    return this.#handlers.push(callback);
  }

  /** @param {number} id */
  disconnect(id) {
    this.#controller.signal.removeEventListener("abort", this.#handlers[id - 1]);
  }
}

class ListStore extends GObject.Object {
  /** @type {unknown[]} */
  #items = [];

  static new() {
    return new ListStore();
  }

  // The type of the items is of no use here.
  _init() {}

  get_n_items() {
    return this.#items.length;
  }

  /** @param {number} index */
  get_item(index) {
    return this.#items[index] ?? null;
  }

  /** @param {unknown} item */
  append(item) {
    this.#items.push(item);
  }

  /** @param {number} index @param {unknown} item */
  insert(index, item) {
    this.#items.splice(index, 0, item);
  }

  /** @param {number} index */
  remove(index) {
    this.#items.splice(index, 1);
  }

  remove_all() {
    this.#items = [];
  }

  [Symbol.iterator]() {
    return this.#items.values();
  }
}

class File {
  #uri;

  /** @param {string} uri */
  constructor(uri) {
    this.#uri = new Uri(uri);
  }

  /** @param {string} uri */
  static new_for_uri(uri) {
    return new File(uri);
  }

  /** @param {string} path */
  static new_for_path(path) {
    return new File(filename_to_uri(path.startsWith("/") ? path : `${host.getenv("PWD") ?? ""}/${path}`));
  }

  get_uri() {
    return this.#uri.to_string();
  }

  get_path() {
    return this.#uri.get_scheme() === "file" ? filename_from_uri(this.get_uri())[0] : null;
  }

  get_basename() {
    return Uri.unescape_string(this.#uri.get_path().split("/").findLast(Boolean) ?? "/");
  }

  get_parent() {
    return /[^/]/.test(this.#uri.get_path()) ? this.resolve_relative_path("..") : null;
  }

  /** @param {string} name */
  get_child(name) {
    return this.resolve_relative_path(name);
  }

  /** @param {string} path */
  resolve_relative_path(path) {
    const found = Uri.resolve_relative(this.get_uri().replace(/\/?(?:[?#].*)?$/s, "/"), Uri.escape_string(path, "/!$&'()*+,=@", false), 1);
    return new File(/[^/]/.test(new Uri(found).get_path()) ? found.replace(/\/+$/, "") : found);
  }

  query_exists() {
    const path = this.get_path();
    try {
      return path === null ? this.load_contents()[0] : host.exists(path);
    } catch {
      return false;
    }
  }

  /** @param {Cancellable | null} [cancellable] */
  load_bytes(cancellable) {
    const [, data, etag] = this.load_contents(cancellable);
    return [new Bytes(data), etag];
  }

  /** @param {Cancellable | null} [cancellable] @returns {[boolean, Uint8Array, string | null]} */
  load_contents(cancellable) {
    cancellable?.set_error_if_cancelled();
    const path = this.get_path();
    let reply;
    try {
      if (path !== null) {
        return [true, host.readFile(path), null];
      }
      reply = host.getBlocking(this.get_uri());
    } catch (error) {
      const { name, message } = /** @type {Error} */ (error);
      const code = name === "AbortError" ? IOErrorEnum.CANCELLED : path !== null && !host.exists(path) ? IOErrorEnum.NOT_FOUND : IOErrorEnum.FAILED;
      throw new IOErrorEnum({ code, message: message.replace(/^\w+: /, "") });
    }
    if (!reply.ok) {
      const code = [404, 410].includes(reply.status) ? IOErrorEnum.NOT_FOUND : IOErrorEnum.FAILED;
      throw new IOErrorEnum({ code, message: `HTTP ${reply.status} ${reply.reason} from ${reply.url}` });
    }
    return [true, reply.body, reply.headers.etag ?? null];
  }
}

module.exports = { Cancellable: provided(Cancellable), File: provided(File), IOErrorEnum, ListStore: provided(ListStore), io_error_quark };
