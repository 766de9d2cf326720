/** @import { Playlist } from "clapper" */
import { MediaItem } from "clapper";

export default class Jspf {
  /** @param {URL} uri @param {Uint8Array} data @param {Playlist} playlist */
  parse(uri, data, playlist) {
    for (const { location, title, creator, duration } of JSON.parse(new TextDecoder().decode(data)).playlist.track) {
      const [address] = [location ?? []].flat();
      if (address) {
        // A tag that is null or undefined is left out.
        playlist.add(new MediaItem(new URL(address, uri).href, { title, artist: creator, duration: duration && duration / 1000 }));
      }
    }
  }
}
