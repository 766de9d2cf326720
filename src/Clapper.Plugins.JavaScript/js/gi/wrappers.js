// Each class of the module "clapper" in upstream's style: getters and setters, GObject properties, and enums as numbers.
"use strict";
const api = require("../api");
const host = require("../host");
const { camel, provided } = require("./base");
const { ListStore } = require("./gio");
const { Bytes, DateTime, MAXUINT } = require("./glib");
const GObject = require("./gobject");
const { Gst, namedObject } = require("./gst");

const INVALID_POSITION = MAXUINT;
const NO_END = -1;

/** @type {Record<string, string>} */
const UPSTREAM_NAMES = { sub_uri: "suburi", file_path: "filepath", dir_path: "dirpath", custom1: "custom_1", custom2: "custom_2", custom3: "custom_3" };

/** @param {string} name */
const constantOf = (name) => (UPSTREAM_NAMES[name] ?? name).toUpperCase();

const described = host.api();

/** @type {Record<string, Record<string, number>>} */
const ENUMS = Object.fromEntries(described.enums.map(({ name, members }) =>
  [name, Object.fromEntries(Object.entries(members).map(([member, number]) => [constantOf(member), number]))]));

/** @type {WeakMap<object, Wrapper>} */
const wrappers = new WeakMap();

/** @type {Set<{ context: unknown, source: Wrapper, id: number }>} With the instance that made each, so that they go when it does. */
const connections = new Set();

class Wrapper extends Gst.Object {
  /** @param {any} native */
  _init(native) {
    /** @type {any} */
    this.native = native;
    wrappers.set(native, this);
  }

  /** @param {string} signal @param {Function} handler */
  connect(signal, handler) {
    const id = super.connect(signal, handler);
    connections.add({ context: host.context(), source: this, id });
    return id;
  }
}

/** @param {string} type @param {string | number} value */
const numberOf = (type, value) => (typeof value === "string" ? ENUMS[type][constantOf(value)] : value);

/** @param {any} value @returns {any} */
function toGi(value) {
  if (value instanceof api.Message) {
    const fields = Object.fromEntries(Object.entries(value.fields).map(([name, field]) => [name, toGi(field)]));
    return new Gst.Message(value.source && namedObject(value.source), new Gst.Structure(value.name, fields));
  }
  if (value instanceof Promise) {
    return value.then(toGi);
  }
  const cls = CLASSES[value?.[Symbol.toStringTag]];
  return cls ? wrappers.get(value) ?? new cls(value) : Array.isArray(value) ? value.map(toGi) : value;
}

/** @param {any} value @returns {any} */
function toNative(value) {
  if (value instanceof Gst.Message) {
    const { name, fields } = value.get_structure();
    return new api.Message(name, Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, toNative(field)])), host.context().moduleName);
  }
  return value instanceof Wrapper ? value.native
    : value instanceof ListStore || Array.isArray(value) ? [...value].map(toNative)
    : value instanceof Bytes ? value.get_data()
    : value instanceof DateTime ? value.to_unix()
    : value instanceof Error ? value.message
    : value;
}

/** @param {unknown} value */
const toIndex = (value) => (value === INVALID_POSITION ? -1 : value);

/** @param {string} name @param {string | undefined} enumType */
function accessors(name, enumType) {
  return {
    configurable: true,

    /** @this {Wrapper} */
    get() {
      const value = this.native[camel(name)];
      return enumType ? numberOf(enumType, value)
        : name === "current_index" && value < 0 ? INVALID_POSITION
        : name === "end" ? value ?? NO_END
        : name === "tags" ? Gst.TagList.fromNative(value)
        : toGi(value);
    },

    /** @this {Wrapper} @param {unknown} value */
    set(value) {
      this.native[camel(name)] = name === "current_index" ? toIndex(value) : toNative(value);
    },
  };
}

/** @param {(typeof described)["types"][number]} type */
function makeClass({ name, element_at: elementAt, properties, enums, methods }) {
  const cls = Object.defineProperty(class extends Wrapper {}, "name", { value: name });

  /** @type {any} */
  const prototype = cls.prototype;
  for (const method of methods) {
    const convert = /_(index|item|marker|stream)$/.test(method) ? toIndex : (/** @type {unknown} */ value) => value;
    prototype[method] = function (/** @type {unknown[]} */ ...given) {
      return toGi(this.native[camel(method)](...given.map(toNative).map(convert)));
    };
  }
  const Properties = Object.entries(properties).map(([native, writable]) => {
    const [property, access] = [UPSTREAM_NAMES[native] ?? native, accessors(native, enums[native])];
    Object.defineProperty(prototype, property, access);
    if (!methods.includes(`get_${property}`)) {
      Object.assign(prototype, { [`get_${property}`]: access.get }, writable && { [`set_${property}`]: access.set });
    }
    return { name: property.replaceAll("_", "-"), flags: writable ? 3 : 1 };
  });
  if (elementAt) {
    Object.assign(prototype, { get_n_items: prototype.get_count, get_item: prototype[elementAt] });
    prototype[Symbol.iterator] = function () {
      return toGi([...this.native]).values();
    };
  }
  return provided(GObject.registerClass({ Properties }, cls));
}

/** @type {Record<string, any>} An image stays as it is, and serves as a Gst.Sample. */
const CLASSES = Object.fromEntries(described.types.filter(({ name }) => name !== "TagImage").map((type) => [type.name, makeClass(type)]));

module.exports = { CLASSES, ENUMS, INVALID_POSITION, NO_END, Wrapper, callbacks: described.callbacks, connections, numberOf, toGi, toNative };
