/** @import { Harvest } from "clapper" */
import { Enhancer } from "clapper";

const TIMEOUT_SECONDS = 15;

// Odysee's servers refuse requests that do not seem to come from its site.
const HEADERS = { Origin: "https://odysee.com", Referer: "https://odysee.com/" };

/** The address that the API knows a link by. A `#` in it begins a claim's id, and is no fragment. @param {URL} uri */
function claimOf(uri) {
  const name = uri.protocol === "lbry:"
    ? uri.href.replace(/^lbry:\/*/i, "").replace(/\?[^#]*/, "")
    : uri.pathname.slice(1).replace(/^(?:\$|%24)\/(?:embed|download)\/([^@/][^/]*)\/([0-9a-f]+)$/, "$1:$2").replace(/^(?:\$|%24)\/embed\//, "") + uri.hash;
  if (!name) {
    throw new Error("the link names no video");
  }

  return `lbry://${name.replace(/(?:%[0-9a-f]{2})+/gi, (escapes) => new URLSearchParams(`_=${escapes}`).get("_") ?? escapes)}`;
}

export default class Lbry extends Enhancer {
  static properties = {
    endpoint: { type: "string", default: "https://api.na-backend.odysee.com/api/v1/proxy", blurb: "The JSON-RPC address of Odysee, or of an LBRY daemon" },
  };

  /** @param {URL} uri @param {Harvest} harvest */
  async extract(uri, harvest) {
    const claim = claimOf(uri);
    const stream = await this.#call("get", { uri: claim });
    if (!/^https?:\/\//i.test(stream.streaming_url ?? "")) {
      throw new Error(`the API gave no stream for ${claim}`);
    }

    harvest.fillWithText("text/x-uri", stream.streaming_url);
    Object.entries(HEADERS).forEach(([name, value]) => harvest.setHeader(name, value));
    try {
      const { value, signing_channel: channel, error } = (await this.#call("resolve", { urls: claim }))[claim] ?? {};
      if (!value) {
        throw new Error(error?.text ?? "the API knows none");
      }

      const tags = {
        title: value.title,
        duration: (value.video ?? value.audio)?.duration,
        artist: channel?.value?.title ?? channel?.name,
        description: value.description,
        "preview-image": value.thumbnail?.url,
      };
      Object.entries(tags).filter(([, detail]) => detail).forEach(([name, detail]) => harvest.addTag(name, detail));
      harvest.setExpirationSeconds(600);
    } catch (error) {
      this.log.warning(`it plays without its details: ${/** @type {Error} */ (error).message}`);
    }
  }

  /** @param {string} method @param {object} params @returns {Promise<any>} */
  async #call(method, params) {
    const reply = await this.http.post(this.endpoint, JSON.stringify({ method, params }), { ...HEADERS, "Content-Type": "application/json-rpc" }, null, TIMEOUT_SECONDS);
    const answer = reply.ok || /^\s*\{/.test(reply.text) ? reply.json() : {};

    // The proxy's errors are JSON-RPC's, and a daemon puts some inside the result.
    const error = answer.error ?? answer.result?.error;
    if (error || !reply.ok || !answer.result) {
      const cause = error?.message ?? error?.text ?? error ?? (reply.ok ? "an empty reply" : reply.reason);
      throw new Error(`the API answered ${reply.ok ? "with" : `HTTP ${reply.status}:`} ${cause}`);
    }

    return answer.result;
  }
}
