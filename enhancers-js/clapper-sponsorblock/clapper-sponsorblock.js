/** @import { MediaItem } from "clapper" */
import { Enhancer, ItemUpdatedFlags, Marker, hash } from "clapper";

/** @typedef {{ start: number, end: number, name: string }} Span */

// Four digits are shared by so many videos that the server cannot tell which is playing.
const PREFIX_LENGTH = 4;
const TIMEOUT_SECONDS = 15;
const RETRY_SECONDS = [5, 60];

// Segments that were timed on a cut of another length would skip the wrong parts.
const MAX_LENGTH_ERROR = 2;

// A skip that would gain less than this is not worth its seek.
const MIN_GAIN = 0.25;

const VIDEO_LINK = /^(?:[a-z+]+:\/\/)+(?:[\w-]+\.)*(?:youtu\.be\/|youtube(?:-nocookie)?\.com\/(?:watch\?(?:[^#]*&)?v=|(?:embed|shorts|live|v)\/))([\w-]{11})(?![\w-])/i;

/** @param {string} list */
const wordsOf = (list) => list.split(/[\s,;]+/).filter(Boolean);

export default class SponsorBlock extends Enhancer {
  static properties = {
    endpoint: { type: "string", default: "https://sponsor.ajay.app", blurb: "The server to ask; empty asks none" },
    categories: { type: "string", default: "sponsor", blurb: "What is marked and skipped, such as sponsor,selfpromo,intro" },
    markOnly: { type: "string", default: "", blurb: "Categories that are marked and not skipped" },
    chapterPattern: { type: "string", default: "", blurb: "A regular expression, in any case, for the titles of chapters to skip" },
  };

  /** @type {MediaItem | null} */
  #item = null;
  /** @type {Span[]} */
  #segments = [];
  /** @type {Span[]} */
  #chapters = [];
  /** @type {Marker[]} */
  #markers = [];
  /** @type {Set<number>} The starts of those that have been skipped. A user who goes back into one means to see it. */
  #skipped = new Set();
  /** @type {RegExp | null} */
  #pattern = null;

  /** @param {string} text */
  set chapterPattern(text) {
    try {
      this.#pattern = text ? new RegExp(text, "i") : null;
    } catch (error) {
      this.#pattern = null;
      this.reportError(`chapter-pattern is not a regular expression: ${/** @type {Error} */ (error).message}`);
    }

    this.#findChapters();
  }

  /** @param {MediaItem} item */
  playedItemChanged(item) {
    this.dispose();
    [this.#item, this.#segments, this.#skipped] = [item, [], new Set()];
    this.#findChapters();
    const id = VIDEO_LINK.exec(item.redirectUri ?? item.uri)?.[1];
    if (id && this.endpoint) {
      // In a timer, so that chapters are skipped while the server takes its time.
      this.setTimeout(0, () => void this.#fetchSegments(item, id, RETRY_SECONDS));
    }
  }

  /** @param {MediaItem} item @param {number} flags */
  itemUpdated(item, flags) {
    if (item === this.#item && flags & (ItemUpdatedFlags.TIMELINE | ItemUpdatedFlags.DURATION)) {
      this.#findChapters();
    }
  }

  /** @param {number} position */
  positionChanged(position) {
    const spans = [...this.#segments, ...this.#chapters].sort((a, b) => a.start - b.start);
    const names = new Set();
    let target = position;
    for (const { start, end, name } of spans) {
      if (position < start - MIN_GAIN) {
        this.#skipped.delete(start);
      }

      // Spans that touch or overlap take one seek.
      if (!this.#skipped.has(start) && start <= target + (names.size ? MIN_GAIN : 0) && end > target + (names.size ? 0 : MIN_GAIN)) {
        this.#skipped.add(start);
        names.add(name);
        target = end;
      }
    }

    if (names.size && this.#item && this.player.queue.itemIsCurrent(this.#item) && this.player.seekable) {
      this.player.seek(target, "accurate");
      this.showText(`Skipped: ${[...names].join(", ")}`);
    }
  }

  dispose() {
    this.#markers.splice(0).forEach((marker) => this.#item?.timeline.removeMarker(marker));
  }

  #findChapters() {
    const chapters = this.#pattern ? (this.#item?.timeline.markers ?? []).filter((marker) => marker.markerType === "chapter") : [];
    this.#chapters = chapters
      .map(({ start, end, title }, index) => ({ start, end: end ?? chapters[index + 1]?.start ?? this.#item?.duration, name: title ?? "" }))
      .filter(({ name }) => this.#pattern?.test(name));
  }

  /** @param {MediaItem} item @param {string} id @param {number[]} retries The seconds to wait before each further try. */
  async #fetchSegments(item, id, retries) {
    const [skipped, marked] = [wordsOf(this.categories), wordsOf(this.markOnly)];
    if (item !== this.#item || skipped.length + marked.length === 0) {
      return;
    }

    try {
      const url = `${this.endpoint.replace(/\/+$/, "")}/api/skipSegments/${hash("sha256", id).slice(0, PREFIX_LENGTH)}`;
      const reply = await this.http.get(url, null, { categories: JSON.stringify([...skipped, ...marked]) }, TIMEOUT_SECONDS);

      // 404 is how the server says that it has no segments.
      retries = reply.status === 429 ? retries.slice(1) : reply.status >= 500 ? retries : [];
      const videos = reply.status === 404 ? [] : reply.raiseForStatus().json();
      if (item === this.#item) {
        this.#adopt(item, videos.find((/** @type {any} */ video) => video.videoID === id)?.segments ?? [], skipped, marked);
      }
    } catch (error) {
      this.log.warning(`the segments could not be fetched: ${/** @type {Error} */ (error).message}`);
      if (retries.length) {
        this.setTimeout(retries[0], () => void this.#fetchSegments(item, id, retries.slice(1)));
      }
    }
  }

  /** @param {MediaItem} item @param {any[]} segments @param {string[]} skipped @param {string[]} marked */
  #adopt(item, segments, skipped, marked) {
    this.dispose();
    const spans = segments
      .filter(({ actionType = "skip", videoDuration }) => actionType === "skip" && !(videoDuration && item.duration && Math.abs(videoDuration - item.duration) > MAX_LENGTH_ERROR))
      .map(({ segment, category }) => ({ start: segment?.[0], end: segment?.[1], name: category }))
      .filter(({ start, end, name }) => start >= 0 && end > start && [...skipped, ...marked].includes(name));
    this.#segments = spans.filter(({ name }) => !marked.includes(name));
    this.#markers = spans.map(({ start, end, name }) => new Marker("custom1", name, start, end)).filter((marker) => item.timeline.insertMarker(marker));
    if (this.player.state !== "stopped") {
      this.positionChanged(this.player.position);
    }
  }
}
