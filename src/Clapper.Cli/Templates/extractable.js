/** @import { Harvest } from "clapper" */
import { Enhancer } from "clapper";

/** Plays scaffold://host/path from the web. A path that ends in .json is asked where the media is. */
export default class ScaffoldExtractable extends Enhancer {
  static properties = {
    secure: { type: "bool", default: true, blurb: "Whether to use HTTPS" },
  };

  /** @param {URL} uri @param {Harvest} harvest */
  async extract(uri, harvest) {
    let link = `${this.secure ? "https" : "http"}://${uri.host}${uri.pathname}`;
    let title = decodeURIComponent(uri.pathname.split("/").at(-1) ?? "");
    if (link.endsWith(".json")) {
      const media = (await this.http.get(link)).raiseForStatus().json();
      [link, title] = [media.url, media.title];
    }

    harvest.fillWithText("text/x-uri", link);
    harvest.addTag("title", title);
  }
}
