// Finds places and hotels: by name in the catalog, or in a pasted map link.

import { randomId, searchCatalog } from "../service/api.js";
import { asProblem } from "../service/connection.js";
import { hasHotels } from "./catalog.js";
import { isLink, readMapLink } from "./links.js";
import { learnRows } from "./rows.js";
import { NO_SEARCH, state, update } from "./state.js";

const GATEWAYS = ["station", "airport"];
const LINK_ADVICE =
  "This link holds no position. Open it, then copy the long address from the browser, " +
  "or copy the place's coordinates.";

/** A place that no catalog has. @param {{name?: string, lat: number, lon: number}} point @returns {Place} */
export function ownPlace({ name, lat, lon }) {
  /** @param {number} degrees */
  const rounded = (degrees) => Number(degrees.toFixed(6));
  return { id: `own-${randomId()}`, name, lat: rounded(lat), lon: rounded(lon), kind: "own" };
}

/** @param {Partial<Search>} change */
export async function searchPlaces(change) {
  const asked = { ...state.search, ...change };
  update({ search: asked });
  // With no name to go by, the best known: enough to leave some when many are listed already.
  const limit = asked.query ? 20 : Math.min(200, 30 + state.trip.places.length);
  const found = await (asked.query || asked.tag ? find(asked, "places", limit) : ideas(limit));
  if (state.search === asked) update({ search: { ...asked, ...found } });
}

/** What the person is interested in comes first, and what they leave out does not come. @param {number} limit */
async function ideas(limit) {
  const interests = Object.entries(state.trip.interests ?? {});
  const tag = interests.flatMap(([name, factor]) => (factor > 1 ? [name] : [])).join();
  const asked = [...new Set([tag, ""])].map((each) =>
    find({ ...NO_SEARCH, tag: each }, "places", limit),
  );
  const found = (await Promise.all(asked)).flatMap(({ places }) => places);
  const wanted = found.filter(
    ({ tags }) => !interests.some(([name, factor]) => !factor && tags?.includes(name)),
  );
  return { places: [...new Map(wanted.map((place) => [place.id, place])).values()], advice: "" };
}

/** @param {string} pointer The field that is being picked. @param {string} query */
export async function searchEnds(pointer, query) {
  const asked = { ...NO_SEARCH, places: state.picker?.places ?? null, pointer, query };
  update({ picker: asked });
  const isForRide = pointer.startsWith("/rides") && !query;
  const kind = query || isForRide || !hasHotels() ? "all" : "hotels";
  const found = await find({ ...asked, tag: isForRide ? GATEWAYS.join() : "" }, kind, 30);
  /** A square and a hotel may share a name. @param {Place} place */
  const rank = ({ kind, tags }) =>
    Number(
      pointer.startsWith("/hotel")
        ? kind === "hotel"
        : (tags?.some((tag) => GATEWAYS.includes(tag)) ?? false),
    );
  found.places = found.places.sort((one, other) => rank(other) - rank(one)).slice(0, 8);
  if (state.picker === asked) update({ picker: { ...asked, ...found } });
  return found.places;
}

/** @param {Search} search @param {string} kind @param {number} limit */
async function find({ query, tag }, kind, limit) {
  const point = readMapLink(query);
  if (point) return { places: [ownPlace(point)], advice: "" };
  if (isLink(query)) return { places: [], advice: LINK_ADVICE };
  if (!state.catalog) return { places: [], advice: "" };
  try {
    const fields = { q: query.trim(), tags: tag, kind, limit: String(limit) };
    const places = await searchCatalog(state.catalog, fields);
    learnRows(places);
    return { places, advice: "" };
  } catch (error) {
    return { places: [], advice: asProblem(error).cause };
  }
}
