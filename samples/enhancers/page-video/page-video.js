/** @import { Harvest } from "clapper" */
import { Enhancer } from "clapper";

export default class PageVideo extends Enhancer {
  /** @param {URL} uri @param {Harvest} harvest @param {AbortSignal} signal */
  async extract(uri, harvest, signal) {
    const reply = await fetch(uri.href.replace("page+", ""), { signal });
    if (!reply.ok) {
      throw new Error(`the page answered HTTP ${reply.status}`);
    }

    const page = this.parseHtml(await reply.text());
    const source = page.select("meta[property='og:video']")?.getAttribute("content")
      ?? page.select("video[src], video source[src]")?.getAttribute("src");
    if (!source) {
      throw new Error("the page has no video");
    }

    harvest.fillWithText("text/x-uri", new URL(source, reply.url).href);
    harvest.setHeader("Referer", reply.url);
    harvest.addTag("title", page.select("title")?.text.trim() ?? uri.host);
    harvest.setExpirationSeconds(600);
  }
}
