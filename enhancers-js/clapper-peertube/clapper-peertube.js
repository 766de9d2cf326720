/** @import { Harvest, Playlist } from "clapper" */
import { Enhancer, MediaItem } from "clapper";

// The most that the API gives at once.
const PAGE_SIZE = 100;
const MAX_ENTRIES = 5000;
const TIMEOUT_SECONDS = 15;
const MAX_WAIT_SECONDS = 10;

const PLAYLIST_PATH = /\/(?:w\/p|videos\/watch\/playlist|video-playlists(?:\/embed)?)\/([\w-]+)/;
const VIDEO_PATH = /\/(?:w|videos\/watch|videos\/embed)\/([\w-]+)/;

/** @param {URL} uri */
const originOf = (uri) => `${uri.protocol === "peertube+http:" || uri.port === "80" ? "http" : "https"}://${uri.host}`;

/** An instance chooses these, and must not be able to name a local file. @param {string} [address] */
const isOnWeb = (address = "") => /^https?:\/\//i.test(address);

export default class PeerTube extends Enhancer {
  static properties = {
    endpoint: { type: "string", default: "", blurb: "An instance to ask, such as https://example.org, in place of the link's own" },
    maxHeight: { type: "uint", default: 0, blurb: "The most lines that the picture may have; 0 adapts to the connection" },
    subtitles: { type: "string", default: "*", blurb: "Languages of captions, best first, such as de,en; * takes any that a person wrote" },
  };

  /** @param {URL} uri @param {Harvest} harvest */
  async extract(uri, harvest) {
    const origin = this.endpoint.replace(/\/+$/, "") || originOf(uri);
    const [playlist, video] = [PLAYLIST_PATH, VIDEO_PATH].map((pattern) => pattern.exec(uri.pathname)?.[1]);
    if (playlist) {
      const entries = await this.#list(origin, playlist, `${uri.protocol}//${uri.host}`);
      harvest.fillWithText("application/clapper-playlist", JSON.stringify(entries));
    } else if (video) {
      await this.#describe(origin, video, harvest);
    } else {
      throw new Error("the link names no video or playlist, as /w/ID or /w/p/ID would");
    }
  }

  /**
   * Reads a playlist's harvest, or sends a web page that has turned out to be PeerTube's back to `extract`.
   * @param {URL} uri @param {Uint8Array} data @param {Playlist} playlist
   */
  parse(uri, data, playlist) {
    const scheme = { "https:": "peertube:", "http:": "peertube+http:" }[uri.protocol];
    if (scheme) {
      playlist.add(new MediaItem(`${scheme}//${uri.host}${uri.pathname}`));
    } else if (uri.protocol === "data:") {
      for (const { link, tags } of JSON.parse(this.decodeText(data))) {
        playlist.add(new MediaItem(link, tags));
      }
    }
  }

  /** @param {string} origin @param {string} id @param {Harvest} harvest */
  async #describe(origin, id, harvest) {
    const base = `${origin}/api/v1/videos/${id}`;
    const video = await this.#ask(base);
    this.#chooseStreams(video, harvest);

    // Old instances have no chapters, and the video plays without either.
    const [contents, captions] = await Promise.all(["chapters", this.subtitles && "captions"].map((part) => part && this.#ask(`${base}/${part}`).catch(() => null)));
    const picture = video.previewUrl ?? video.previewPath ?? video.thumbnailPath;
    const tags = {
      title: video.name,
      duration: video.duration,
      artist: video.channel?.displayName,
      description: video.description,
      "preview-image": picture && new URL(picture, origin).href,
    };
    Object.entries(tags).filter(([, value]) => value).forEach(([name, value]) => harvest.addTag(name, value));

    /** @type {{ title: string, timecode: number }[]} */
    const chapters = (contents?.chapters ?? []).filter((/** @type {any} */ chapter) => chapter.timecode >= 0);
    chapters.sort((a, b) => a.timecode - b.timecode).forEach(({ title, timecode }, index) => {
      const end = chapters[index + 1]?.timecode ?? video.duration;
      harvest.addChapter(title ?? "", timecode, end > timecode ? end : null);
    });

    /** @type {any[]} */
    const offered = captions?.data ?? [];
    const caption = this.subtitles.split(",")
      .flatMap((/** @type {string} */ wanted) => offered.filter(
        ({ language, automaticallyGenerated }) => [!automaticallyGenerated && "*", language?.id, language?.id?.split("-")[0]].includes(wanted.trim()),
      ))[0];
    const subtitles = caption && new URL(caption.fileUrl ?? caption.captionPath, origin).href;
    harvest.subUri = isOnWeb(subtitles) ? subtitles : null;
    if (!video.isLive) {
      harvest.setExpirationSeconds(600);
    }
  }

  /** @param {any} video @param {Harvest} harvest */
  #chooseStreams(video, harvest) {
    /** @type {any[]} */
    const playlists = video.streamingPlaylists ?? [];
    const adaptive = playlists.find((playlist) => playlist.playlistUrl)?.playlistUrl;

    /** @param {any} file */
    const heightOf = (file) => file.resolution?.id ?? 1;
    const files = [...(video.files ?? []), ...playlists.flatMap((playlist) => playlist.files ?? [])]
      .filter((file) => file.fileUrl).sort((a, b) => heightOf(b) - heightOf(a));
    const pictured = files.filter((file) => heightOf(file) > 0);
    const file = pictured.find((one) => heightOf(one) <= (this.maxHeight || Infinity)) ?? pictured.at(-1) ?? files[0];
    const isAdaptive = adaptive && !(this.maxHeight && file);
    if (!isAdaptive && !file) {
      throw new Error(video.isLive ? "the stream is not live now" : `the video has no files (${video.state?.label ?? "the instance gives no reason"})`);
    }

    const [link, sound] = isAdaptive ? [adaptive] : [file.fileUrl, file.hasAudio === false ? files.findLast((one) => one.hasAudio)?.fileUrl : null];
    if (![link, sound ?? link].every(isOnWeb)) {
      throw new Error("the instance gave an address that is not on the web");
    }

    harvest.fillWithText("text/x-uri", link);
    harvest.audioUri = sound ?? null;
  }

  /** @param {string} origin @param {string} id @param {string} site What the entries' links begin with. */
  async #list(origin, id, site) {
    const entries = [];
    for (let start = 0, total = 1; start < Math.min(total, MAX_ENTRIES); start += PAGE_SIZE) {
      const page = await this.#ask(`${origin}/api/v1/video-playlists/${id}/videos?start=${start}&count=${PAGE_SIZE}`);
      total = page.total;

      // A private or deleted video keeps its place in the list, with no details.
      for (const { video } of (page.data ?? []).filter((/** @type {any} */ element) => element.video)) {
        entries.push({ link: `${site}/w/${encodeURIComponent(video.shortUUID ?? video.uuid)}`, tags: { title: video.name, duration: video.duration || null } });
      }
    }

    if (entries.length === 0) {
      throw new Error("the playlist has no videos that can be played");
    }

    return entries;
  }

  /** @param {string} url @param {boolean} mayWait @returns {Promise<any>} */
  async #ask(url, mayWait = true) {
    const reply = await this.http.get(url, { Accept: "application/json" }, null, TIMEOUT_SECONDS);
    const wait = Number(reply.headers["retry-after"]);
    if (reply.status === 429 && mayWait && wait <= MAX_WAIT_SECONDS) {
      await new Promise((resolve) => setTimeout(resolve, wait * 1000));
      return this.#ask(url, false);
    }

    if (reply.ok) {
      return reply.json();
    }

    const problem = /json/.test(reply.headers["content-type"] ?? "") && reply.text.startsWith("{") ? reply.json() : {};
    const cause = reply.status === 429 ? `too many requests${wait ? `; try again in ${wait} seconds` : ""}` : problem.detail ?? problem.error ?? reply.reason;
    throw new Error(`${new URL(url).host} answered HTTP ${reply.status}: ${cause}`);
  }
}
