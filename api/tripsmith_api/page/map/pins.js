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

/** Most pins outlast an edit, and are slow to make. By all that they show. @type {Map<string, L.Marker>} */
let pins = new Map();

/** @param {L.Map} map @param {L.LayerGroup} layers @param {Mark[]} marks The most important first. */
export function drawPins(map, layers, marks) {
  const visits = marks.filter(({ kind }) => kind === "visit").length;
  const old = pins;
  pins = new Map();
  for (const [index, mark] of marks.entries()) {
    const isSelected = mark.kind !== "hotel" && mark.place.id === state.selected;
    const fits = mark.kind === "visit" ? visits <= MAX_PINS : marks.length <= MAX_PINS;
    const onclick = () => {
      if (state.pointing) takePoint({ ...mark.place, kind: mark.place.kind ?? "place" });
      else if (mark.kind === "visit") showStop(mark.place.id);
      else offerPlace(map, mark);
    };
    if (!(fits || isSelected || (mark.kind === "hotel" && index < MAX_PINS))) {
      dot(mark).on("click", onclick).addTo(layers);
      continue;
    }
    const look = JSON.stringify({ ...mark, place: mark.place.name, isSelected });
    const marker = old.get(look) ?? pin(mark, isSelected).on("click", onclick).addTo(map);
    // Lower ranks lie on top, and are labelled first.
    const rank = isSelected ? -1 : index;
    marker.getElement()?.firstElementChild?.setAttribute("data-rank", String(rank));
    pins.set(look, marker.setZIndexOffset((MAX_PINS - rank) * 1000));
  }
  for (const [look, marker] of old) if (!pins.has(look)) marker.remove();
}

/** @param {Mark} mark @param {boolean} isSelected */
function pin({ kind, place, at, day, number }, isSelected) {
  const props = {
    class: isSelected ? `${kind} selected` : kind,
    style: { "--day": day && dayColour(day) },
    "data-place": kind === "hotel" ? undefined : place.id,
  };
  const head = h("span.head", {}, kind === "hotel" ? icon("hotel") : number);
  const html = element(h("div.pin", props, head, h("bdi.label", {}, place.name)));
  const look = L.divIcon({ html, className: "", iconSize: [0, 0] });
  // The views hold the same places, in an order that suits a keyboard.
  return L.marker(at, { icon: look, keyboard: false, riseOnHover: true, riseOffset: 1e6 });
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
