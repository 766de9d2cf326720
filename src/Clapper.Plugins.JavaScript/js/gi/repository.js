"use strict";
const { lacking, strict } = require("./base");

/** @type {Record<string, [version: string, load: () => object]>} */
const NAMESPACES = {
  Clapper: ["0.0", () => require("./clapper")],
  GLib: ["2.0", () => ({ ...require("./glib"), ...require("./glib-uri") })],
  GObject: ["2.0", () => require("./gobject")],
  Gio: ["2.0", () => require("./gio")],
  Gst: ["1.0", () => require("./gst").Gst],
  GstTag: ["1.0", () => require("./gst").GstTag],
};

/** @type {Record<string, object>} */
const loaded = {};

/** @param {string} specifier What follows `gi://`. */
function load(specifier) {
  const [name, version] = specifier.split("?version=");
  if (!Object.hasOwn(NAMESPACES, name)) {
    throw new Error(`${lacking(`the namespace ${name}`)}; they have ${Object.keys(NAMESPACES).join(", ")}`);
  }
  const [ours, make] = NAMESPACES[name];
  if (version !== undefined && version !== ours) {
    throw new Error(`${lacking(`version ${version} of ${name}`)}; they have ${ours}`);
  }
  return loaded[name] ??= strict(name, make());
}

/** @type {Record<string, string>} */
const versions = {};

const gi = new Proxy({}, {
  get: (_, name) => (typeof name !== "string" ? undefined : name === "versions" ? versions : load(versions[name] ? `${name}?version=${versions[name]}` : name)),
});

module.exports = { load, imports: strict("imports", { gi }) };
