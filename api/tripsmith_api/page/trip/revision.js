// The revision that turns one request into another, and where its faults belong.

/** After a change to one of these, keeping each stop on its day would only hold the plan back. */
const RESHAPING = [
  "start_date",
  "hotel",
  "hotels",
  "max_hotel_changes",
  "pace",
  "interests",
  "travel",
  "solver",
];

const NAMED_IN_WORDS = /^The (?:revised request's (\/\S+)|place "(.+?)"(?:, `\S+`)?): (.*)/s;

/** @typedef {{add?: Place[], remove?: string[], update?: Place[], set?: object, remedy?: object}} Revision */

/** @param {Trip} before @param {Trip} after @returns {Revision} */
export function revisionBetween(before, after) {
  const old = new Map(before.places.map((place) => [place.id, place]));
  const ids = new Set(after.places.map(({ id }) => id));
  const set = mergePatch({ ...before, places: [] }, { ...after, places: [] });
  /** @param {Trip} trip */
  const length = ({ days }) => (Array.isArray(days) ? days.length : days);
  if (RESHAPING.some((name) => name in set) || length(before) !== length(after)) {
    set.keep_days = false;
  }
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
 * @param {Fault} fault @param {Trip} trip @param {Revision} revision @returns {Fault}
 */
export function located({ pointer, detail }, trip, revision) {
  // What the revision does not touch is named in the words alone.
  const [, field, id, cause] = (!pointer && detail.match(NAMED_IN_WORDS)) || [];
  if (cause) return { pointer: field ?? placePointer(id), detail: cause };
  const [, list, index, rest] = pointer.match(/^(?:\/set)?\/(places|add|update)\/(\d+)(.*)/) ?? [];
  const places = list === "places" ? trip.places : revision[list === "add" ? "add" : "update"];
  const place = places?.[Number(index)];
  return { pointer: place ? placePointer(place.id) + rest : pointer.replace(/^\/set/, ""), detail };
}
