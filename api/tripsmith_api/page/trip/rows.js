// What is known of places and hotels that a request names only by id.

import { compassPoint } from "../map/geometry.js";
import { distance } from "../view/text.js";
import { merged, placesOf } from "./request.js";
import { state } from "./state.js";

/** @type {Map<string, Place>} */
const places = new Map();
/** @type {Map<string, Place>} */
const hotels = new Map();

export function forgetRows() {
  places.clear();
  hotels.clear();
}

/** @param {Place[]} rows @param {string} [kind] For rows that do not say. */
export function learnRows(rows, kind) {
  for (const row of rows) {
    const isHotel = (row.kind ?? kind) === "hotel";
    (isHotel ? hotels : places).set(row.id, isHotel ? { ...row, kind: "hotel" } : row);
  }
}

/** A region is too large to fetch, but a plan names all that it uses. @param {Result | null | undefined} result */
export function learnFrom(result) {
  for (const { id, name, lat, lon, tags } of placesOf(result)) {
    if (!places.has(id)) places.set(id, { id, name, lat, lon, tags });
  }
  const ends = (result?.days ?? []).flatMap((day) => [day.from, day.to]);
  learnRows([...ends, ...(result?.hotel_alternatives ?? [])], "hotel");
}

/** @param {string} id @returns {Place} */
export const rowOf = (id) => places.get(id) ?? { id };

/** A request's place over its catalog's row. @param {Place} place @returns {Place} */
export function described(place) {
  const ignored = Object.fromEntries((place.ignore ?? []).map((name) => [name, null]));
  return { name: place.id, ...merged(rowOf(place.id), ignored), ...place };
}

/** @param {string} id */
export const nameOf = (id) =>
  described(state.trip.places.find((place) => place.id === id) ?? { id }).name ?? id;

/** A hotel or a day's end. @param {string | Spot} end @returns {Spot} */
export function spotOf(end) {
  const given = typeof end === "object" ? end : { id: String(end) };
  return { name: given.id, ...(hotels.get(given.id) ?? places.get(given.id)), ...given };
}

/** Given a list, only for a place that has a namesake there. @param {Place} place @param {Place[]} [among] */
export function whereabouts(place, among) {
  const hotel = spotOf(state.trip.hotel ?? state.result?.days[0].from ?? "");
  if (among && among.filter(({ name }) => name === place.name).length < 2) return "";
  if (typeof hotel.lat !== "number" || typeof place.lat !== "number") return "";
  const [from, to] = [hotel, place].map(({ lat, lon }) => L.latLng(Number(lat), Number(lon)));
  return `${distance(from.distanceTo(to))} ${compassPoint(from, to)} of your hotel`;
}

/** Those that a trip needs, to be kept with it. @param {Trip} trip */
export function rowsOf(trip) {
  const days = Array.isArray(trip.days) ? trip.days : [];
  const ends = [trip.hotel, ...(trip.hotels ?? []), ...days.flatMap(({ from, to }) => [from, to])];
  return [
    ...trip.places.flatMap(({ id }) => places.get(id) ?? []),
    ...ends.flatMap((end) => (typeof end === "string" && hotels.get(end)) || []),
  ];
}
