/** @import { MediaItem } from "clapper" */
import { Enhancer } from "clapper";

export default class NowPlaying extends Enhancer {
  static properties = { seconds: { type: "double", default: 3, minimum: 0.5, maximum: 60, blurb: "How long the title stays" } };

  /** @param {MediaItem} item */
  playedItemChanged(item) {
    const plays = this.store.get(item.uri, 0) + 1;
    this.store.set(item.uri, plays);
    this.showText(`${item.title ?? item.uri} (play ${plays})`, this.seconds);
  }
}
