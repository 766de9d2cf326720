// GStreamer: tags and messages. There is no pipeline behind them.
"use strict";
const { TagImage } = require("../api");
const { provided } = require("./base");
const GObject = require("./gobject");

const SECOND = 1e9;
const TagScope = { STREAM: 0, GLOBAL: 1 };
const TagMergeMode = { UNDEFINED: 0, REPLACE_ALL: 1, REPLACE: 2, APPEND: 3, PREPEND: 4, KEEP: 5, KEEP_ALL: 6 };

const TAGS = `title artist album album-artist genre comment description composer lyrics keywords copyright container-format audio-codec
  video-codec language-code track-number track-count user-rating bitrate duration beats-per-minute image preview-image date`.split(/\s+/);

// Enhancers ask the registry which kinds of harvest the player understands.
const FEATURES = ["clapperharvesturidemux", "clapperextractablesrc", "clapperplaylistdemux"];

/** @type {[RegExp, string][]} */
const SIGNATURES = [
  [/^\xff\xd8/, "image/jpeg"], [/^\x89PNG/, "image/png"], [/^GIF8/, "image/gif"], [/^RIFF/, "image/webp"], [/^[a-z][a-z0-9+.-]*:\/\//i, "text/uri-list"],
];

/** @param {unknown} value @returns {any} */
const unboxed = (value) => (value instanceof GObject.Value ? value.get_value() : value);

/** @param {string} tag @param {unknown} value */
const toNativeTag = (tag, value) => (tag === "duration" ? unboxed(value) / SECOND : unboxed(value));

class GstObject extends GObject.Object {
  get_name() {
    return this.constructor.name;
  }
}

/** @param {string} name */
const namedObject = (name) => Object.assign(new GstObject(), { get_name: () => name });

class TagList {
  #scope = TagScope.STREAM;

  /** @type {Map<string, unknown[]>} */
  #values = new Map();

  static new_empty() {
    return new TagList();
  }

  /** @param {Record<string, any[]>} tags */
  static fromNative(tags) {
    const list = new TagList();
    list.#scope = TagScope.GLOBAL;
    list.#values = new Map(Object.entries(tags).map(([tag, values]) => [tag, tag === "duration" ? values.map((seconds) => Math.round(seconds * SECOND)) : values]));
    return list;
  }

  toNative() {
    return Object.fromEntries([...this.#values].map(([tag, values]) => [tag, values.map((value) => toNativeTag(tag, value))]));
  }

  get_scope() {
    return this.#scope;
  }

  /** @param {number} scope */
  set_scope(scope) {
    this.#scope = scope;
  }

  /** @param {number} mode @param {string} tag @param {unknown} value */
  add_value(mode, tag, value) {
    const held = this.#values.get(tag) ?? [];
    if (mode !== TagMergeMode.KEEP_ALL && (mode !== TagMergeMode.KEEP || held.length === 0)) {
      this.#values.set(tag, [...mode === TagMergeMode.APPEND ? held : [], unboxed(value), ...mode === TagMergeMode.PREPEND ? held : []]);
    }
  }

  /** @param {string} tag */
  get_tag_size(tag) {
    return this.#values.get(tag)?.length ?? 0;
  }

  /** @param {string} tag @param {number} index */
  get_string_index(tag, index) {
    return [index < this.get_tag_size(tag), this.#values.get(tag)?.[index] ?? null];
  }

  /** @param {string} tag */
  get_string(tag) {
    return [this.#values.has(tag), this.#values.get(tag)?.join(", ") ?? null];
  }

  /** @param {string} tag */
  get_uint(tag) {
    return [this.#values.has(tag), this.#values.get(tag)?.[0] ?? 0];
  }

  /** @param {string} tag */
  get_sample(tag) {
    return this.get_string_index(tag, 0);
  }

  n_tags() {
    return this.#values.size;
  }

  /** @param {number} index */
  nth_tag_name(index) {
    return [...this.#values.keys()][index];
  }

  is_empty() {
    return this.#values.size === 0;
  }

  to_string() {
    return `${["taglist", ...[...this.#values].map(([tag, values]) => `${tag}=${values.join(", ")}`)].join(", ")};`;
  }
}

Object.assign(TagList.prototype, { get_uint64: TagList.prototype.get_uint, get_double: TagList.prototype.get_uint });

class Structure {
  /** @param {string} name @param {Record<string, unknown>} [fields] */
  constructor(name, fields = {}) {
    this.name = name;
    this.fields = fields;
  }

  /** @param {string} name */
  static new_empty(name) {
    return new Structure(name);
  }

  get_name() {
    return this.name;
  }

  /** @param {string} name */
  get_value(name) {
    return this.fields[name] ?? null;
  }

  /** @param {string} name @param {unknown} value */
  set_value(name, value) {
    this.fields[name] = unboxed(value);
  }
}

class Message {
  #structure;

  /** @param {unknown} src @param {Structure} structure */
  constructor(src, structure) {
    this.src = src;
    this.#structure = structure;
  }

  /** @param {unknown} src @param {Structure} structure */
  static new_application(src, structure) {
    return new Message(src, structure);
  }

  get_structure() {
    return this.#structure;
  }
}

const Gst = {
  SECOND,
  MSECOND: 1e6,
  USECOND: 1e3,
  CLOCK_TIME_NONE: 2 ** 64,
  DebugLevel: { NONE: 0, ERROR: 1, WARNING: 2, FIXME: 3, INFO: 4, DEBUG: 5, LOG: 6, TRACE: 7 },
  TagScope,
  TagMergeMode,
  TocEntryType: { TITLE: 1, TRACK: 2, CHAPTER: 3 },
  Object: GstObject,
  TagList: provided(TagList),
  Structure: provided(Structure),
  Message: provided(Message),
  Registry: { get: () => ({ lookup_feature: (/** @type {string} */ name) => (FEATURES.includes(name) ? namedObject(name) : null) }) },
  init() {},
  uri_is_valid: (/** @type {string} */ text) => /^[a-z][a-z0-9+.-]+:/i.test(text),
  filename_to_uri: (/** @type {string} */ path) => require("./gio").File.new_for_path(path).get_uri(),
  TAG_ALBUM_VOLUME_NUMBER: "album-disc-number",
  TAG_DATE_TIME: "datetime",
  ...Object.fromEntries(TAGS.map((tag) => [`TAG_${tag.toUpperCase().replaceAll("-", "_")}`, tag])),
};

const GstTag = {
  TagImageType: { NONE: -1, UNDEFINED: 0, FRONT_COVER: 1 },

  /** Gives null for data that is neither a picture nor the text of a URL. @param {Uint8Array} data */
  tag_image_data_to_image_sample(data) {
    const start = String.fromCharCode(...data.slice(0, 64));
    const [, type] = SIGNATURES.find(([signature]) => signature.test(start)) ?? [];
    return type ? new TagImage(type, data) : null;
  },
};

module.exports = { Gst, GstTag, namedObject, toNativeTag };
