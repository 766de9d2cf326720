// Splits and joins URLs by the rules of the WHATWG URL Standard.
"use strict";
const host = require("./host");
const percent = require("./percent");

/**
 * @typedef {object} Parts
 * @property {string} scheme
 * @property {string} username
 * @property {string} password
 * @property {string | null} host
 * @property {string} port
 * @property {string} path
 * @property {boolean} opaque Whether the path is plain text, as in `magnet:` and `data:`.
 * @property {string | null} query
 * @property {string | null} fragment
 */

/** The schemes that the standard calls special, with their default ports. */
const SPECIAL = new Map([["http", "80"], ["https", "443"], ["ws", "80"], ["wss", "443"], ["ftp", "21"], ["file", ""]]);

const UNSAFE = {
  opaque: /[^ -~]+/g,
  fragment: /(?:[^!-~]|["<>`])+/g,
  query: /(?:[^!-~]|["#<>])+/g,
  specialQuery: /(?:[^!-~]|["#<>'])+/g,
  path: /(?:[^!-~]|["#<>?`{}])+/g,
  userinfo: /(?:[^!-~]|["#<>?`{}/:;=@[\\\]^|])+/g,
};

/** @param {string} text The four numbers of an address, or fewer, in decimal, octal or hexadecimal. */
function ipv4(text) {
  const numbers = text.replace(/\.$/, "").split(".").map((part) =>
    /^0x[0-9a-f]*$/.test(part) ? parseInt(part.slice(2) || "0", 16) : /^0[0-7]*$/.test(part) ? parseInt(part, 8) : /^[1-9]\d*$/.test(part) ? Number(part) : NaN);
  const last = numbers.pop() ?? NaN;
  if (numbers.length > 3 || !numbers.every((number) => number < 256) || !(last < 256 ** (4 - numbers.length))) {
    return null;
  }
  const address = numbers.reduce((sum, number, index) => sum + number * 256 ** (3 - index), last);
  return [24, 16, 8, 0].map((shift) => (address >>> shift) & 255).join(".");
}

/** @param {string} text What is between the brackets. */
function ipv6(text) {
  const halves = text.replace(/(\d+)\.(\d+)\.(\d+)\.(\d+)$/, (_, a, b, c, d) => `${(a * 256 + +b).toString(16)}:${(c * 256 + +d).toString(16)}`)
    .split("::").map((half) => (half ? half.split(":") : []));
  const missing = 8 - halves.flat().length;
  if (halves.length > 2 || (halves.length === 2 ? missing < 1 : missing !== 0) || !halves.flat().every((group) => /^[0-9a-f]{1,4}$/i.test(group))) {
    return null;
  }
  const full = [...halves[0], ...Array(missing).fill("0"), ...halves[1] ?? []].map((group) => parseInt(group, 16).toString(16)).join(":");
  const zeros = (full.match(/\b0(?::0)+\b/g) ?? []).reduce((longest, run) => (run.length > longest.length ? run : longest), "");
  return `[${zeros ? full.replace(new RegExp(`(?:^|:)${zeros}(?::|$)`), "::") : full}]`;
}

/** @param {string} text @param {boolean} special @returns {string | null} Null when it is not valid. */
function parseHost(text, special) {
  if (text.startsWith("[")) {
    return text.endsWith("]") ? ipv6(text.slice(1, -1)) : null;
  }
  if (!special) {
    return /[\0 #/:<>?@[\\\]^|]/.test(text) ? null : percent.encode(text, UNSAFE.opaque);
  }
  let domain = percent.decode(text).toLowerCase();
  try {
    domain = /[^\0-\x7f]/.test(domain) ? host.toAscii(domain) : domain;
  } catch {
    return null;
  }
  return /^$|[^!-~]|[#%/:<>?@[\\\]^|]/.test(domain) ? null : /(?:^|\.)(?:\d+|0x[0-9a-f]*)\.?$/.test(domain) ? ipv4(domain) : domain;
}

/** @param {string} text @param {string} scheme @returns {string | null} Null when it is not valid. */
function parsePort(text, scheme) {
  const port = text && String(Number(text));
  return !/^\d*$/.test(text) || Number(port) > 65535 ? null : port === SPECIAL.get(scheme) ? "" : port;
}

/** @param {string} text Empty, or starting with a slash. @param {boolean} special */
function parsePath(text, special) {
  /** @type {string[]} */
  const kept = [];
  const segments = (special ? text.replaceAll("\\", "/") || "/" : text).split("/").slice(1);
  segments.forEach((segment, index) => {
    const dots = segment.replace(/%2e/gi, ".");
    if (dots === "..") {
      kept.pop();
    }
    if (dots !== "." && dots !== "..") {
      kept.push(percent.encode(segment, UNSAFE.path));
    } else if (index === segments.length - 1) {
      kept.push("");
    }
  });
  return kept.map((segment) => `/${segment}`).join("");
}

/** @param {string} text @param {string} scheme */
const parseQuery = (text, scheme) => percent.encode(text, SPECIAL.has(scheme) ? UNSAFE.specialQuery : UNSAFE.query);

/** @param {string} text @param {string} scheme @param {boolean} lenient */
function parseAuthority(text, scheme, lenient) {
  const [, user = "", name, digits = ""] = /^(?:(.*)@)?(\[.*\]|[^:]*)(?::(.*))?$/s.exec(text) ?? [];
  const [username, ...password] = user.split(":");
  const isLocal = scheme === "file" && /^(localhost)?$/i.test(text);
  const parsed = isLocal ? "" : name === "" && text !== "" ? null : parseHost(name, SPECIAL.has(scheme));
  const port = parsePort(digits, scheme);
  if (parsed === null || port === null || (scheme === "file" && name !== text)) {
    return lenient ? { username: "", password: "", host: text, port: "" } : null;
  }
  return { username: percent.encode(username, UNSAFE.userinfo), password: percent.encode(password.join(":"), UNSAFE.userinfo), host: parsed, port };
}

/**
 * @param {string} input
 * @param {Parts | null} base
 * @param {boolean} [lenient] Whether an authority that is not valid is taken whole for the host.
 * @returns {Parts | null} Null when it is not valid.
 */
function parse(input, base, lenient = false) {
  const cleaned = input.replace(/^[\0- ]+|[\0- ]+$|[\t\n\r]/g, "");
  const [, named, rest, query, fragment] = /^(?:([a-z][a-z0-9+.-]*):)?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is.exec(cleaned) ?? [];
  const scheme = named?.toLowerCase() ?? base?.scheme;
  if (scheme === undefined || (!named && base?.opaque && (rest || query !== undefined || fragment === undefined))) {
    return null;
  }

  const special = SPECIAL.has(scheme);
  const from = !named || (special && scheme === base?.scheme) ? base : null;
  const text = special ? rest.replaceAll("\\", "/") : rest;
  const tail = {
    scheme,
    query: query === undefined ? null : parseQuery(query, scheme),
    fragment: fragment === undefined ? null : percent.encode(fragment, UNSAFE.fragment),
  };
  if (text.startsWith("//") || (special && scheme !== "file" && !from)) {
    const [, authority, path] = /^([^/]*)(.*)$/s.exec(text.replace(special && scheme !== "file" ? /^\/*/ : /^\/\//, "")) ?? [];
    const server = parseAuthority(authority, scheme, lenient);
    return server && { ...server, ...tail, path: parsePath(path, special), opaque: false };
  }
  if (from) {
    const folder = text.startsWith("/") ? "" : from.path.slice(0, from.path.lastIndexOf("/") + 1) || "/";
    return text ? { ...from, ...tail, path: parsePath(folder + text, special) } : { ...from, ...tail, query: tail.query ?? from.query };
  }
  const opaque = !special && !text.startsWith("/");
  const path = opaque ? percent.encode(text, UNSAFE.opaque) : parsePath(text.replace(/^\/?/, "/"), special);
  return { username: "", password: "", host: special ? "" : null, port: "", ...tail, path, opaque };
}

/** @param {Parts} url */
function format(url) {
  const user = url.username || url.password ? `${url.username}${url.password && `:${url.password}`}@` : "";
  const authority = url.host !== null ? `//${user}${url.host}${url.port && `:${url.port}`}` : url.path.startsWith("//") ? "/." : "";
  return `${url.scheme}:${authority}${url.path}${url.query === null ? "" : `?${url.query}`}${url.fragment === null ? "" : `#${url.fragment}`}`;
}

module.exports = { SPECIAL, UNSAFE, format, parse, parseHost, parsePath, parsePort, parseQuery };
