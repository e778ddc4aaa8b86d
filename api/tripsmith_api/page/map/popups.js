// What a click on the map offers.

import { addPlace, listedPlace, openPlace, removePlace, stayAt } from "../trip/actions.js";
import { ownPlace } from "../trip/search.js";
import { state, update } from "../trip/state.js";
import { button } from "../view/controls.js";
import { element, h } from "../view/dom.js";
import { endOf } from "../view/spot.js";

/** @typedef {[label: string, act: () => unknown]} Offer */

/** @param {L.Map} map @param {L.LatLngExpression} at @param {Child} heading @param {Offer[]} offers */
function open(map, at, heading, offers) {
  const buttons = offers.map(([label, act]) =>
    button(label, () => {
      map.closePopup();
      act();
    }),
  );
  const content = element(h("div.popup", {}, heading, h("div.chips", {}, buttons)));
  L.popup({ closeButton: false, minWidth: 240, autoPanPadding: [56, 10] })
    .setLatLng(at)
    .setContent(content)
    .openOn(map);
}

/** @param {Place} place @returns {Offer} */
const stayOffer = (place) => [
  "Stay here",
  () => update({ picker: null }).then(() => stayAt(endOf(place))),
];

/** @param {Place} place */
export function takePoint(place) {
  state.pointing?.pick(place);
  update({ pointing: null });
}

/** @param {L.Map} map @param {L.LatLng} point */
export function offerPoint(map, point) {
  // Leaflet keeps a closed popup while it fades: this click was to close it.
  if (map.getContainer().querySelector(".leaflet-popup")) return;
  const place = ownPlace({ lat: point.lat, lon: point.lng });
  if (state.pointing) return takePoint(place);
  const heading = h("small", {}, `${point.lat.toFixed(5)}, ${point.lng.toFixed(5)}`);
  open(map, point, heading, [["Add a place here", () => addPlace(place)], stayOffer(place)]);
}

/** @param {L.Map} map @param {import("./marks.js").Mark} mark */
export function offerPlace(map, { kind, place, at }) {
  const listed = kind === "wish" && listedPlace(place.id);
  const why = listed && state.result?.skipped.find(({ id }) => id === place.id);
  /** @type {Offer[]} */
  const offers = [];
  const isPickingHotel = Boolean(state.picker) && state.view === "trip";
  if (kind === "idea")
    offers.push(isPickingHotel ? stayOffer(place) : ["Add", () => addPlace(place)]);
  if (listed) {
    offers.push(["Edit", () => openPlace(listed)], ["Remove", () => removePlace(place.id)]);
    if (isPickingHotel || !state.catalog?.hotel_count) offers.push(stayOffer(place));
  }
  const heading = [
    h("b", {}, h("bdi", {}, place.name)),
    why && h("small", {}, `Left out. ${why.cause}`),
  ];
  open(map, at, heading, offers);
}
