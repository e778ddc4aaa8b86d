// Which points the map shows, and as what.

import { visitsOf, wishesOf } from "../trip/request.js";
import { described, spotOf } from "../trip/rows.js";
import { foundPlaces } from "../view/places.js";

/** @type {Record<string, string>} */
const PARKED = { car: "Leave the car here", bicycle: "Leave the bike here" };

/**
 * A wish is on the list but not in the plan. An idea is not on the list. A halt is where a
 * vehicle is boarded or left.
 * @typedef {object} Mark
 * @property {"hotel" | "visit" | "halt" | "wish" | "idea"} kind
 * @property {string} key
 * @property {Place} place
 * @property {[number, number]} at
 * @property {number} [day]
 * @property {number} [number]
 */

/** @param {Day} day @returns {Place[]} */
function haltsOf({ stops, return_legs = [], ...day }) {
  /** @param {string} what @param {Api.LegEnd | Api.DayEnd} at */
  const halt = (what, { name, lat, lon }) => ({
    id: `${what} ${lat} ${lon}`,
    name: what + name,
    lat,
    lon,
  });
  const legs = [...stops.flatMap((stop) => stop.legs ?? []), ...return_legs];
  return [
    ...legs.flatMap(({ mode, vehicle, from, to, stay_on_board }, index) => {
      if (mode in PARKED) {
        const spots = [from, to].filter(({ id }) => id !== day.from.id && id !== day.to.id);
        return spots.map((spot) => halt(PARKED[mode], { ...spot, name: "" }));
      }
      const [isBoarded, isLeft] = [
        vehicle && !stay_on_board,
        vehicle && !legs[index + 1]?.stay_on_board,
      ];
      return [
        ...(isBoarded ? [halt(`${vehicle} from `, from)] : []),
        ...(isLeft ? [halt("Get off at ", to)] : []),
      ];
    }),
    ...stops.flatMap(({ ride }) => (ride ? [halt("", ride.from), halt("", ride.to)] : [])),
  ];
}

/** The most important first. @param {State} state @returns {Mark[]} */
export function marksOf({ result, saved, trip, view, shownDay, picker }) {
  const allDays = result?.days ?? [];
  const days = allDays.filter(({ day }) => (shownDay ?? day) === day);
  const visited = new Set(allDays.flatMap(visitsOf).map(({ id }) => id));
  const ends = days.length
    ? days.flatMap((day) => (day.open_end ? [day.from] : [day.from, day.to]))
    : (trip.hotels ?? (trip.hotel ? [trip.hotel] : [])).map(spotOf);
  const wishes = shownDay
    ? []
    : wishesOf(trip, result)
        .filter(({ id }) => !visited.has(id))
        .map(described);
  const hotels = picker?.pointer.startsWith("/hotel") && view === "trip" ? picker.places : null;
  const ideas = hotels ?? (view === "places" || !saved ? foundPlaces() : []);
  const rideEnds = allDays.flatMap(({ stops }) =>
    stops.flatMap(({ ride }) => (ride ? [ride.from.id, ride.to.id] : [])),
  );
  const marks = [
    ...ends
      .filter(({ id }) => !rideEnds.includes(id))
      .map((place) => ({ kind: /** @type {const} */ ("hotel"), place })),
    ...days.flatMap((day) =>
      visitsOf(day).map((place, index) => ({
        kind: /** @type {const} */ ("visit"),
        ...{ place, day: day.day, number: index + 1 },
      })),
    ),
    ...days.flatMap((day) =>
      haltsOf(day).map((place) => ({ kind: /** @type {const} */ ("halt"), place, day: day.day })),
    ),
    ...wishes.map((place) => ({ kind: /** @type {const} */ ("wish"), place })),
    ...ideas.map((place) => ({ kind: /** @type {const} */ ("idea"), place })),
  ];
  const found = new Map();
  for (const mark of marks) {
    const { id, lat, lon } = mark.place;
    const key =
      mark.kind === "hotel" || mark.place.kind === "hotel" ? `hotel ${id}` : `place ${id}`;
    const isLocated = typeof lat === "number" && typeof lon === "number";
    if (isLocated && !found.has(key)) found.set(key, { ...mark, key, at: [lat, lon] });
  }
  return [...found.values()];
}
