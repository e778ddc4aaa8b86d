// The map beside the views. It is redrawn only when what it shows has changed.

import { state, update } from "../trip/state.js";
import { iconButton, outsideLink } from "../view/controls.js";
import { h } from "../view/dom.js";
import { median, middleOf } from "./geometry.js";
import { addTiles, drawGround, tileCredit } from "./ground.js";
import { placeLabels } from "./labels.js";
import { marksOf } from "./marks.js";
import { drawPins } from "./pins.js";
import { offerPoint } from "./popups.js";
import { drawRoutes } from "./routes.js";

/** @type {[L.LatLngTuple, number]} */
const WORLD = [[30, 10], 2];
const CLOSEST_FIT = 16;
/** In times the median distance from the middle. */
const FAR = 3;
const COPYRIGHT = "https://www.openstreetmap.org/copyright";

/** @typedef {import("./marks.js").Mark} Mark */

/** @type {L.Map | undefined} */
let map;
/** @type {L.LayerGroup} */
let layers;
/** @type {Pick<State, "result" | "selected"> & {scene: string, marks: Mark[], look: string}} */
let drawn = { result: null, selected: null, scene: "", marks: [], look: "" };

export function mapView() {
  const data = state.result?.attribution ?? state.catalog?.region?.attribution;
  const credits = [...new Set([tileCredit(), data])].flatMap((credit) =>
    credit
      ? h("span", {}, credit.includes("OpenStreetMap") ? outsideLink(credit, COPYRIGHT) : credit)
      : [],
  );
  return h(
    "section.map",
    {
      "aria-label": "Map",
      class: state.isMapLarge || state.pointing ? "large" : "",
      "data-pointing": Boolean(state.pointing),
    },
    h("div", { id: "map", opaque: true, mounted: createMap }),
    iconButton("fit", "Show the whole trip", fit, { class: "fit" }),
    iconButton("down", "Larger map", resize, {
      class: "resize narrow",
      "aria-pressed": state.isMapLarge,
    }),
    credits.length > 0 && h("p.credit", {}, credits),
  );
}

/** @param {string} id */
export function showOnMap(id) {
  const mark = marksOf(state).find(({ kind, place }) => kind === "visit" && place.id === id);
  scrollTo(0, 0);
  if (mark) map?.setView(mark.at, Math.max(map.getZoom(), CLOSEST_FIT), { animate: false });
}

async function resize() {
  await update({ isMapLarge: !state.isMapLarge });
  fit();
}

/** @param {HTMLElement} container */
function createMap(container) {
  const options = { attributionControl: false, zoomSnap: 0.25, maxZoom: 19, worldCopyJump: true };
  const created = L.map(container, {
    ...options,
    preferCanvas: true,
    fadeAnimation: false,
  }).setView(...WORLD);
  L.control.scale({ imperial: false }).addTo(created);
  layers = L.layerGroup().addTo(created);
  created.on("click", ({ latlng }) => offerPoint(created, latlng.wrap()));
  created.on("moveend", () => {
    placeLabels(container);
    drawGround(created);
  });
  new ResizeObserver(() => created.invalidateSize({ animate: false })).observe(container);
  map = created;
  drawMap();
}

export function drawMap() {
  if (!map || !state.isReady) return;
  addTiles(map);
  // After the fit below, which decides what is in view.
  queueMicrotask(() => map && drawGround(map));
  const { result, trip, shownDay, selected, search, catalog } = state;
  const marks = marksOf(state);
  // An edit leaves the map where the person put it, unless there is something new to see.
  const scene = JSON.stringify([
    state.saved?.id,
    catalog?.name,
    shownDay,
    result ? "planned" : Boolean(search.places),
    result?.days[0].from ?? trip.hotel,
  ]);
  const points = marks.map(({ place, ...mark }) => [mark, place.name]);
  const look = JSON.stringify([scene, selected, points]);
  if (result === drawn.result && look === drawn.look) return;
  const seen = new Set(drawn.marks.map(({ key }) => key));
  const isNewlyOutside = marks
    .filter(({ kind }) => kind !== "halt")
    .filter(({ kind }) => kind !== "idea" || search.query || state.picker?.query)
    .some(({ key, at }) => !seen.has(key) && !map?.getBounds().contains(at));
  if (scene !== drawn.scene || isNewlyOutside || (marks.length && !seen.size)) fit();

  layers.clearLayers();
  if (result) drawRoutes(layers, result, shownDay);
  drawPins(map, layers, marks);
  const chosen = marks.find(({ place }) => place.id === selected);
  if (chosen && selected !== drawn.selected) map.panInside(chosen.at, { padding: [60, 60] });
  drawn = { result, selected, scene, marks, look };
  placeLabels(map.getContainer());
}

/** One outing would shrink the whole town to a blot. @param {Mark[]} marks */
function withoutFarIdeas(marks) {
  if (state.search.query || state.picker?.query || marks.length < 3) return marks;
  const middle = middleOf(marks.map(({ at }) => L.latLng(at)));
  const reach = FAR * median(marks.map(({ at }) => middle.distanceTo(at)));
  return marks.filter(({ kind, at }) => kind !== "idea" || middle.distanceTo(at) <= reach);
}

function fit() {
  const marks = marksOf(state).filter(({ kind }) => kind !== "halt");
  const planned = marks.filter(({ kind }) => kind === "visit" || kind === "hotel");
  const isPlanShown = state.view === "plan" && planned.length > 1;
  const points = (isPlanShown ? planned : withoutFarIdeas(marks)).map(({ at }) => at);
  const bounds = state.catalog?.region?.bounds;
  if (points.length < 2 && bounds) points.push([bounds[1], bounds[0]], [bounds[3], bounds[2]]);
  if (!map) return;
  if (!points.length) return void map.setView(...WORLD, { animate: false });
  map.invalidateSize({ animate: false });
  const margin = Math.min(70, map.getSize().y / 9);
  map.fitBounds(points, { padding: [margin * 1.3, margin], maxZoom: CLOSEST_FIT, animate: false });
}
