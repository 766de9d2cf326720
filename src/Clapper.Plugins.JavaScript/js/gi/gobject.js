// GObject: classes with properties and signals.
"use strict";
const { camel, provided, strict, survive } = require("./base");

/**
 * @typedef {object} Spec
 * @property {string} name With dashes.
 * @property {string} type As the host knows it.
 * @property {string | null} [nick]
 * @property {string | null} [blurb]
 * @property {number} flags
 * @property {number} [minimum]
 * @property {number} [maximum]
 * @property {unknown} [default_value]
 */

/** @typedef {{ name: string, interfaces: unknown[], properties: Map<string, Spec> }} GType */

const ParamFlags = { READABLE: 1, WRITABLE: 2, READWRITE: 3, CONSTRUCT: 4, CONSTRUCT_ONLY: 8, EXPLICIT_NOTIFY: 1 << 30 };

/** @param {string} name */
const dashed = (name) => name.replace(/_|(?<=[a-z\d])(?=[A-Z])/g, "-").toLowerCase();

/** @param {string} type @returns {(name: string, nick: string | null, blurb: string | null, flags: number, ...rest: any[]) => Spec} */
const specMaker = (type) => (name, nick, blurb, flags, ...rest) =>
  ({ name: dashed(name), type, nick, blurb, flags, default_value: rest.at(-1), ...rest.length === 3 && { minimum: rest[0], maximum: rest[1] } });

let lastHandler = 0;

class GObject {
  /** @type {GType} */
  static $gtype = { name: "GObject", interfaces: [], properties: new Map() };

  /** @type {Map<number, { signal: string, handler: Function }>} */
  #handlers = new Map();

  /** @param {any[]} parameters */
  constructor(...parameters) {
    this._init(...parameters);
  }

  /** @param {Record<string, unknown>} [properties] */
  _init(properties) {
    Object.entries(properties ?? {}).forEach(([name, value]) => this.set_property(name, value));
  }

  /** @param {string} name */
  get_property(name) {
    return Reflect.get(this, this.#find(name).name);
  }

  /** @param {string} name @param {unknown} value */
  set_property(name, value) {
    Reflect.set(this, this.#find(name).name, value instanceof Value ? value.get_value() : value);
  }

  /** @param {string} signal @param {Function} handler */
  connect(signal, handler) {
    this.#handlers.set(++lastHandler, { signal: signal.replaceAll("_", "-"), handler });
    return lastHandler;
  }

  /** @param {number} id */
  disconnect(id) {
    this.#handlers.delete(id);
  }

  /** @param {string} name @param {unknown[]} rest */
  emit(name, ...rest) {
    const full = name.replaceAll("_", "-");
    for (const { signal, handler } of [...this.#handlers.values()]) {
      if (signal === full || signal === full.split("::")[0]) {
        survive(() => handler(this, ...rest));
      }
    }
  }

  /** @param {string} name */
  notify(name) {
    const spec = this.#find(name);
    this.emit(`notify::${spec.name}`, spec);
  }

  /** @param {string} name */
  #find(name) {
    const { $gtype } = /** @type {typeof GObject} */ (this.constructor);
    const spec = $gtype.properties.get(dashed(name));
    if (!spec) {
      throw new TypeError(`${$gtype.name} has no property '${name}'`);
    }
    return spec;
  }
}

/** Makes a property reachable under its three spellings, through the class's own accessors if it has any. @param {object} prototype @param {Spec} spec */
function install(prototype, spec) {
  const spellings = [spec.name, spec.name.replaceAll("-", "_"), camel(spec.name)];
  const values = new WeakMap();
  const accessors = spellings.map((name) => Object.getOwnPropertyDescriptor(prototype, name)).find(Boolean) ?? {
    configurable: true,
    get() {
      return values.has(this) ? values.get(this) : spec.default_value;
    },

    /** @this {any} @param {unknown} value */
    set(value) {
      const changed = this[spec.name] !== value;
      values.set(this, value);
      if (changed) {
        this.notify(spec.name);
      }
    },
  };
  spellings.forEach((name) => Object.defineProperty(prototype, name, accessors));
}

/** @param {any[]} given The class, after what describes it, if anything does. */
function registerClass(...given) {
  const cls = given.at(-1);
  const { GTypeName = cls.name, Implements = [], Properties = {} } = given.length > 1 ? given[0] : {};
  if (!(cls.prototype instanceof GObject)) {
    throw new TypeError("GObject.registerClass: the class must extend GObject.Object or Gst.Object");
  }

  /** @type {Spec[]} */
  const specs = Object.values(Properties);
  const { interfaces, properties } = cls.$gtype;
  cls.$gtype = { name: GTypeName, interfaces: [...interfaces, ...Implements], properties: new Map([...properties, ...specs.map((spec) => [spec.name, spec])]) };
  specs.forEach((spec) => install(cls.prototype, spec));
  for (const [name, method] of Implements.flatMap((/** @type {any} */ implemented) => Object.entries(implemented.methods))) {
    cls.prototype[name] ??= method;
  }
  return cls;
}

class Value {
  /** @type {unknown} */
  #value;

  /** @param {string} [type] @param {unknown} [value] */
  constructor(type, value) {
    this.g_type = type;
    this.#value = value;
  }

  /** @param {string} type */
  init(type) {
    this.g_type = type;
    return this;
  }

  get_value() {
    return this.#value;
  }

  /** @param {unknown} value */
  set_value(value) {
    this.#value = typeof value === "bigint" ? Number(value) : value;
  }
}

const TYPES = { boolean: "bool", int: "int", uint: "uint", int64: "int", uint64: "uint", double: "double", float: "double", string: "string" };
for (const name of Object.keys(TYPES)) {
  Object.assign(Value.prototype, { [`get_${name}`]: Value.prototype.get_value, [`set_${name}`]: Value.prototype.set_value });
}

module.exports = {
  Object: GObject,
  ParamFlags,
  ParamSpec: strict("ParamSpec", Object.fromEntries(Object.entries(TYPES).map(([name, type]) => [name, specMaker(type)]))),
  SignalFlags: { RUN_FIRST: 1, RUN_LAST: 2, DETAILED: 16, ACTION: 32 },
  Value: provided(Value),
  registerClass,
  ...Object.fromEntries(Object.keys(TYPES).map((name) => [`TYPE_${name.toUpperCase()}`, name])),
};
