// Opens the trip that the address names, and goes from one trip or plan to another.

import { getJob, getRequest } from "../service/api.js";
import { asProblem } from "../service/connection.js";
import { firstTrip, loadCatalog, loadCatalogList } from "./catalog.js";
import { currentPlace, keepPlace, pushPlace, replacePlace } from "./location.js";
import { planNow, startFrom } from "./planner.js";
import { recentTripOf, rememberTrip } from "./recent.js";
import { merged, tripOf } from "./request.js";
import { learnRows } from "./rows.js";
import { state, update } from "./state.js";
import { load } from "./storage.js";

/** Counts openings, so that a slow one does not overtake a later one. */
let openings = 0;

export async function openLocation() {
  const opening = ++openings;
  const { jobId, view, draft } = currentPlace();
  try {
    if (!state.isReady) await loadCatalogList();
    const found = jobId ? await fetchJob(jobId) : null;
    const expired = jobId && !found ? recentTripOf(jobId) : undefined;
    const kept = draft ?? (jobId ? null : load("draft"));
    const known = found?.trip ?? expired?.trip ?? kept?.trip;
    const trip = known ?? (await firstTrip(state.catalogs.find(({ own }) => !own)?.name));
    await loadCatalog(trip.catalog);
    if (opening !== openings) return;
    learnRows(kept?.rows ?? []);
    startFrom(trip, found?.job ?? null, found ? draft?.trip : undefined);
    update({ view, isReady: true, dialog: null, picker: null, shownDay: null, selected: null });
    if (found) return rememberTrip(found.job, trip);
    replacePlace(undefined, jobId ? "trip" : view);
    keepPlace(true);
    if (expired) await planNow();
    if (jobId) {
      const sequel = expired ? "It was planned again from your choices." : "Start a new one.";
      update({ notice: { text: `That plan is no longer on the server. ${sequel}` } });
    }
  } catch (error) {
    update({ isReady: true, notice: { text: asProblem(error).message, isError: true } });
  }
}

/** Null if the job has expired, or is another client's. @param {string} id */
async function fetchJob(id) {
  // A job of the first release has no request to read, but its plan can be shown.
  const request = getRequest(id).catch(() => null);
  const job = await getJob(id).catch((error) => {
    if (asProblem(error).code !== "job_not_found") throw error;
  });
  if (!job) return null;
  const fallback = { days: job.result?.days.length };
  return { job, trip: tripOf((await request) ?? fallback, job.result) };
}

/** @param {string} jobId @param {State["view"]} view */
export function openJob(jobId, view) {
  pushPlace(jobId, view);
  return openLocation();
}

/**
 * @param {string | undefined} catalog
 * @param {() => Partial<Trip>} [choices] Those that carry over. The form is in use while the catalog loads.
 */
export async function openNewTrip(catalog, choices) {
  try {
    const trip = { ...(await firstTrip(catalog)), ...merged(choices?.() ?? {}, {}) };
    pushPlace(undefined, "trip", { trip, rows: [] });
    await update({ redo: [] });
    await openLocation();
  } catch (error) {
    update({ notice: { text: asProblem(error).message, isError: true } });
  }
}

export const canUndo = () => Boolean(state.job?.parent_id) && !state.progress;

export async function undo() {
  const { job, redo, view } = state;
  if (!job?.parent_id || !canUndo()) return;
  await openJob(job.parent_id, view);
  update({ redo: [...redo, job.id], notice: { text: "Undone." } });
}

export async function redo() {
  const jobId = state.redo.at(-1);
  if (!jobId || state.progress) return;
  await openJob(jobId, state.view);
  update({ redo: state.redo.slice(0, -1), notice: { text: "Redone." } });
}
