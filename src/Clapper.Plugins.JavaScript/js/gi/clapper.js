// Clapper: its constants and interfaces, and those members whose upstream form is not simply the native one.
"use strict";
const api = require("../api");
const host = require("../host");
const { camel } = require("./base");
const { Gst, toNativeTag } = require("./gst");
const { CLASSES, ENUMS, INVALID_POSITION, NO_END, Wrapper, toGi, toNative } = require("./wrappers");

const { EnhancerProxy, Harvest, Marker, MediaItem, Queue } = CLASSES;

// The version of upstream whose enhancer API this is.
const [MAJOR_VERSION, MINOR_VERSION, MICRO_VERSION] = [0, 11, 0];
const VERSION_S = `${MAJOR_VERSION}.${MINOR_VERSION}.${MICRO_VERSION}`;

/** Upstream drops a bad tag or chapter with a warning, and enhancers pass on what sites give them unchecked. @param {() => void} call */
function orWarn(call) {
  try {
    call();
  } catch (error) {
    if (!(error instanceof RangeError)) {
      throw error;
    }
    host.context().log.warning(error.message);
  }
}

/** @type {Record<string, Function> & ThisType<any>} */
const harvestMembers = {
  /** @param {string} tag @param {unknown} value */
  tags_add(tag, value) {
    orWarn(() => this.native.tagsAdd(tag, toNativeTag(tag, value)));
  },

  /** @param {number} kind @param {string} title @param {number} start @param {number} end */
  toc_add(kind, title, start, end) {
    const type = kind === Gst.TocEntryType.CHAPTER ? "chapter" : kind === Gst.TocEntryType.TRACK ? "track" : "unknown";
    orWarn(() => this.native.tocAdd(type, title, start, end === NO_END ? null : end));
  },
};

/** @type {Record<string, Function> & ThisType<any>} */
const itemMembers = {
  /** @param {any} given */
  _init(given = {}) {
    const { uri = "file://", suburi = null, cache_location = given.cacheLocation ?? null } = given instanceof api.MediaItem ? {} : given;
    Wrapper.prototype._init.call(this, given instanceof api.MediaItem ? given : Object.assign(new api.MediaItem(uri), { subUri: suburi, cacheLocation: cache_location }));
  },

  /** @param {InstanceType<typeof Gst.TagList>} tags */
  populate_tags(tags) {
    if (tags.get_scope() !== Gst.TagScope.GLOBAL) {
      host.context().log.warning("MediaItem.populate_tags: the list is ignored, since its scope is not Gst.TagScope.GLOBAL");
      return false;
    }
    return this.native.populateTags(tags.toNative());
  },
};

Object.assign(Harvest.prototype, harvestMembers);
Object.assign(MediaItem.prototype, itemMembers);
Object.assign(MediaItem, {
  new: (/** @type {string} */ uri) => new MediaItem({ uri }),
  new_from_file: (/** @type {{ get_uri(): string }} */ file) => new MediaItem({ uri: file.get_uri() }),
  new_cached: (/** @type {string} */ uri, /** @type {string | null} */ cache_location) => new MediaItem({ uri, cache_location }),
});

Marker.new = (/** @type {any[]} */ ...[marker_type, title, start, end]) => new Marker({ marker_type, title, start, end });
Marker.prototype._init = function (/** @type {any} */ given = {}) {
  const { marker_type = given.markerType ?? 0, title = null, start = 0, end = NO_END } = given;
  Wrapper.prototype._init.call(this, given instanceof api.Marker ? given : new api.Marker(marker_type, title, start, end === NO_END ? null : end));
};

Queue.prototype.find_item = function (/** @type {unknown} */ item) {
  const index = this.native.findItem(toNative(item));
  return [index >= 0, Math.max(index, 0)];
};

EnhancerProxy.prototype.set_locally = function (/** @type {Record<string, unknown>} */ values) {
  Object.entries(values).forEach(([name, value]) => this.native.setLocally(name, value));
};

/** @type {() => any} */
const context = host.context;
const syncCalls = ["queue_append_sync", "queue_insert_sync", "queue_remove_sync", "queue_clear_sync", "timeline_insert_sync", "timeline_remove_sync"];

module.exports = {
  ...CLASSES,
  ...ENUMS,
  PlayerMessageDestination: ENUMS.MessageDestination,
  ReactableItemUpdatedFlags: ENUMS.ItemUpdatedFlags,
  Extractable: { methods: {} },
  Playlistable: { methods: {} },
  Reactable: {
    methods: {
      get_player: () => toGi(context().player),
      ...Object.fromEntries(syncCalls.map((name) => [name, (/** @type {unknown[]} */ ...given) => context()[camel(name)](...given.map(toNative))])),
    },
  },
  MAJOR_VERSION,
  MINOR_VERSION,
  MICRO_VERSION,
  VERSION_S,
  HAVE_DISCOVERER: false,
  HAVE_MPRIS: false,
  HAVE_SERVER: false,
  WITH_ENHANCERS_LOADER: true,
  MARKER_NO_END: NO_END,
  QUEUE_INVALID_POSITION: INVALID_POSITION,
  STREAM_LIST_INVALID_POSITION: INVALID_POSITION,
  TIME_FORMAT: "02u:%02u:%02u",
  TIME_MS_FORMAT: "02u:%02u:%02u.%03u",
  get_major_version: () => MAJOR_VERSION,
  get_minor_version: () => MINOR_VERSION,
  get_micro_version: () => MICRO_VERSION,
  get_version_s: () => VERSION_S,
  init() {},
  init_check: () => [true, null],
};
