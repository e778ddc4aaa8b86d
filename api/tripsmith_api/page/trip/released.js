// Makes trips of jobs, and of what the page of the last release kept in this browser.

import { createShare, createTrip, getJob } from "../service/api.js";
import { asProblem } from "../service/connection.js";
import { withEnoughSuggestions } from "./request.js";
import { state } from "./state.js";
import { load, save } from "./storage.js";

const [HELD, DRAFT] = ["tripsmith-trips", "tripsmith-draft"];

/** Under no key: they may be any client's. The latest first. @returns {HeldTrip[]} */
export const heldTrips = () => load("", HELD) ?? [];

/** Those that could not be planned again. @returns {HeldTrip[]} */
export const refusedTrips = () => load("refused") ?? [];

/** @param {HeldTrip} held */
export const forgetRefused = (held) => save("refused", without(refusedTrips(), held));

/** @param {HeldTrip[]} all @param {HeldTrip} held */
function without(all, held) {
  const others = all.filter(({ key }) => key !== held.key);
  return others.length ? others : null;
}

/** @param {string[]} jobs @param {string} tripId */
const rememberTrip = (jobs, tripId) =>
  save("jobs", { ...load("jobs"), ...Object.fromEntries(jobs.map((job) => [job, tripId])) });

/** @param {string} jobId @returns {Promise<string>} */
export async function tripOfJob(jobId) {
  if (!load("jobs")?.[jobId]) {
    while (!(await getJob(jobId, { Prefer: "wait=5" })).finished_at);
    rememberTrip([jobId], (await createTrip({ job_id: jobId }, `job-${jobId}`)).id);
  }
  return load("jobs")[jobId];
}

/** @param {boolean} areOwn Else only a job that this key can read shows a trip to be its own. */
export async function bringOver(areOwn = !state.client.has_key) {
  if (areOwn && load("", DRAFT) && !load("draft")) {
    save("draft", load("", DRAFT));
    save("", null, DRAFT);
  }
  for (const held of heldTrips().reverse()) {
    const job_id = held.jobs.at(-1);
    let trip = await createTrip({ job_id }, `job-${job_id}`).catch(asProblem);
    if (trip instanceof Error && !areOwn) continue;
    if (trip instanceof Error) {
      trip = await createTrip(withEnoughSuggestions(held.trip), `held-${held.key}`, 0).catch(
        asProblem,
      );
    }
    if (trip instanceof Error) save("refused", [{ ...held, cause: trip.cause }, ...refusedTrips()]);
    else {
      if (held.sharedJob && !trip.share)
        await createShare(trip.id, held.sharedJob).catch(asProblem);
      rememberTrip(held.jobs, trip.id);
    }
    save("", without(heldTrips(), held), HELD);
  }
}
