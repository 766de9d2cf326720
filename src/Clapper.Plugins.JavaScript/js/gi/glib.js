// GLib: bytes, dates, timers and the user's folders.
"use strict";
const host = require("../host");
const { provided, survive } = require("./base");

class Bytes {
  #data;

  /** @param {Iterable<number> | string | null} [data] */
  constructor(data) {
    this.#data = typeof data === "string" ? host.encode(data) : data instanceof Uint8Array ? data : Uint8Array.from(data ?? []);
  }

  /** @param {Iterable<number> | string | null} data */
  static new(data) {
    return new Bytes(data);
  }

  get_data() {
    return this.#data;
  }

  toArray() {
    return this.#data;
  }

  get_size() {
    return this.#data.length;
  }
}

class DateTime {
  #seconds;

  /** @param {number} seconds */
  constructor(seconds) {
    this.#seconds = seconds;
  }

  static new_now_utc() {
    return new DateTime(Date.now() / 1000);
  }

  /** @param {number} seconds */
  static new_from_unix_utc(seconds) {
    return new DateTime(seconds);
  }

  /** @param {number} seconds */
  add_seconds(seconds) {
    return new DateTime(this.#seconds + seconds);
  }

  to_unix() {
    return Math.floor(this.#seconds);
  }
}

/** @type {Map<number, Source>} */
const attached = new Map();
let lastId = 0;

/** An enhancer has one thread, so every context is the same one. */
class MainContext {
  static get_thread_default() {
    return new MainContext();
  }

  static default() {
    return new MainContext();
  }
}

class Source {
  #id = ++lastId;
  #milliseconds;

  /** @type {() => unknown} */
  #callback = () => false;

  /** @type {import("clapper").EnhancerHandle | undefined} */
  #handle;

  /** @param {number} milliseconds */
  constructor(milliseconds) {
    this.#milliseconds = milliseconds;
  }

  /** @param {number} id */
  static remove(id) {
    const source = attached.get(id);
    source?.destroy();
    return source !== undefined;
  }

  /** @param {() => unknown} callback */
  set_callback(callback) {
    this.#callback = callback;
  }

  attach() {
    this.#handle = host.context().setInterval(this.#milliseconds / 1000, () => survive(this.#callback) || this.destroy());
    attached.set(this.#id, this);
    return this.#id;
  }

  destroy() {
    attached.delete(this.#id);
    this.#handle?.cancel();
  }
}

/** @param {number} milliseconds @param {() => unknown} callback */
function start(milliseconds, callback) {
  if (typeof callback !== "function") {
    throw new TypeError("GLib's timers take the priority first and a function last");
  }
  const source = new Source(milliseconds);
  source.set_callback(callback);
  return source.attach();
}

const home = () => host.getenv("HOME") ?? "/";
const cache = () => host.getenv("XDG_CACHE_HOME") || `${home()}/.cache`;

module.exports = {
  Bytes: provided(Bytes),
  DateTime: provided(DateTime),
  MainContext: provided(MainContext),
  Source: provided(Source),
  MAXINT: 2 ** 31 - 1,
  MAXINT32: 2 ** 31 - 1,
  MININT32: -(2 ** 31),
  MAXUINT: 2 ** 32 - 1,
  MAXUINT32: 2 ** 32 - 1,
  PRIORITY_HIGH: -100,
  PRIORITY_DEFAULT: 0,
  PRIORITY_DEFAULT_IDLE: 200,
  PRIORITY_LOW: 300,
  SOURCE_CONTINUE: true,
  SOURCE_REMOVE: false,

  // A quark is its own text here.
  quark_from_string: String,
  quark_to_string: String,
  timeout_source_new: (/** @type {number} */ milliseconds) => new Source(milliseconds),

  /** @type {(priority: number, milliseconds: number, callback: () => unknown) => number} */
  timeout_add: (_, milliseconds, callback) => start(milliseconds, callback),

  /** @type {(priority: number, seconds: number, callback: () => unknown) => number} */
  timeout_add_seconds: (_, seconds, callback) => start(seconds * 1000, callback),

  /** @type {(priority: number, callback: () => unknown) => number} */
  idle_add: (_, callback) => start(0, callback),
  source_remove: Source.remove,
  getenv: host.getenv,
  get_home_dir: home,
  get_user_cache_dir: cache,
  get_user_config_dir: () => host.getenv("XDG_CONFIG_HOME") || `${home()}/.config`,
  get_user_data_dir: () => host.getenv("XDG_DATA_HOME") || `${home()}/.local/share`,
  get_user_runtime_dir: () => host.getenv("XDG_RUNTIME_DIR") || cache(),
  get_monotonic_time: () => Math.floor(host.now() * 1000),
  get_real_time: () => Date.now() * 1000,
};
