// The routes of the public API that the page uses.

import { ROOT, send, storedKey } from "./connection.js";

/** Most plans come in this time, in the reply. The others are followed as events. */
const WAIT_SECONDS = 2;
const JSON_BODY = { "Content-Type": "application/json" };

/** @param {Parameters<typeof send>} call */
const json = async (...call) => (await send(...call)).json();
/** @param {string} name */
const catalogPath = (name) => `v1/catalogs/${encodeURIComponent(name)}`;
/** @param {string} id */
export const jobPath = (id) => `v1/jobs/${encodeURIComponent(id)}`;

export const randomId = () =>
  Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join("");

/** @returns {Promise<State["settings"]>} */
export const getSettings = () => json("GET", "static/settings.json");

/** @returns {Promise<{catalogs: Catalog[], broken: State["brokenCatalogs"]}>} */
export const listCatalogs = () => json("GET", "v1/catalogs");

/** @param {string} name @returns {Promise<Catalog>} */
export const getCatalog = (name) => json("GET", catalogPath(name));

/** @param {string} name */
export const deleteCatalog = (name) => send("DELETE", catalogPath(name));

/** @param {string} name @param {Blob} file @param {string} fileName @param {Record<string, string>} hints */
export function putCatalog(name, file, fileName, hints) {
  const form = new FormData();
  form.append("places", file, fileName);
  return send("PUT", `${catalogPath(name)}?${new URLSearchParams(hints)}`, form);
}

/** @param {string} name @param {Record<string, string>} query @returns {Promise<Place[]>} */
export async function searchCatalog(name, query) {
  const given = Object.entries(query).filter(([, value]) => value);
  return (await json("GET", `${catalogPath(name)}/search?${new URLSearchParams(given)}`)).places;
}

/** @param {string} name @returns {Promise<{name: string, count: number}[]>} */
export const getTags = async (name) => (await json("GET", `${catalogPath(name)}/tags`)).tags;

/** @param {string} name @param {string} bbox @returns {Promise<GeoJSON.FeatureCollection>} */
export const getBaseMap = (name, bbox) => json("GET", `${catalogPath(name)}/map?bbox=${bbox}`);

/** @param {object} request */
export const validate = (request) =>
  send("POST", "v1/validate", JSON.stringify(request), JSON_BODY);

/** @param {string} path @param {object} body @returns {Promise<Job>} */
function createJob(path, body) {
  const headers = { ...JSON_BODY, Prefer: `wait=${WAIT_SECONDS}`, "Idempotency-Key": randomId() };
  return json("POST", path, JSON.stringify(body), headers);
}

/** @param {object} request */
export const submitJob = (request) => createJob("v1/jobs", request);

/** @param {string} id @param {object} revision */
export const reviseJob = (id, revision) => createJob(`${jobPath(id)}/revise`, revision);

/** @param {string} id @returns {Promise<Job>} */
export const getJob = (id) => json("GET", jobPath(id));

/** @param {string} id @returns {Promise<Record<string, any>>} */
export const getRequest = (id) => json("GET", `${jobPath(id)}/request`);

/** @param {string} id */
export const cancelJob = (id) => send("POST", `${jobPath(id)}/cancel`);

/** @param {string} id @returns {Promise<Share>} */
export const getShare = (id) => json("GET", `${jobPath(id)}/share`);

/** @param {string} id @param {string} [replaces] The job whose link is to show this plan.
 * @returns {Promise<Share>} */
export const createShare = (id, replaces) =>
  json("POST", `${jobPath(id)}/share`, JSON.stringify({ replaces }), JSON_BODY);

/** @param {string} id */
export const deleteShare = (id) => send("DELETE", `${jobPath(id)}/share`);

/** @param {string} id @param {string} format */
export const getExport = async (id, format) =>
  (await send("GET", `${jobPath(id)}/itinerary.${format}`)).blob();

/** @param {string} id */
export const printLink = (id) => `${viewerLink(id)}&print`;

/** @param {string} id */
export const itineraryLink = (id) =>
  storedKey() ? viewerLink(id) : new URL(`${jobPath(id)}/itinerary.html`, ROOT).href;

/** @param {string} id */
const viewerLink = (id) =>
  new URL(`static/page/viewer.html?job=${encodeURIComponent(id)}`, ROOT).href;
