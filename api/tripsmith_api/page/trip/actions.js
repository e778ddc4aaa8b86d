// What a person can do with one click. The plan follows each.

import { searchCatalog } from "../service/api.js";
import { asProblem } from "../service/connection.js";
import {
  withDay,
  withFields,
  withFirstDay,
  withHotel,
  withMoreSuggestions,
  withoutPlace,
  withPlaces,
} from "./edits.js";
import { edit } from "./planner.js";
import { dateOf, plannedDay, visitsOf } from "./request.js";
import { described, learnRows, nameOf, rowOf, spotOf } from "./rows.js";
import { state, update } from "./state.js";

/** @param {string} id */
export const listedPlace = (id) => state.trip.places.find((place) => place.id === id);

/** @param {Patch<Trip>} fields */
export const setFields = (fields) => edit(withFields, [fields], {});

/** A place from the map or a link is given its name and length first. @param {Place} found */
export function addPlace({ id, kind, name, lat, lon }) {
  if (kind === "own") return openPlace({ id, name, lat, lon });
  return edit(withPlaces, [[{ id, suggested: null }]], { id, done: `Added ${name}.` });
}

/** @param {Place[]} places */
export const addPlaces = (places) =>
  edit(withPlaces, [places.map(({ id }) => ({ id }))], { done: `Added ${places.length} places.` });

/** @param {string} id */
export const removePlace = (id) => edit(withoutPlace, [id], { id, done: `Removed ${nameOf(id)}.` });

/** What is emptied stays empty, whatever the catalog says. @param {string} id @param {Patch<Place>} fields @returns {Patch<Place>} */
function overRow(id, fields) {
  const row = /** @type {Record<string, unknown>} */ ({ ...rowOf(id) });
  const given = new Map(Object.entries(fields));
  const names = new Set([...(listedPlace(id)?.ignore ?? []), ...given.keys()]);
  const ignore = [...names].filter((name) => row[name] && (given.get(name) ?? null) === null);
  return { id, ...fields, ignore: ignore.length ? /** @type {Place["ignore"]} */ (ignore) : null };
}

/** @param {string} id @param {Patch<Place>} fields @param {string} done @param {boolean} [isChecked] */
export const changePlace = (id, fields, done, isChecked) =>
  edit(withPlaces, [[overRow(id, fields)]], { id, done, isChecked });

/** @param {string} id @param {number} day */
export const moveToDay = (id, day) =>
  changePlace(id, { day, date: null }, `Moved ${nameOf(id)} to day ${day}.`);

/** @param {string} id @param {number | null} day Null lets it move again. */
export const pinToDay = (id, day) =>
  changePlace(
    id,
    { day, date: null },
    day ? `Pinned ${nameOf(id)} to day ${day}.` : `Unpinned ${nameOf(id)}.`,
  );

/** Only `false` undoes a must-see that comes from the catalog. @param {string} id @param {boolean} isMust */
export const mustSee = (id, isMust) => ({
  must_visit: isMust || (rowOf(id).must_visit ? false : null),
});

/** @param {string} id @param {boolean} isMust */
export const markMustSee = (id, isMust) =>
  changePlace(
    id,
    mustSee(id, isMust),
    `${nameOf(id)} is ${isMust ? "now" : "no longer"} a must-see.`,
  );

/** @param {string | undefined} start_date */
export function setFirstDay(start_date) {
  const { trip, saved, result } = state;
  // A draft's first day is still being chosen, so its bookings go by the number of their day.
  const booked = trip.places.map(described).filter(({ at, date }) => saved && at && !date);
  const bookings = booked.flatMap(({ id, day }) => {
    const date = dateOf(trip, day ?? plannedDay(result, id));
    return date ? [[id, overRow(id, { day: null, date })]] : [];
  });
  return edit(withFirstDay, [start_date, Object.fromEntries(bookings)], {});
}

/** What only the service can work out, and is true of one version. @param {object} revision @param {About} about */
const revise = (revision, about) =>
  edit(withFields, [{}], { revision, basis: state.saved?.version, ...about });

/** @param {string} id @param {number} day @param {number} position Among the day's visits, from 1. */
export const moveWithinDay = (id, day, position) =>
  revise(
    { move: [{ id, day, position }] },
    { id, basis: undefined, done: `${nameOf(id)} is stop ${position} of day ${day}.` },
  );

/** @param {number} one @param {number} other */
export const swapDays = (one, other) =>
  revise(
    { swap_days: [one, other] },
    { basis: undefined, done: `Swapped days ${one} and ${other}.` },
  );

/** @param {Day} day @param {boolean} isLocked */
export function lockDay(day, isLocked) {
  const fields = isLocked
    ? { order: visitsOf(day).map(({ id }) => id), locked: true }
    : { order: null, locked: null };
  const done = `Day ${day.day} is ${isLocked ? "locked" : "unlocked"}.`;
  return edit(withDay, [day.day, fields], { done, basis: state.saved?.version });
}

/** @param {string} id @param {Remedy} remedy */
export const applyRemedy = (id, remedy) =>
  revise(
    { remedy: { id, ...remedy } },
    { id, done: `Fitted ${nameOf(id)} into day ${remedy.day}.` },
  );

/** @param {string | Spot} hotel */
export const stayAt = (hotel) =>
  edit(withHotel, [hotel], { done: `Staying at ${spotOf(hotel).name}.` });

export const suggestMore = () =>
  edit(withMoreSuggestions, [], { done: "Asked for more suggestions." });

export const rearrange = () =>
  revise({ set: { keep_days: false } }, { basis: undefined, done: "Rearranged the days." });

/** @param {Place} place */
export async function openPlace(place) {
  const isNew = !listedPlace(place.id);
  update({ dialog: { kind: "place", place, fields: isNew ? place : {}, isNew, faults: [] } });
  await lookUp(place.id);
}

/** Of a region's place, a plan gives the name but not the hours or the usual length. @param {string} id */
export async function lookUp(id) {
  const { name, visit_minutes } = rowOf(id);
  if (!state.catalog?.region || !name || visit_minutes) return;
  const rows = await searchCatalog(state.catalog, { q: name }).catch(asProblem);
  if (Array.isArray(rows)) learnRows(rows);
  update({});
}
