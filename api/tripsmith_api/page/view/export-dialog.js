// The plan to print, or as a file for another app.

import { getExport, itineraryLink, printLink } from "../service/api.js";
import { asProblem } from "../service/connection.js";
import { tripName } from "../trip/request.js";
import { state, update } from "../trip/state.js";
import { errorText } from "./controls.js";
import { dialogFrame } from "./dialog.js";
import { element, h } from "./dom.js";
import { icon } from "./icons.js";

const FORMATS = [
  ["ics", "Calendar", "An event for each visit"],
  ["html", "Web page", "The itinerary, to read offline"],
  ["gpx", "GPX", "For Organic Maps, OsmAnd or a GPS"],
  ["geojson", "GeoJSON", "For web maps"],
  ["csv", "Spreadsheet", "A row for each stop"],
  ["json", "The trip itself", "A copy to drop on this page, here or on another server"],
];
const KEEP_FILE_MILLISECONDS = 60_000;

/** @param {string} message @param {Saved} trip */
export function exportDialog(message, { id }) {
  // The new tab needs this one's key, which only a tab that keeps its opener is given.
  const newTab = { target: "_blank", rel: "opener" };
  const files = FORMATS.map(([format, name, use]) =>
    h(
      "li",
      {},
      h(
        "button.option",
        { type: "button", onclick: () => download(id, format) },
        h("span.about", {}, h("b", {}, name), " ", h("small", {}, use)),
        icon("download"),
      ),
    ),
  );
  return dialogFrame("Take it with you", [
    h(
      "div.pair",
      {},
      h("a.button", { href: itineraryLink(id), ...newTab }, "Open itinerary"),
      h("a.button", { href: printLink(id), ...newTab }, "Print"),
    ),
    h("ul", { "aria-label": "Downloads" }, files),
    errorText(message),
  ]);
}

/** @param {string} id @param {string} format */
async function download(id, format) {
  try {
    const href = URL.createObjectURL(await getExport(id, format));
    element(h("a", { href, download: `${tripName(state.trip)}.${format}` })).click();
    setTimeout(() => URL.revokeObjectURL(href), KEEP_FILE_MILLISECONDS);
  } catch (error) {
    update({ dialog: { kind: "export", message: asProblem(error).cause } });
  }
}
