// The address names the job and the view. Its history entry holds what has no job yet.

import { rowsOf } from "./rows.js";
import { state, update } from "./state.js";
import { save } from "./storage.js";

/** @typedef {{trip: Trip, rows: Place[]}} Draft */

export function currentPlace() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const jobId = fields.get("job") ?? undefined;
  const view = /** @type {const} */ (["trip", "places", "plan"]).find(
    (name) => name === fields.get("view"),
  );
  /** @type {Draft | null} */
  const draft = history.state;
  return { jobId, view: view ?? (jobId ? "plan" : "trip"), draft };
}

/** @param {string | undefined} jobId @param {State["view"]} view */
function address(jobId, view) {
  const isUsual = view === (jobId ? "plan" : "trip");
  const fields = new URLSearchParams({ ...(jobId && { job: jobId }), ...(!isUsual && { view }) });
  return location.pathname + (String(fields) && `#${fields}`);
}

/** Keeps the trip on show for a reload. @param {boolean} hasUnplannedEdits */
export function keepPlace(hasUnplannedEdits) {
  const draft = hasUnplannedEdits ? { trip: state.trip, rows: rowsOf(state.trip) } : null;
  history.replaceState(draft, "");
  if (!currentPlace().jobId) save("draft", draft);
}

/** @param {string | undefined} jobId @param {State["view"]} view @param {Draft} [draft] */
export function pushPlace(jobId, view, draft) {
  // The edits that led here are planned now, and Back should undo them.
  if (currentPlace().jobId) history.replaceState(null, "");
  else if (jobId) save("draft", null);
  history.pushState(draft ?? null, "", address(jobId, view));
  update({ view });
}

/** @param {string | undefined} jobId @param {State["view"]} [view] */
export function replacePlace(jobId, view = state.view) {
  history.replaceState(history.state, "", address(jobId, view));
  return update({ view });
}

/** @param {State["view"]} view */
export const showView = (view) => replacePlace(currentPlace().jobId, view);
