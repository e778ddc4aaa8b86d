// Draws the map's points. Past some dozens they are dots on the canvas, which stay smooth.

import { lookUp } from "../trip/actions.js";
import { showView } from "../trip/location.js";
import { dayColour, state, update } from "../trip/state.js";
import { element, h } from "../view/dom.js";
import { icon } from "../view/icons.js";
import { reveal } from "../view/stop.js";
import { offerPlace, takePoint } from "./popups.js";

const MAX_PINS = 90;
const GREY = "#566070";

/** @typedef {import("./marks.js").Mark} Mark */

/** @param {L.Map} map @param {L.LayerGroup} layers @param {Mark[]} marks The most important first. */
export function drawPins(map, layers, marks) {
  const visits = marks.filter(({ kind }) => kind === "visit").length;
  for (const [rank, mark] of marks.entries()) {
    const isSelected = mark.kind !== "hotel" && mark.place.id === state.selected;
    const fits = mark.kind === "visit" ? visits <= MAX_PINS : marks.length <= MAX_PINS;
    const isPin = fits || isSelected || (mark.kind === "hotel" && rank < MAX_PINS);
    const layer = isPin ? pin(mark, isSelected ? -1 : rank) : dot(mark);
    layer.on("click", () => {
      if (state.pointing) takePoint({ ...mark.place, kind: mark.place.kind ?? "place" });
      else if (mark.kind === "visit") showStop(mark.place.id);
      else offerPlace(map, mark);
    });
    layers.addLayer(layer);
  }
}

/** @param {Mark} mark @param {number} rank Lower ranks lie on top, and are labelled first. */
function pin({ kind, place, at, day, number }, rank) {
  const html = element(
    h(
      "div.pin",
      {
        class: rank < 0 ? `${kind} selected` : kind,
        style: { "--day": day && dayColour(day) },
        "data-rank": rank,
        "data-place": kind === "hotel" ? undefined : place.id,
      },
      h("span.head", {}, kind === "hotel" ? icon("hotel") : number),
      h("bdi.label", {}, place.name),
    ),
  );
  return L.marker(at, {
    icon: L.divIcon({ html, className: "", iconSize: [0, 0] }),
    // The views hold the same places, in an order that suits a keyboard.
    keyboard: false,
    riseOnHover: true,
    riseOffset: 1e6,
    zIndexOffset: (MAX_PINS - rank) * 1000,
  });
}

/** @param {Mark} mark */
function dot({ place, at, day }) {
  const look = day
    ? { radius: 6, color: "#fff", fillColor: dayColour(day) }
    : { radius: 4, color: GREY, fillColor: "#fff" };
  const options = { ...look, weight: 1.5, fillOpacity: 1, bubblingMouseEvents: false };
  // Leaflet would read a string as HTML.
  return L.circleMarker(at, options).bindTooltip(() => element(h("bdi", {}, place.name)));
}

/** @param {string} id */
async function showStop(id) {
  update({ selected: id, isMapLarge: false });
  lookUp(id);
  await showView("plan");
  reveal(id);
}
