// The revision that turns one request into another, and where its faults belong.

import { dayCount } from "./request.js";

/** After a change to one of these, keeping each stop on its day would only hold the plan back. */
const RESHAPING = [
  "start_date",
  "hotel",
  "hotels",
  "max_hotel_changes",
  "pace",
  "interests",
  "travel",
  "travelers",
  "solver",
];

/** @typedef {{add?: Place[], remove?: string[], update?: Place[], set?: object, remedy?: object}} Revision */

/** @param {Trip} before @param {Trip} after @returns {Revision} */
export function revisionBetween(before, after) {
  const old = new Map(before.places.map((place) => [place.id, place]));
  const ids = new Set(after.places.map(({ id }) => id));
  const set = mergePatch({ ...before, places: [] }, { ...after, places: [] });
  const isResized = dayCount(before) !== dayCount(after);
  // Given only their number, the service moves the departure and the hotels with the days.
  if (isResized) set.days = dayCount(after);
  if (isResized || RESHAPING.some((name) => name in set)) set.keep_days = false;
  // Suggestions go when the pace does, unless they are in a list that is given whole.
  if (set.pace === null) return { set: { ...set, places: after.places } };
  const parts = {
    add: after.places.filter(({ id }) => !old.has(id)),
    remove: [...old.keys()].filter((id) => !ids.has(id)),
    update: after.places
      .map((place) => ({ ...mergePatch(old.get(place.id) ?? place, place), id: place.id }))
      .filter((fields) => Object.keys(fields).length > 1),
    set,
  };
  return Object.fromEntries(Object.entries(parts).filter(([, part]) => Object.keys(part).length));
}

/** RFC 7396. @param {Record<string, any>} before @param {Record<string, any>} after */
function mergePatch(before, after) {
  /** @type {Record<string, any>} */
  const patch = {};
  for (const name of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const [old, now] = [before[name], after[name]];
    if (JSON.stringify(old) === JSON.stringify(now)) continue;
    patch[name] = isObject(old) && isObject(now) ? mergePatch(old, now) : (now ?? null);
  }
  return patch;
}

/** @param {unknown} value */
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @param {string} id */
export const placePointer = (id) => `/places/${encodeURIComponent(id)}`;

/**
 * Points a fault at the request, whether it was found there or in a revision, and at a place by id.
 * @param {Fault} fault @param {Trip} trip @param {string} [edited] The place that the revision is about.
 */
export function located(fault, trip, edited) {
  const pointer = fault.request_pointer ?? fault.pointer.replace(/^\/set/, "");
  const [, index, rest = ""] = pointer.match(/^\/(?:places|add|update)\/(\d+)(.*)/) ?? [];
  const id =
    fault.id ??
    (index && (pointer.startsWith("/places") ? trip.places[Number(index)]?.id : edited));
  return { ...fault, pointer: id ? placePointer(id) + rest : pointer };
}

/** Why the server did not apply an edit that it had taken. @param {Api.JobError | null} [error] @returns {Fault[]} */
export function faultsOf(error) {
  if (error?.errors?.length) return /** @type {Fault[]} */ (error.errors);
  const cause = error?.cause ?? "Its search was stopped.";
  return (error?.places?.length ? error.places : [null]).map((id) => ({ pointer: "", cause, id }));
}
