// Makes a class of the native style that forwards to one in upstream's.
"use strict";
const host = require("../host");
const { camel, survive } = require("./base");
const Clapper = require("./clapper");
const { Cancellable, ListStore } = require("./gio");
const { Bytes } = require("./glib");
const { Error: GError, Uri, filename_from_uri } = require("./glib-uri");
const { ENUMS, callbacks, connections, numberOf, toGi, toNative } = require("./wrappers");

/** @type {Record<string, string>} */
const ENUM_ARGUMENTS = { state_changed: "PlayerState", queue_progression_changed: "QueueProgressionMode" };
const ITEM_PROPERTIES = { tags: 8, title: 1, duration: 2, "redirect-uri": 16, "cache-location": 32 };

/** @param {import("clapper").EnhancerContext} context */
function pluginInfo(context) {
  const folder = () => filename_from_uri(context.folderUri)[0].slice(0, -1);
  return {
    get_module_name: () => context.moduleName,
    get_module_dir: folder,
    get_data_dir: folder,
    get_name: () => context.getManifestValue("Name"),
    get_version: () => context.getManifestValue("Version"),
    get_external_data: (/** @type {string} */ key) => context.getManifestValue(key.replace(/^(?:X-)?/, "X-")),
  };
}

/** The signals of the player, its queue and its items follow from a Reactable's events. @param {string} callback @param {any[]} given */
function signal(callback, given) {
  const player = toGi(host.context().player);
  const queue = player.get_queue();
  const [, property] = /^(state|position|speed|volume|mute)_changed$/.exec(callback) ?? [];
  if (property) {
    player.notify(property);
  } else if (callback === "item_updated") {
    Object.entries(ITEM_PROPERTIES).filter(([, flag]) => given[1] & flag).forEach(([name]) => given[0].notify(name));
  } else if (callback === "queue_item_added" || callback === "queue_item_removed") {
    queue.emit("items-changed", given[1], Number(callback === "queue_item_removed"), Number(callback === "queue_item_added"));
    queue.notify("n-items");
  } else if (callback === "queue_cleared" || callback === "queue_progression_changed") {
    queue.notify(callback === "queue_cleared" ? "n-items" : "progression-mode");
  } else if (callback === "played_item_changed") {
    queue.notify("current-item");
  } else if (callback === "player_property_changed" && given[0].endsWith("_streams")) {
    ["n-streams", "current-stream", "current-index"].forEach((name) => player[given[0]].notify(name));
  } else if (callback === "player_property_changed") {
    (given[0] in player ? player : queue).notify(given[0]);
  } else if (callback === "download_complete" || callback === "missing_plugin") {
    player.emit(callback, given[0], given[1] ?? null);
  } else if (callback === "seek_done") {
    player.emit("seek-done");
  } else if (callback === "item_failed" || callback === "playback_warning") {
    player.emit(callback === "item_failed" ? "error" : "warning", new GError("gst-resource-error-quark", 1, given.at(-1)), null);
  }
}

/** @param {string} method @param {unknown} result */
function expectTrue(method, result) {
  if (!result) {
    throw new Error(`${method} did not return true, and gave no reason`);
  }
}

/** @param {any} cls A registered class. */
function adapt(cls) {
  /** @type {import("./gobject").GType} */
  const { interfaces, properties } = cls.$gtype;
  const exposed = [...properties.values()].filter(({ flags }) => flags & (ENUMS.EnhancerParamFlags.GLOBAL | ENUMS.EnhancerParamFlags.LOCAL));

  class Adapter {
    static properties = Object.fromEntries(exposed.map(({ name, default_value, ...rest }) => [name, { ...rest, default: default_value }]));

    #context = host.context();
    #target = new cls(properties.has("plugin-info") ? { plugin_info: pluginInfo(this.#context) } : {});

    static {
      /** @type {Record<string, (this: Adapter, ...given: any[]) => unknown>} */
      const members = {};
      for (const name of interfaces.includes(Clapper.Reactable) ? callbacks.filter((callback) => callback !== "extract" && callback !== "parse") : []) {
        members[camel(name)] = function (/** @type {any[]} */ ...native) {
          const given = native.map((value) => (ENUM_ARGUMENTS[name] ? numberOf(ENUM_ARGUMENTS[name], value) : toGi(value)));
          const result = survive(() => this.#target[`vfunc_${name}`]?.(...given));
          if (connections.size > 0) {
            signal(name, given);
          }
          return result;
        };
      }
      if (interfaces.includes(Clapper.Extractable)) {
        members.extract = async function (/** @type {any[]} */ ...[uri, harvest, cancellation]) {
          expectTrue("vfunc_extract", await this.#target.vfunc_extract(new Uri(String(uri)), toGi(harvest), new Cancellable(cancellation)));
        };
      }
      if (interfaces.includes(Clapper.Playlistable)) {
        members.parse = async function (/** @type {any[]} */ ...[uri, data, playlist, cancellation]) {
          const entries = new ListStore();
          expectTrue("vfunc_parse", await this.#target.vfunc_parse(new Uri(String(uri)), new Bytes(data), entries, new Cancellable(cancellation)));
          [...entries].forEach((entry) => playlist.add(toNative(entry)));
        };
      }
      Object.assign(this.prototype, members);
      for (const { name } of exposed) {
        Object.defineProperty(this.prototype, name, {
          set(value) {
            this.#target[name] = value;
          },
        });
      }
    }

    dispose() {
      for (const connection of [...connections].filter(({ context }) => context === this.#context)) {
        connections.delete(connection);
        connection.source.disconnect(connection.id);
      }
    }
  }

  return Adapter;
}

module.exports = { adapt };
