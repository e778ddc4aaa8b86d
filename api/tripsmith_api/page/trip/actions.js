// What a person can do to a place with one click. The plan follows each.

import { searchCatalog } from "../service/api.js";
import { asProblem } from "../service/connection.js";
import { edit } from "./planner.js";
import {
  merged,
  withHotel,
  withMoreSuggestions,
  withoutPlace,
  withPlace,
  withPlaceFields,
} from "./request.js";
import { learnRows, nameOf, rowOf, spotOf } from "./rows.js";
import { state, update } from "./state.js";

/** @param {string} id */
export const listedPlace = (id) => state.trip.places.find((place) => place.id === id);

/** A place from the map or a link is given its name and length first. @param {Place} found */
export function addPlace(found) {
  const { id, kind, name, lat, lon } = found;
  if (kind === "own") return openPlace(merged({ id }, /** @type {Place} */ ({ name, lat, lon })));
  const own = merged(listedPlace(id) ?? { id }, { suggested: undefined });
  return edit({ change: (trip) => withPlace(trip, own), id, done: `Added ${name}.` });
}

/** @param {Place[]} places */
export const addPlaces = (places) =>
  edit({ change: (trip) => places.reduce((sum, { id }) => withPlace(sum, { id }), trip) });

/** @param {string} id */
export const removePlace = (id) =>
  edit({ change: (trip) => withoutPlace(trip, id), id, done: `Removed ${nameOf(id)}.` });

/** @param {string} id @param {Partial<Place>} fields @param {string} done */
const changePlace = (id, fields, done) =>
  edit({ change: (trip) => withPlaceFields(trip, id, fields), id, done });

/** @param {string} id @param {number} day */
export const moveToDay = (id, day) =>
  changePlace(id, { day }, `Moved ${nameOf(id)} to day ${day}.`);

/** @param {string} id @param {number | undefined} day Undefined lets it move again. */
export const pinToDay = (id, day) =>
  changePlace(id, { day }, day ? `Pinned ${nameOf(id)} to day ${day}.` : `Unpinned ${nameOf(id)}.`);

/** @param {string} id @param {boolean} isMust */
export function markMustSee(id, isMust) {
  // Only `false` undoes a must-see that comes from the catalog.
  const must_visit = isMust || (rowOf(id).must_visit ? false : undefined);
  const done = `${nameOf(id)} is ${isMust ? "now" : "no longer"} a must-see.`;
  return changePlace(id, { must_visit }, done);
}

/** @param {string} id @param {Remedy} remedy */
export const applyRemedy = (id, remedy) =>
  edit({
    change: (trip) => trip,
    revision: { remedy: { id, ...remedy } },
    id,
    done: `${nameOf(id)} is now on day ${remedy.day}.`,
  });

/** @param {string | Spot} hotel */
export const stayAt = (hotel) =>
  edit({ change: (trip) => withHotel(trip, hotel), done: `Staying at ${spotOf(hotel).name}.` });

export const suggestMore = () => edit({ change: withMoreSuggestions });

export const rearrange = () =>
  edit({ change: (trip) => trip, revision: { set: { keep_days: false } }, done: "Rearranged." });

/** @param {Place} place */
export async function openPlace(place) {
  update({ dialog: { kind: "place", place, isNew: !listedPlace(place.id), faults: [] } });
  await lookUp(place.id);
}

/** Of a region's place, a plan gives the name but not the hours or the usual length. @param {string} id */
export async function lookUp(id) {
  const { name, visit_minutes } = rowOf(id);
  if (!state.catalog?.region || !name || visit_minutes) return;
  const rows = await searchCatalog(state.catalog.name, { q: name }).catch(asProblem);
  if (Array.isArray(rows)) learnRows(rows);
  update({});
}
