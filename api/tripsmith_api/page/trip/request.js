// Reads and changes a request. Nothing here changes its arguments.

import { state } from "./state.js";

const DINNER = { name: "Dinner", minutes: 90, from: "18:00", to: "21:00" };

/** The service's own, which come with the page's settings. */
export const defaults = () => /** @type {Defaults} */ (state.settings.defaults);
export const meals = () => [defaults().lunch, DINNER];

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
    breaks: [defaults().lunch],
    suggest: catalog && !catalog.own ? LEAST_SUGGESTED : undefined,
  });
}

/**
 * A job's request. The places that were suggested for it join its list.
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
  const { lunch } = defaults();
  const stops = result?.days.flatMap((day) => day.stops) ?? [];
  const hasLunch = stops.some(({ name, meal }) => [name, meal].includes(lunch.name));
  return merged(trip, {
    pace,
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

/** @param {Trip} trip @param {number} [days] How many days' worth. */
export function withMoreSuggestions(trip, days = 1) {
  const had = trip.places.filter((place) => place.suggested).length;
  return { ...trip, suggest: Math.min(had + days * defaults().suggested_per_day, MOST_SUGGESTED) };
}

/** A field that is set to undefined is removed.
 * @template {object} T @param {T} whole @param {Partial<T>} fields @returns {T} */
export function merged(whole, fields) {
  const entries = Object.entries({ ...whole, ...fields });
  return /** @type {T} */ (Object.fromEntries(entries.filter(([, value]) => value !== undefined)));
}

/** @param {Trip} trip */
export const dayCount = ({ days }) => (Array.isArray(days) ? days.length : (days ?? 0));

/** When days start and end. @param {Trip} trip */
export const usualHours = ({ start_time, end_time, pace }) => [
  start_time ?? (pace ? "09:00" : "08:00"),
  end_time ?? (pace ? "21:00" : "20:00"),
];

/** @param {Trip} trip @param {number} number @returns {DayRequest} */
export const dayOf = ({ days }, number) => (Array.isArray(days) && days[number - 1]) || {};

/** A pin on a day that is gone is taken out, and a new day gets suggestions as the others did.
 * @param {Trip} trip @param {number | undefined} count */
export function withDayCount(trip, count) {
  const isUsable = count !== undefined && Number.isInteger(count) && count >= 1 && count < 1000;
  if (!isUsable) return merged(trip, { days: count });
  const days = Array.isArray(trip.days) ? daysOf(trip, count) : count;
  const places = trip.places.map((place) =>
    (place.day ?? 0) > count && !place.at ? merged(place, { day: undefined }) : place,
  );
  const added = trip.suggest ? count - dayCount(trip) : 0;
  return { ...(added > 0 ? withMoreSuggestions(trip, added) : trip), days, places };
}

/** @param {Trip} trip @param {number} number @param {DayRequest} day */
export function withDay(trip, number, day) {
  const days = daysOf(trip, dayCount(trip)).map((old, index) => (index + 1 === number ? day : old));
  return { ...trip, days: days.some((each) => Object.keys(each).length) ? days : days.length };
}

/** @param {Trip} trip @param {number} count */
const daysOf = (trip, count) => Array.from({ length: count }, (_, index) => dayOf(trip, index + 1));

/** Adds or replaces a place, and the break that it stands for. @param {Trip} trip @param {Place} place */
export function withPlace(trip, place) {
  const isListed = trip.places.some(({ id }) => id === place.id);
  const places = isListed
    ? trip.places.map((old) => (old.id === place.id ? place : old))
    : [...trip.places, place];
  const meal = meals().find(({ name }) => name === place.meal);
  return meal ? withMeal({ ...trip, places }, meal, true) : { ...trip, places };
}

/** @param {Trip} trip @param {string} id @param {Partial<Place>} fields */
export function withPlaceFields(trip, id, fields) {
  const place = trip.places.find((each) => each.id === id);
  return place ? withPlace(trip, merged(place, fields)) : trip;
}

/** @param {Trip} trip @param {string} id */
export function withoutPlace(trip, id) {
  /** @param {Place} place */
  const freed = (place) =>
    place.after?.includes(id)
      ? { ...place, after: place.after.filter((each) => each !== id) }
      : place;
  return { ...trip, places: trip.places.filter((place) => place.id !== id).map(freed) };
}

/** @param {Trip} trip @param {Break} meal @param {boolean} isTaken @returns {Trip} */
export function withMeal(trip, meal, isTaken) {
  const breaks = trip.breaks ?? [];
  const others = breaks.filter(({ name }) => name !== meal.name);
  if (!isTaken) {
    const eateries = trip.places.filter((place) => [place.meal].flat().includes(meal.name));
    const rest = eateries.reduce((sum, place) => withoutEating(sum, place, meal), trip);
    return { ...rest, breaks: others };
  }
  return others.length < breaks.length ? trip : { ...trip, breaks: [...others, meal] };
}

/** A place that was there for this meal alone goes with it. @param {Trip} trip @param {Place} place @param {Break} meal */
function withoutEating(trip, place, meal) {
  const others = [place.meal ?? []].flat().filter((name) => name !== meal.name);
  return others.length
    ? withPlaceFields(trip, place.id, { meal: others })
    : withoutPlace(trip, place.id);
}

/** A day that was made longer under one pace would stay as long under the next. @param {Trip} trip @param {string} pace */
export function withPace(trip, pace) {
  const days = Array.isArray(trip.days)
    ? trip.days.map((day) => merged(day, { max_busy_minutes: undefined }))
    : trip.days;
  return merged(trip, { pace, days });
}

/** People's own lists often hold their hotel among the places. @param {Trip} trip @param {string | Spot} hotel */
export function withHotel(trip, hotel) {
  const id = typeof hotel === "string" ? hotel : hotel.id;
  return merged(withoutPlace(trip, id), { hotel, hotels: undefined, max_hotel_changes: undefined });
}

/** @param {Day} day */
export const visitsOf = (day) =>
  /** @type {Visit[]} */ (day.stops.filter(({ kind }) => kind === "place"));

/** Those visited, then those left out. @param {Result | null | undefined} result @returns {Place[]} */
export const placesOf = (result) =>
  result ? [...result.days.flatMap(visitsOf), ...result.skipped] : [];

/** A suggestion that was not used is no loss, and is not counted as one. @param {Result} result */
export const missedWishes = (result) => result.skipped.filter(({ suggested }) => !suggested);

/** The person's own places, and the suggestions that the plan uses. @param {Trip} trip @param {Job | null} job */
export function wishesOf(trip, job) {
  const unused = new Set(job?.result?.skipped.map(({ id }) => id));
  return trip.places.filter(({ id, suggested }) => !(suggested && unused.has(id)));
}
