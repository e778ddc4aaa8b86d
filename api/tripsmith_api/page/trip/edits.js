// From one request to the next. An edit that waits is stored as one of these names and what it is
// given, which is therefore plain JSON. Null empties a field.

import * as edits from "./edits.js";
import { dayCount, dayOf, defaults, merged, withMore } from "./request.js";

/** @param {Trip} trip @param {Edit} edit @returns {Trip} */
export const applied = (trip, { change, given = [] }) =>
  change ? /** @type {any} */ (edits)[change](trip, ...given) : trip;

/** @param {Trip} trip @param {Patch<Trip>} fields */
export const withFields = (trip, fields) => merged(trip, fields);

/** @param {Trip} trip @param {"travel" | "travelers" | "solver" | "weights" | "interests"} name @param {object} fields */
export function withPart(trip, name, fields) {
  const part = merged(trip[name] ?? {}, fields);
  return merged(trip, { [name]: Object.keys(part).length ? part : null });
}

/** @param {Trip} trip */
export const withMoreSuggestions = (trip) => withMore(trip, 1);

/** A booking stays on its date. @param {Trip} trip @param {string | undefined} start_date @param {Record<string, Patch<Place>>} bookings */
export function withFirstDay(trip, start_date, bookings) {
  const places = trip.places.map((place) => merged(place, bookings[place.id] ?? {}));
  return merged(trip, { start_date, weekday: null, end_date: null, places });
}

/** The departure goes to the new last day, a pin on a day that is gone is taken out, and a new day
 * gets suggestions as the others did. @param {Trip} trip @param {number | undefined} count */
export function withDayCount(trip, count) {
  const isUsable = count && Number.isInteger(count) && count >= 1 && count < 1000;
  if (!isUsable) return merged(trip, { days: count ?? 0 });
  const { from, to, end_time, late_return } = dayOf(trip, dayCount(trip));
  const leaves = to && JSON.stringify(to) !== JSON.stringify(from);
  const staying = leaves
    ? withDay(trip, dayCount(trip), { to: null, end_time: null, late_return: null })
    : trip;
  const places = trip.places.map((place) =>
    (place.day ?? 0) > count && !place.at ? merged(place, { day: null }) : place,
  );
  const added = trip.suggest ? count - dayCount(trip) : 0;
  const longer = { ...(added > 0 ? withMore(staying, added) : staying), places };
  const departure = leaves ? { to, end_time, late_return, open_end: null } : {};
  if (!Array.isArray(trip.days)) return { ...longer, days: count };
  return withDay({ ...longer, days: daysOf(longer, count) }, count, departure);
}

/** @param {Trip} trip @param {number} number @param {Patch<DayRequest>} fields */
export function withDay(trip, number, fields) {
  const days = daysOf(trip, dayCount(trip)).map((day, index) =>
    index + 1 === number ? merged(day, fields) : day,
  );
  return { ...trip, days };
}

/** @param {Trip} trip @param {number} count */
const daysOf = (trip, count) => Array.from({ length: count }, (_, index) => dayOf(trip, index + 1));

/** Adds places, or sets the fields of those that are listed. @param {Trip} trip @param {Patch<Place>[]} given */
export function withPlaces(trip, given) {
  const places = new Map(trip.places.map((place) => [place.id, place]));
  for (const fields of given) {
    const id = String(fields.id);
    places.set(id, merged(places.get(id) ?? { id }, fields));
  }
  const missing = defaults().meals.filter(
    ({ name }) =>
      given.some(({ meal }) => meal === name) && !trip.breaks?.some((each) => each.name === name),
  );
  return missing.reduce(withMeal, { ...trip, places: [...places.values()] });
}

/** @param {Trip} trip @param {string} id @returns {Trip} */
export function withoutPlace(trip, id) {
  /** @param {Place} place */
  const freed = (place) =>
    place.after?.includes(id)
      ? { ...place, after: place.after.filter((each) => each !== id) }
      : place;
  return { ...trip, places: trip.places.filter((place) => place.id !== id).map(freed) };
}

/** Adds, replaces or removes one. @param {Trip} trip @param {Ride | undefined} old @param {Ride | null} ride */
export function withRide(trip, old, ride) {
  const all = trip.rides ?? [];
  const index = all.findIndex((each) => JSON.stringify(each) === JSON.stringify(old));
  const rides = [...all];
  rides.splice(index < 0 ? all.length : index, 1, ...(ride ? [ride] : []));
  return merged(trip, { rides: rides.length ? rides : null });
}

/** Adds a break, or sets its hours. @param {Trip} trip @param {Partial<Break>} meal @returns {Trip} */
export function withMeal(trip, meal) {
  const breaks = new Map(trip.breaks?.map((each, index) => [each.name ?? index, each]));
  const name = String(meal.name);
  breaks.set(name, merged(breaks.get(name) ?? /** @type {Break} */ (meal), meal));
  return { ...trip, breaks: [...breaks.values()] };
}

/** A place that was there for this meal alone goes with it. @param {Trip} trip @param {string} meal */
export function withoutMeal(trip, meal) {
  const rest = trip.places.reduce((sum, { id, meal: own }) => {
    const others = [own ?? []].flat().filter((name) => name !== meal);
    if (others.length === [own ?? []].flat().length) return sum;
    return others.length ? withPlaces(sum, [{ id, meal: others }]) : withoutPlace(sum, id);
  }, trip);
  return { ...rest, breaks: (trip.breaks ?? []).filter(({ name }) => name !== meal) };
}

/** A day that was made longer under one pace would stay as long under the next. @param {Trip} trip @param {string} pace */
export function withPace(trip, pace) {
  const days = Array.isArray(trip.days)
    ? trip.days.map((day) => merged(day, { max_busy_minutes: null }))
    : trip.days;
  return merged(trip, { pace, days });
}

/** A request has a pace or the paper's settings, never both. Its `metadata` holds what the score
 * has no use for. @param {Trip} trip @param {string[]} wishes The places that stay. */
export function byScore(trip, wishes) {
  const { pace, interests, suggest, metadata } = trip;
  const places = trip.places.filter(({ id }) => wishes.includes(id));
  return merged(trip, {
    ...{ pace: null, interests: null, suggest: null, coverage: "balanced" },
    places: places.map((place) => merged(place, { suggested: null })),
    metadata: {
      ...metadata,
      with_a_pace: { pace, interests, suggest: places.length ? undefined : suggest },
    },
  });
}

/** @param {Trip} trip */
export function byPace(trip) {
  const { with_a_pace, ...metadata } = trip.metadata ?? {};
  return merged(withPart(trip, "solver", { algorithm: null }), {
    ...{ pace: defaults().pace, weights: null, coverage: null, ...Object(with_a_pace) },
    metadata: Object.keys(metadata).length ? metadata : null,
  });
}

/** People's own lists often hold their hotel among the places. @param {Trip} trip @param {string | Spot} hotel */
export function withHotel(trip, hotel) {
  const id = typeof hotel === "string" ? hotel : hotel.id;
  return merged(withoutPlace(trip, id), { hotel, hotels: null, max_hotel_changes: null });
}

/** A corrected file. All that was said of the places that are still in it holds.
 * @param {Trip} trip @param {Patch<Trip>} fields @param {string[]} gone @param {Place[]} fresh */
export function withFile(trip, fields, gone, fresh) {
  return merged(withPlaces(gone.reduce(withoutPlace, trip), fresh), fields);
}
