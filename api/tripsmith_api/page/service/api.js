// The routes of the public API that the page uses.

import { ROOT, send, storedKey } from "./connection.js";

/** Most plans come in this time, in the reply. The others are followed. */
const WAIT_SECONDS = 2;
const JSON_BODY = { "Content-Type": "application/json" };

/** @param {Parameters<typeof send>} call */
const json = async (...call) => (await send(...call)).json();
/** @param {string} name */
const catalogPath = (name) => `v1/catalogs/${encodeURIComponent(name)}`;
/** @param {string} id */
const jobPath = (id) => `v1/jobs/${encodeURIComponent(id)}`;
/** @param {string} id */
const tripPath = (id) => `v1/trips/${encodeURIComponent(id)}`;

export const randomId = () =>
  Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join("");

/** @returns {Promise<State["settings"]>} */
export const getSettings = () => json("GET", "static/settings.json");

/** @returns {Promise<State["client"]>} */
export const getClient = () => json("GET", "static/client.json");

/** @returns {Promise<{catalogs: Catalog[], broken: State["brokenCatalogs"]}>} */
export const listCatalogs = () => json("GET", "v1/catalogs");

/** @param {string} name @returns {Promise<Catalog>} */
export const getCatalog = (name) => json("GET", catalogPath(name));

/** @param {string} name */
export const deleteCatalog = (name) => send("DELETE", catalogPath(name));

/** @param {string} name @param {File} file @param {Record<string, string>} hints @returns {Promise<Catalog>} */
export function putCatalog(name, file, hints) {
  const form = new FormData();
  form.append("places", file);
  return json("PUT", `${catalogPath(name)}?${new URLSearchParams(hints)}`, form);
}

/** @param {Catalog} catalog @param {Record<string, string>} query @returns {Promise<Place[]>} */
export async function searchCatalog({ name, trip = "" }, query) {
  const given = Object.entries({ ...query, trip }).filter(([, value]) => value);
  return (await json("GET", `${catalogPath(name)}/search?${new URLSearchParams(given)}`)).places;
}

/** @param {Catalog} catalog @returns {Promise<{name: string, count: number}[]>} */
export const getTags = async ({ name, trip = "" }) =>
  (await json("GET", `${catalogPath(name)}/tags?${new URLSearchParams({ trip })}`)).tags;

/** @param {string} name @param {string} bbox @returns {Promise<GeoJSON.FeatureCollection>} */
export const getBaseMap = (name, bbox) => json("GET", `${catalogPath(name)}/map?bbox=${bbox}`);

/** @param {object} request */
export const validate = (request) =>
  send("POST", "v1/validate", JSON.stringify(request), JSON_BODY);

/** @param {string} key @param {number} seconds */
const once = (key, seconds) => ({
  ...JSON_BODY,
  Prefer: `wait=${seconds}`,
  "Idempotency-Key": key,
});

/** @param {object} body A request, or a job's id. @param {string} key @returns {Promise<Saved>} */
export const createTrip = (body, key, seconds = WAIT_SECONDS) =>
  json("POST", "v1/trips", JSON.stringify(body), once(key, seconds));

/** @param {Saved} trip @param {"edits" | "restore"} route @param {object} body @param {string} key
 * @returns {Promise<Saved>} */
export function postToTrip({ id, version }, route, body, key) {
  const headers = { ...once(key, WAIT_SECONDS), "If-Match": `"${version}"` };
  return json("POST", `${tripPath(id)}/${route}`, JSON.stringify(body), headers);
}

/** @param {string} id @param {Record<string, string>} [headers] @returns {Promise<Saved>} */
export const getTrip = (id, headers) => json("GET", tripPath(id), undefined, headers);

/** @param {string | null} cursor @returns {Promise<Api.TripList>} */
export const listTrips = (cursor) =>
  json("GET", `v1/trips?${new URLSearchParams(cursor ? { cursor } : {})}`);

/** @param {string} id */
export const deleteTrip = (id) => send("DELETE", tripPath(id));

/** @param {string} id @param {Record<string, string>} [headers] @returns {Promise<Api.Job>} */
export const getJob = (id, headers) => json("GET", jobPath(id), undefined, headers);

/** @param {string} id */
export const cancelJob = (id) => send("POST", `${jobPath(id)}/cancel`);

/** @param {string} id @param {string} [replaces] The job whose link is to show this trip. */
export const createShare = (id, replaces) =>
  send("POST", `${tripPath(id)}/share`, JSON.stringify({ replaces }), JSON_BODY);

/** @param {string} id */
export const deleteShare = (id) => send("DELETE", `${tripPath(id)}/share`);

/** @param {string} id @param {string} format `json` is the trip itself, as a file to load again. */
export async function getExport(id, format) {
  const file = format === "json" ? "file" : `itinerary.${format}`;
  return (await send("GET", `${tripPath(id)}/${file}`)).blob();
}

/** @param {string} id */
export const printLink = (id) => `${viewerLink(id)}&print`;

/** @param {string} id */
export const itineraryLink = (id) =>
  storedKey() ? viewerLink(id) : new URL(`${tripPath(id)}/itinerary.html`, ROOT).href;

/** @param {string} id */
const viewerLink = (id) =>
  new URL(`static/page/viewer.html?trip=${encodeURIComponent(id)}`, ROOT).href;
