// What every namespace is built from: enums, and the error for a name that is not here.
"use strict";
const host = require("../host");

/** @param {string} name */
const lacking = (name) => `${name} is not provided by the gi:// modules of Clapper.Plugins`;

/**
 * @template {object} T
 * @param {string} name
 * @param {T} members
 * @param {RegExp} [refused] The names that are an error when they are absent. The language itself probes for others.
 * @returns {T}
 */
function strict(name, members, refused = /^(?!then$|toJSON$)/) {
  return new Proxy(members, {
    get(target, key, receiver) {
      if (typeof key === "string" && !(key in target) && refused.test(key)) {
        throw new TypeError(lacking(`${name}.${key}`));
      }
      return Reflect.get(target, key, receiver);
    },
  });
}

/**
 * Marks a class of which we have only the methods that enhancers are known to use.
 * @template {Function} T
 * @param {T} cls
 */
function provided(cls) {
  const method = /^(?!_)[a-z]+_/;
  Object.setPrototypeOf(cls.prototype, strict(cls.name, Object.create(Object.getPrototypeOf(cls.prototype)), method));
  Object.setPrototypeOf(cls, strict(cls.name, Object.getPrototypeOf(cls), method));
  return cls;
}

/**
 * As under GJS, an exception in a callback is shown, and the enhancer goes on.
 * @param {() => unknown} callback
 */
function survive(callback) {
  try {
    return callback();
  } catch (error) {
    const places = [...String(/** @type {Error} */ (error)?.stack).matchAll(/[( ](\/.*:\d+):\d+/g)].slice(0, 6).map((match) => match[1]);
    host.context().reportError(`${error}${places.length > 0 ? ` (at ${places.join(", from ")})` : ""}`);
    return null;
  }
}

/** @param {string} name With dashes or underscores. */
const camel = (name) => name.replace(/[-_](.)/g, (_, letter) => letter.toUpperCase());

module.exports = { camel, lacking, provided, strict, survive };
