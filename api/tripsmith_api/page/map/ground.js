// What lies under the routes: tiles if they load, and else a region's own streets and water.

import { getBaseMap } from "../service/api.js";
import { asProblem } from "../service/connection.js";
import { state, update } from "../trip/state.js";

/** @type {Record<string, L.PathOptions>} */
const LOOKS = {
  park: { stroke: false, fillColor: "#d3e6c8", fillOpacity: 1 },
  water: { stroke: false, fillColor: "#b9d9ec", fillOpacity: 1 },
  coast: { color: "#8fbfdc", weight: 2 },
  river: { color: "#b9d9ec", weight: 3 },
  rail: { color: "#c5c4bf", weight: 1 },
  street: { color: "#ffffff", weight: 2 },
  road: { color: "#ffffff", weight: 4 },
  highway: { color: "#f7dfa9", weight: 4.5 },
};
/** Between the map's own background and Leaflet's pane of tiles. */
const GROUND_Z_INDEX = "150";
/** The zoom that the weights in LOOKS suit. */
const USUAL_ZOOM = 14.5;
/** After zooming in so far, the server may have more detail to give. */
const ZOOM_FOR_DETAIL = 1.5;

/** @type {"unasked" | "asked" | "loaded" | "failed"} */
let tiles = "unasked";
/** @type {{region: string, bounds: L.LatLngBounds, zoom: number} | undefined} */
let asked;
/** @type {L.GeoJSON | undefined} */
let ground;
/** @type {L.Renderer | undefined} */
let renderer;

export const tileCredit = () => (tiles === "loaded" ? state.settings.tile_attribution : "");

/** @param {L.Map} map */
export function addTiles(map) {
  if (tiles !== "unasked") return;
  const url = state.settings.tile_url;
  tiles = url ? "asked" : "failed";
  if (!url) return;
  /** @param {"loaded" | "failed"} outcome */
  const settle = (outcome) => () => {
    if (tiles === "loaded") return;
    tiles = outcome;
    update({});
  };
  // The content policy names one host, as the exports do.
  const layer = L.tileLayer(url, { subdomains: "a", maxZoom: 19, className: "tiles" });
  layer.once("tileload", settle("loaded")).once("tileerror", settle("failed"));
  // After the first fit, so that no tile of the whole world is fetched in vain.
  queueMicrotask(() => layer.addTo(map));
}

/** A metropolis is too large to send whole, so this asks for what is in and around the view.
 * @param {L.Map} map */
export async function drawGround(map) {
  const region =
    state.catalog?.region && tiles !== "loaded"
      ? (state.catalog.matched_in ?? state.catalog.name)
      : undefined;
  const [view, zoom] = [map.getBounds(), map.getZoom()];
  if (region !== asked?.region) {
    ground?.remove();
    renderer?.remove();
    asked = undefined;
  }
  if (!region) return;
  if (asked?.bounds.contains(view) && zoom < asked.zoom + ZOOM_FOR_DETAIL) return;
  const own = { region, bounds: view.pad(1), zoom };
  asked = own;
  const features = await getBaseMap(region, boxOf(own.bounds)).catch(
    (error) => void asProblem(error),
  );
  if (!features || asked !== own) return;
  /** @param {GeoJSON.Feature} [feature] */
  const style = (feature) => {
    const look = LOOKS[feature?.properties?.kind] ?? {};
    const weight = (look.weight ?? 0) * 1.45 ** (map.getZoom() - USUAL_ZOOM);
    return { ...look, weight, renderer, interactive: false };
  };
  if (!renderer) {
    map.createPane("ground").style.zIndex = GROUND_Z_INDEX;
    renderer = L.canvas({ pane: "ground", padding: 0.4 });
    map.on("zoomend", () => ground?.resetStyle());
  }
  ground?.remove();
  ground = L.geoJSON(features, { style }).addTo(map);
}

/** West, south, east and north, within the globe. @param {L.LatLngBounds} bounds */
const boxOf = (bounds) =>
  [
    Math.max(bounds.getWest(), -180),
    Math.max(bounds.getSouth(), -90),
    Math.min(bounds.getEast(), 180),
    Math.min(bounds.getNorth(), 90),
  ]
    .map((degrees) => degrees.toFixed(4))
    .join();
