/** @import { Harvest } from "clapper" */

// Each entry of a URI list is opened in its turn, so it can be another extractor's.
export default class Tour {
  /** @param {URL} uri @param {Harvest} harvest */
  extract(uri, harvest) {
    if (uri.host !== "tour") {
      throw new Error(`there is no demo called '${uri.host}'; try demo://tour`);
    }
    console.log("Hello from JavaScript");
    harvest.fillWithText("text/uri-list", "demo-python://tour?via=JavaScript");
  }
}
