/** @import { Playlist } from "clapper" */
import { Enhancer, MediaItem } from "clapper";

/** Reads lists that start with #scaffold, and have "title | address" on each line. */
export default class ScaffoldPlaylistable extends Enhancer {
  /** @param {URL} uri @param {Uint8Array} data @param {Playlist} playlist */
  parse(uri, data, playlist) {
    for (const line of this.decodeText(data).split(/[\r\n]+/)) {
      const bar = line.lastIndexOf("|");
      if (bar >= 0 && !line.startsWith("#")) {
        const address = this.resolveEntry(uri.href, line.slice(bar + 1));
        playlist.add(new MediaItem(address, { title: line.slice(0, bar).trim() }));
      }
    }
  }
}
