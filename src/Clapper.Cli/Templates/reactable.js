/** @import { EnhancerHandle, MediaItem } from "clapper" */
import { Enhancer } from "clapper";

/** Names each item a moment after it starts, and skips ahead when F6 is pressed. */
export default class ScaffoldReactable extends Enhancer {
  static properties = {
    skip: { type: "double", default: 30, minimum: 0, blurb: "How many seconds to skip" },
  };

  /** @type {EnhancerHandle | null} */
  #timer = null;

  playerAttached() {
    this.registerAction("skip", () => this.player.seek(this.player.position + this.skip), "f6");
  }

  /** @param {MediaItem} item */
  playedItemChanged(item) {
    this.#timer?.cancel();
    this.#timer = this.setTimeout(1, () => this.showText(`Now playing: ${item.title}`));
  }
}
