// GLib's URIs, and the error that they throw.
"use strict";
const percent = require("../percent");
const { provided } = require("./base");

const UriFlags = { NONE: 0, PARSE_RELAXED: 1, HAS_PASSWORD: 2, ENCODED: 8, NON_DNS: 16, ENCODED_QUERY: 32, ENCODED_PATH: 64, ENCODED_FRAGMENT: 128 };
const UriParamsFlags = { NONE: 0, CASE_INSENSITIVE: 1, WWW_FORM: 2, PARSE_RELAXED: 4 };
const STRAY_PERCENT = /%(?![0-9a-f]{2})/gi;

class GError extends Error {
  /** @param {string} domain @param {number} code @param {string} message */
  constructor(domain, code, message) {
    super(message);
    this.name = "GLib.Error";
    this.domain = domain;
    this.code = code;
  }

  /** @param {string} domain @param {number} code @param {string} message */
  static new_literal(domain, code, message) {
    return new GError(domain, code, message);
  }

  /** @param {any} domain A quark, or an enum of errors. @param {number} code */
  matches(domain, code) {
    return this.domain === (domain?.quark?.() ?? domain) && this.code === code;
  }
}

/** The five parts of RFC 3986, each undefined when it is absent. @param {string} text */
function split(text) {
  const [, scheme, authority, path, query, fragment] = /^(?:([a-z][a-z0-9+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is.exec(text) ?? [];
  return { scheme: scheme?.toLowerCase(), authority, path, query, fragment };
}

/** @param {ReturnType<typeof split>} base @param {ReturnType<typeof split>} reference */
function join(base, reference) {
  const inherits = reference.scheme === undefined && reference.authority === undefined;
  const folder = base.path.slice(0, base.path.lastIndexOf("/") + 1) || (base.authority === undefined ? "" : "/");
  let path = !inherits || reference.path.startsWith("/") ? reference.path : reference.path ? folder + reference.path : base.path;
  if (path.startsWith("/")) {
    const segments = path.slice(1).replace(/(^|\/)\.\.?$/, "$&/").split("/");
    path = `/${segments.reduce((kept, part) => (part === ".." ? kept.slice(0, -1) : part === "." ? kept : [...kept, part]), /** @type {string[]} */ ([])).join("/")}`;
  }
  const query = inherits && !reference.path ? reference.query ?? base.query : reference.query;
  const parts = [["//", inherits ? base.authority : reference.authority], ["", path], ["?", query], ["#", reference.fragment]];
  return `${reference.scheme ?? base.scheme}:${parts.filter(([, part]) => part !== undefined).flat().join("")}`;
}

class Uri {
  #text;
  #flags;
  #parts;
  #server;

  /** @param {string} text */
  constructor(text, flags = UriFlags.ENCODED) {
    this.#text = text;
    this.#flags = flags;
    this.#parts = split(text);
    this.#server = /^(?:(.*)@)?(.*?)(?::(\d*))?$/s.exec(this.#parts.authority ?? "") ?? [];
  }

  /** @param {string} text @param {number} flags */
  static parse(text, flags) {
    return new Uri(Uri.resolve_relative(null, text, flags), flags);
  }

  /** @param {string | null} base @param {string} reference @param {number} flags */
  static resolve_relative(base, reference, flags) {
    if (!(flags & UriFlags.PARSE_RELAXED) && reference.match(STRAY_PERCENT)) {
      throw new GError("g-uri-quark", 0, `'${reference}' has a % that starts no escape`);
    }
    if (!split(reference).scheme && !split(base ?? "").scheme) {
      throw new GError("g-uri-quark", 0, `'${reference}' is not an absolute URI`);
    }
    return join(split(base ?? ""), split(Uri.escape_string(reference.replace(STRAY_PERCENT, "%25"), "%:/?#[]@!$&'()*+,;=", false)));
  }

  /** @param {string} text @param {number} flags */
  static is_valid(text, flags) {
    return Boolean(Uri.parse(text, flags));
  }

  /** @param {string} text @param {number} length @param {string} separators @param {number} flags */
  static parse_params(text, length, separators, flags) {
    const pairs = [...separators].reduce((parts, separator) => parts.flatMap((part) => part.split(separator)), [length < 0 ? text : text.slice(0, length)]);
    return Object.fromEntries(pairs.filter(Boolean).map((pair) => {
      const parts = /^([^=]*)=(.*)$/s.exec(flags & UriParamsFlags.WWW_FORM ? pair.replaceAll("+", " ") : pair);
      if (!parts) {
        throw new GError("g-uri-quark", 0, `a parameter of '${text}' has no '='`);
      }
      return parts.slice(1).map(percent.decode);
    }));
  }

  /** @param {string} text @param {string | null} allowed @param {boolean} allowUtf8 */
  static escape_string(text, allowed, allowUtf8) {
    return text.replace(/[^\w.~-]/gu, (one) => (allowed?.includes(one) || (allowUtf8 && one > "\x7f") ? one : percent.encode(one, /.+/gs)));
  }

  /** @param {string} text @param {string | null} [illegal] */
  static unescape_string(text, illegal) {
    const escaped = text.match(/%[0-9a-f]{2}/gi) ?? [];
    return text.match(STRAY_PERCENT) || escaped.some((escape) => `\0${illegal ?? ""}`.includes(percent.decode(escape))) ? null : percent.decode(text);
  }

  /** @param {string} reference @param {number} flags */
  parse_relative(reference, flags) {
    return new Uri(Uri.resolve_relative(this.#text, reference, flags), flags);
  }

  to_string() {
    return this.#text;
  }

  get_scheme() {
    return this.#parts.scheme;
  }

  get_userinfo() {
    return this.#part(this.#server[1], 0);
  }

  get_host() {
    return this.#parts.authority === undefined ? null : this.#server[2].replace(/^\[|\]$/g, "");
  }

  get_port() {
    return this.#server[3] ? Number(this.#server[3]) : -1;
  }

  get_path() {
    return this.#part(this.#parts.path, UriFlags.ENCODED_PATH) ?? "";
  }

  get_query() {
    return this.#part(this.#parts.query, UriFlags.ENCODED_QUERY);
  }

  get_fragment() {
    return this.#part(this.#parts.fragment, UriFlags.ENCODED_FRAGMENT);
  }

  /** @param {string | undefined} text @param {number} flag */
  #part(text, flag) {
    return text === undefined ? null : this.#flags & (UriFlags.ENCODED | flag) ? text : percent.decode(text);
  }
}

/** @param {string} path @param {string | null} [hostname] */
function filename_to_uri(path, hostname) {
  if (!path.startsWith("/")) {
    throw new GError("g_convert_error", 5, `'${path}' is not an absolute path`);
  }
  return `file://${hostname ?? ""}${Uri.escape_string(path, "/!$&'()*+,=:@", false)}`;
}

/** @param {string} text @returns {[string, string | null]} */
function filename_from_uri(text) {
  const { scheme, authority, path } = split(text);
  const name = Uri.unescape_string(path, "/");
  if (scheme !== "file" || !name) {
    throw new GError("g_convert_error", 4, `'${text}' is not the URI of a file`);
  }
  return [name, authority || null];
}

module.exports = { Error: GError, Uri: provided(Uri), UriFlags, UriParamsFlags, filename_from_uri, filename_to_uri };
