// The address names the trip and the view.

import { update } from "./state.js";

export function currentPlace() {
  const { trip, job, view } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const known = /** @type {const} */ (["trip", "places", "plan"]).find((name) => name === view);
  return { tripId: trip, jobId: job, view: known ?? ((trip ?? job) ? "plan" : "trip") };
}

/** @param {string | undefined} trip @param {State["view"]} view @param {"push" | "replace"} how */
export function goTo(trip, view, how) {
  const isUsual = view === (trip ? "plan" : "trip");
  const fields = new URLSearchParams({ ...(trip && { trip }), ...(!isUsual && { view }) });
  history[`${how}State`](null, "", location.pathname + (String(fields) && `#${fields}`));
  return update({ view });
}

/** @param {State["view"]} view */
export const showView = (view) => goTo(currentPlace().tripId, view, "replace");
