"use strict";
const host = require("./host");

/**
 * @param {string} text
 * @param {RegExp} unsafe Matches, globally, each run of characters to escape.
 */
function encode(text, unsafe) {
  return text.replace(unsafe, (run) => Array.from(host.encode(run), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join(""));
}

/**
 * Unlike decodeURIComponent it never fails: a stray % stays, and bytes that are not UTF-8 are replaced.
 * @param {string} text
 */
function decode(text) {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (run) =>
    host.decoder("utf-8", false)(Uint8Array.from(run.slice(1).split("%"), (hex) => parseInt(hex, 16)), true) ?? "");
}

module.exports = { encode, decode };
