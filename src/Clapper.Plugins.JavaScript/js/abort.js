"use strict";

class DOMException extends Error {
  constructor(message = "", name = "Error") {
    super(message);
    this.name = name;
  }
}

/** @typedef {(event: { type: string, target: AbortSignal }) => void} Listener */

/** @type {(signal: AbortSignal, reason?: unknown) => void} */
let abort;

/** @type {(isCancelled: () => boolean) => AbortSignal} The signal of an extraction or a parse. */
let fromHost;

class AbortSignal {
  /** @type {Listener | null} */
  onabort = null;

  /** @type {unknown} */
  #reason;

  /** @type {Set<Listener>} */
  #listeners = new Set();

  #isCancelled = () => false;

  static {
    abort = (signal, reason = new DOMException("This operation was aborted", "AbortError")) => {
      if (signal.#reason === undefined) {
        signal.#reason = reason;
        for (const listener of [signal.onabort, ...signal.#listeners]) {
          try {
            listener?.call(signal, { type: "abort", target: signal });
          } catch (error) {
            // It is reported as unhandled, and the other listeners still hear.
            Promise.reject(error);
          }
        }
        signal.#listeners.clear();
      }
    };
    fromHost = (isCancelled) => {
      const signal = new AbortSignal();
      signal.#isCancelled = isCancelled;
      return signal;
    };
  }

  /** @param {unknown} [reason] */
  static abort(reason) {
    const signal = new AbortSignal();
    abort(signal, reason);
    return signal;
  }

  /** @param {number} milliseconds */
  static timeout(milliseconds) {
    const signal = new AbortSignal();
    require("./timers").setTimeout(() => abort(signal, new DOMException("The operation timed out", "TimeoutError")), milliseconds);
    return signal;
  }

  /** @param {Iterable<AbortSignal>} signals */
  static any(signals) {
    const signal = new AbortSignal();
    for (const source of signals) {
      source.addEventListener("abort", () => abort(signal, source.reason));
      if (source.aborted) {
        abort(signal, source.reason);
      }
    }
    return signal;
  }

  get aborted() {
    return this.reason !== undefined;
  }

  get reason() {
    if (this.#isCancelled()) {
      abort(this);
    }
    return this.#reason;
  }

  throwIfAborted() {
    if (this.aborted) {
      throw this.#reason;
    }
  }

  /** @param {string} type @param {Listener} listener */
  addEventListener(type, listener) {
    if (type === "abort") {
      this.#listeners.add(listener);
    }
  }

  /** @param {string} type @param {Listener} listener */
  removeEventListener(type, listener) {
    if (type === "abort") {
      this.#listeners.delete(listener);
    }
  }
}

class AbortController {
  signal = new AbortSignal();

  /** @param {unknown} [reason] */
  abort(reason) {
    abort(this.signal, reason);
  }
}

module.exports = { AbortController, AbortSignal, DOMException, fromHost };
