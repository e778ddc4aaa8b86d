// Reads a request and its plan. Nothing here changes its arguments.

import { titleCase } from "../view/text.js";
import { state } from "./state.js";

const DAY_MILLISECONDS = 86_400_000;

/** The service's own, which come with the page's settings. */
export const defaults = () => /** @type {Defaults} */ (state.settings.defaults);

/** What the service adds to a revision's request, and would be stale in the next. */
const BOOKKEEPING = ["initial_routes", "keep_days", "nights", "webhook"];
const MOST_SUGGESTED = 300;
const LEAST_SUGGESTED = 3;

/** @param {Catalog | null} catalog @returns {Trip} */
export function newTrip(catalog) {
  const today = new Date();
  const tomorrow = Date.UTC(today.getFullYear(), today.getMonth(), today.getDate() + 1);
  return merged(/** @type {Trip} */ ({ places: [] }), {
    catalog: catalog?.name,
    days: 3,
    start_date: new Date(tomorrow).toISOString().slice(0, 10),
    pace: defaults().pace,
    breaks: defaults().meals.slice(0, 1),
    suggest: catalog && !catalog.own ? LEAST_SUGGESTED : undefined,
  });
}

/**
 * A trip's request. The places that were suggested for it join its list.
 * @param {Record<string, any>} request @param {Result | null} result @returns {Trip}
 */
export function tripOf(request, result) {
  /** @type {Place[]} */
  const places = (request.places ?? []).map((/** @type {any} */ place) =>
    typeof place === "object" ? { ...place, id: String(place.id) } : { id: String(place) },
  );
  const listed = new Set(places.map(({ id }) => id));
  const suggested = placesOf(result)
    .filter(({ id }) => !listed.has(id))
    .map(({ id }) => ({ id, suggested: true }));
  const kept = Object.entries(request).filter(
    ([name, value]) => value !== null && !BOOKKEEPING.includes(name),
  );
  return asPlanned({ ...Object.fromEntries(kept), places: [...places, ...suggested] }, result);
}

/** With what it left to the defaults, as the plan shows that. @param {Trip} trip @param {Result | null} result */
function asPlanned(trip, result) {
  const pace = (result ? result.pace : trip.pace) ?? undefined;
  const [lunch] = defaults().meals;
  const stops = result?.days.flatMap((day) => day.stops) ?? [];
  const hasLunch = stops.some(({ name, meal }) => [name, meal].includes(lunch.name));
  return merged(trip, {
    pace,
    days: trip.days ?? result?.days.length,
    coverage: pace ? undefined : (trip.coverage ?? "balanced"),
    breaks: trip.breaks ?? (result ? [lunch].filter(() => hasLunch) : undefined),
    travel: result ? { ...trip.travel, mode: result.travel_mode } : trip.travel,
  });
}

/** To plan afresh: as many suggestions as fill the days, unless it has had them. @param {Trip} trip */
export function withEnoughSuggestions(trip) {
  if (trip.places.some((place) => place.suggested)) return merged(trip, { suggest: undefined });
  const room = dayCount(trip) * defaults().suggested_per_day - trip.places.length;
  const suggest = Math.min(Math.max(room, LEAST_SUGGESTED), MOST_SUGGESTED);
  return trip.suggest ? { ...trip, suggest } : trip;
}

/** @param {Trip} trip @param {number} days How many days' worth of suggestions. */
export function withMore(trip, days) {
  const had = trip.places.filter((place) => place.suggested).length;
  return { ...trip, suggest: Math.min(had + days * defaults().suggested_per_day, MOST_SUGGESTED) };
}

/** A field that is set to null or undefined is removed.
 * @template {object} T @param {T} whole @param {Patch<T>} fields @returns {T} */
export function merged(whole, fields) {
  const entries = Object.entries({ ...whole, ...fields });
  return /** @type {T} */ (
    Object.fromEntries(entries.filter(([, value]) => (value ?? null) !== null))
  );
}

/** @param {Pick<Trip, "days">} trip */
export const dayCount = ({ days }) => (Array.isArray(days) ? days.length : (days ?? 0));

/** When days start and end. @param {Trip} trip */
export const usualHours = ({ start_time, end_time, pace }) => [
  start_time ?? (pace ? "09:00" : "08:00"),
  end_time ?? (pace ? "21:00" : "20:00"),
];

/** @param {Trip} trip @param {number} number @returns {DayRequest} */
export const dayOf = ({ days }, number) => (Array.isArray(days) && days[number - 1]) || {};

/** @param {Trip} trip @param {number | undefined} day */
export function dateOf({ start_date = "" }, day = NaN) {
  const moment = Date.parse(start_date) + (day - 1) * DAY_MILLISECONDS;
  return Number.isNaN(moment) ? undefined : new Date(moment).toISOString().slice(0, 10);
}

/** The day that a place or a ride is tied to. @param {Trip} trip @param {{day?: number, date?: string}} tied */
export const fixedDay = ({ start_date = "" }, { day, date }) =>
  date ? (Date.parse(date) - Date.parse(start_date)) / DAY_MILLISECONDS + 1 : day;

/** @param {Result | null} result @param {string} id */
export const plannedDay = (result, id) =>
  result?.days.find(({ stops }) => stops.some((stop) => stop.id === id))?.day;

/** A dropped file's catalog has a mark before its name, and another after. @param {string} catalog */
export const catalogTitle = (catalog) => titleCase(catalog.replace(/^my-([^.]*).*/, "$1"));

/** @param {Pick<Trip, "days"> & {title?: string | null, catalog?: string | null}} trip */
export function tripName(trip) {
  const count = dayCount(trip);
  const days = count === 1 ? "A day" : `${count} days`;
  return trip.title || (trip.catalog ? `${days} in ${catalogTitle(trip.catalog)}` : `${days} away`);
}

/** @param {Day} day */
export const visitsOf = (day) =>
  /** @type {Visit[]} */ (day.stops.filter(({ kind }) => kind === "place"));

/** Those visited, then those left out. @param {Result | null | undefined} result @returns {Place[]} */
export const placesOf = (result) =>
  result ? [...result.days.flatMap(visitsOf), ...result.skipped] : [];

/** A suggestion that was not used is no loss, and is not counted as one. @param {Result} result */
export const missedWishes = (result) => result.skipped.filter(({ suggested }) => !suggested);

/** The person's own places, and the suggestions that the plan uses. @param {Trip} trip @param {Result | null} result */
export function wishesOf(trip, result) {
  const unused = new Set(result?.skipped.map(({ id }) => id));
  return trip.places.filter(({ id, suggested }) => !(suggested && unused.has(id)));
}
