"use strict";
const host = require("./host");
const { isBytes } = require("./text");

/** @typedef {string | ArrayBuffer | ArrayBufferView} Data */

const ALGORITHMS = ["MD5", "SHA1", "SHA256", "SHA384", "SHA512"];

// The limit that browsers have.
const MAX_RANDOM_BYTES = 65536;

/** @param {string} call @param {string} algorithm @param {Data} data @param {Data} [key] */
function digest(call, algorithm, data, key) {
  const name = String(algorithm).toUpperCase().replace("-", "");
  if (!ALGORITHMS.includes(name)) {
    throw new RangeError(`${call}: the algorithm must be one of ${ALGORITHMS.join(", ").toLowerCase()}, not '${algorithm}'`);
  }

  /** @param {unknown} value */
  const bytes = (value) => {
    if (typeof value !== "string" && !isBytes(value)) {
      throw new TypeError(`${call}: it takes text or bytes`);
    }
    return typeof value === "string" ? host.encode(value) : value;
  };
  return host.digest(name, bytes(data), call === "hmac" ? bytes(key) : null);
}

/** @param {string} algorithm @param {Data} data */
const hash = (algorithm, data) => digest("hash", algorithm, data).toHex();

/** @param {string} algorithm @param {Data} key @param {Data} data */
const hmac = (algorithm, key, data) => digest("hmac", algorithm, data, key).toHex();

const crypto = {
  subtle: {
    /** @param {string | { name: string }} algorithm @param {Data} data */
    async digest(algorithm, data) {
      return digest("crypto.subtle.digest", typeof algorithm === "object" ? algorithm.name : algorithm, data).buffer;
    },
  },

  /** @template {ArrayBufferView} T @param {T} array */
  getRandomValues(array) {
    if (!ArrayBuffer.isView(array) || array.byteLength > MAX_RANDOM_BYTES) {
      throw new TypeError(`crypto.getRandomValues: it takes a typed array of up to ${MAX_RANDOM_BYTES} bytes`);
    }
    new Uint8Array(array.buffer, array.byteOffset, array.byteLength).set(host.random(array.byteLength));
    return array;
  },

  randomUUID() {
    const bytes = host.random(16);
    bytes[6] = (bytes[6] & 0x0f) | 0x40;
    bytes[8] = (bytes[8] & 0x3f) | 0x80;
    return bytes.toHex().replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  },
};

module.exports = { crypto, hash, hmac };
