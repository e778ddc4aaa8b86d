// The catalog that a trip draws on.

import { middleOf } from "../map/geometry.js";
import { getCatalog, getTags, listCatalogs, searchCatalog } from "../service/api.js";
import { asProblem } from "../service/connection.js";
import { isKind } from "../view/text.js";
import { merged, newTrip } from "./request.js";
import { forgetRows, learnRows } from "./rows.js";
import { NO_SEARCH, state, update } from "./state.js";

const NO_ROWS = { description: null, place_count: 0, hotel_count: 0, has_travel_times: false };
const MAX_TAGS = 16;
const BEST_KNOWN = 200;
const MAX_PLACES = 1000;
const MAX_HOTELS = 100;

/** @param {string} name */
export const regionOf = (name) => state.catalogs.find((each) => each.name === name)?.region;

export async function loadCatalogList() {
  const { catalogs, broken } = await listCatalogs();
  update({ catalogs, brokenCatalogs: broken });
}

/** A region may hold thousands of places, so it is only ever searched. So is a trip's own copy of a
 * file that was removed. @param {string | undefined} name @param {string} [trip] */
export async function loadCatalog(name, trip) {
  if (name === state.catalog?.name && !state.catalog?.trip) return;
  const copy = name && trip ? { ...NO_ROWS, name, trip } : undefined;
  /** @type {Catalog | undefined} */
  const summary = state.catalogs.find((each) => each.name === name) ?? copy;
  const isWhole = summary && !summary.trip && (summary.own || !summary.region);
  const found =
    summary &&
    (await Promise.all([
      isWhole ? getCatalog(summary.name) : summary,
      getTags(summary),
      searchCatalog(summary, { kind: "places", limit: String(BEST_KNOWN) }),
    ]).catch((error) => void asProblem(error)));
  const [read, tags, best] = found ?? [null, [], []];
  const catalog = read?.matched_in ? { ...read, region: regionOf(read.matched_in) } : read;
  forgetRows();
  learnRows(catalog?.places ?? best);
  learnRows(catalog?.hotels ?? [], "hotel");
  update({ catalog, tags: tagsToOffer(tags, best, Boolean(catalog?.region)), search: NO_SEARCH });
}

/**
 * The kinds of the best-known places come first: by count alone, a city is all kinds of food.
 * A region's first tag is a broad one, and those are enough.
 * @param {{name: string}[]} all The commonest first. @param {Place[]} best @param {boolean} isRegion
 */
function tagsToOffer(all, best, isRegion) {
  const leading = best.flatMap(({ tags = [] }) => (isRegion ? tags.slice(0, 1) : tags));
  /** @param {string} name */
  const uses = (name) => leading.filter((tag) => tag === name).length;
  const names = all
    .map(({ name }) => name)
    .filter((name) => isKind(name))
    .filter((name) => !isRegion || uses(name) || name === "food");
  return names.sort((one, other) => uses(other) - uses(one)).slice(0, MAX_TAGS);
}

/**
 * A trip that can be planned at once. A person's own file is their wish list.
 * @param {string | undefined} name
 */
export async function firstTrip(name) {
  await loadCatalog(name);
  const { catalog } = state;
  const trip = newTrip(catalog);
  if (!catalog) return trip;
  const [hotel] = catalog.own && catalog.hotels?.length ? catalog.hotels : await bestHotels(1);
  const wishes = catalog.own && catalog.place_count <= MAX_PLACES ? (catalog.places ?? []) : [];
  return merged(trip, {
    hotel: hotel?.id ?? standInHotel(catalog.places ?? []),
    places: wishes.map(({ id }) => ({ id })),
  });
}

/** Until the person says where they stay. @param {Place[]} places @returns {Spot | undefined} */
function standInHotel(places) {
  const points = places.flatMap(({ lat, lon }) =>
    typeof lat === "number" && typeof lon === "number" ? [L.latLng(lat, lon)] : [],
  );
  if (!points.length) return undefined;
  const { lat, lng } = middleOf(points);
  return { id: "middle-of-the-places", name: "The middle of your places", lat, lon: lng };
}

/** A file that was matched to a region has that one's too. */
export const hasHotels = () => Boolean(state.catalog?.hotel_count || state.catalog?.matched_in);

/** The best known first. @param {number} [count] */
export async function bestHotels(count = MAX_HOTELS) {
  if (!state.catalog || !hasHotels()) return [];
  const query = { kind: "hotels", limit: String(count) };
  const hotels = await searchCatalog(state.catalog, query).catch(asProblem);
  if (!Array.isArray(hotels)) return [];
  learnRows(hotels);
  return hotels;
}
