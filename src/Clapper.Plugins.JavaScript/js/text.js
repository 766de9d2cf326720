"use strict";
const host = require("./host");

/** @param {unknown} value @returns {value is ArrayBuffer | ArrayBufferView} */
const isBytes = (value) => value instanceof ArrayBuffer || ArrayBuffer.isView(value);

/** @param {string} message */
const invalidCharacter = (message) => new (require("./abort").DOMException)(message, "InvalidCharacterError");

class TextEncoder {
  get encoding() {
    return "utf-8";
  }

  encode(text = "") {
    return host.encode(String(text));
  }
}

class TextDecoder {
  #decode;
  #atStart = true;

  /** @param {string} [label] @param {{ fatal?: boolean, ignoreBOM?: boolean }} [options] */
  constructor(label = "utf-8", { fatal = false, ignoreBOM = false } = {}) {
    const name = host.encodingName(String(label));
    if (!name) {
      throw new RangeError(`TextDecoder: the encoding '${label}' is unknown`);
    }
    this.encoding = name === "utf-16" ? "utf-16le" : name.toLowerCase();
    this.fatal = Boolean(fatal);
    this.ignoreBOM = Boolean(ignoreBOM);
    this.#decode = host.decoder(name, this.fatal);
  }

  /** @param {ArrayBuffer | ArrayBufferView} [bytes] @param {{ stream?: boolean }} [options] */
  decode(bytes = new Uint8Array(), { stream = false } = {}) {
    if (!isBytes(bytes)) {
      throw new TypeError("TextDecoder.decode: the data must be bytes, such as a Uint8Array");
    }
    const text = this.#decode(bytes, !stream);
    if (text === null) {
      throw new TypeError(`TextDecoder.decode: the data is not valid ${this.encoding}`);
    }
    const hasMark = this.#atStart && !this.ignoreBOM && text.startsWith("\uFEFF");
    this.#atStart = !stream || (this.#atStart && text === "");
    return hasMark ? text.slice(1) : text;
  }
}

/** @param {string} text */
function btoa(text) {
  if (/[^\0-\xff]/.test(text)) {
    throw invalidCharacter("btoa: the text has a character beyond Latin-1; encode it with TextEncoder first");
  }
  return Uint8Array.from(String(text), (character) => character.charCodeAt(0)).toBase64();
}

/** @param {string} text */
function atob(text) {
  try {
    return Array.from(Uint8Array.fromBase64(String(text)), (byte) => String.fromCharCode(byte)).join("");
  } catch {
    throw invalidCharacter("atob: the text is not valid Base64");
  }
}

module.exports = { TextDecoder, TextEncoder, atob, btoa, isBytes };
