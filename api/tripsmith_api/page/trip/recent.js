// The trips made in this browser, each with its request, so that it outlasts its job.

import { titleCase } from "../view/text.js";
import { dayCount } from "./request.js";
import { load, save } from "./storage.js";

const MAX_TRIPS = 20;
const MAX_JOBS = 50;

/** The latest first. @returns {RecentTrip[]} */
export const recentTrips = () => load("trips") ?? [];

/** @param {string | null | undefined} jobId */
export const recentTripOf = (jobId) => recentTrips().find(({ jobs }) => jobs.includes(jobId ?? ""));

/** @param {Trip} trip */
export function tripName(trip) {
  const count = dayCount(trip);
  const days = count === 1 ? "A day" : `${count} days`;
  const where = titleCase(trip.catalog?.replace(/^my-/, "") ?? "");
  return trip.title || (where ? `${days} in ${where}` : `${days} away`);
}

/** @param {Job} job @param {Trip} trip @param {Job | null} [parent] */
export function rememberTrip(job, trip, parent) {
  const known = recentTripOf(job.id) ?? recentTripOf(parent?.id ?? job.parent_id);
  const jobs = [...(known?.jobs ?? []).filter((id) => id !== job.id), job.id].slice(-MAX_JOBS);
  const visited = job.result?.summary.visited;
  keep({ key: job.id, ...known, jobs, name: tripName(trip), trip, visited });
}

/** @param {string} jobId @param {string | undefined} sharedJob */
export function rememberShare(jobId, sharedJob) {
  const known = recentTripOf(jobId);
  if (known) keep({ ...known, sharedJob });
}

/** @param {string} key */
export function forgetTrip(key) {
  const others = recentTrips().filter((trip) => trip.key !== key);
  save("trips", others);
}

/** When storage is full, the oldest trips make room. @param {RecentTrip} latest */
function keep(latest) {
  const others = recentTrips().filter(({ key }) => key !== latest.key);
  const trips = [latest, ...others].slice(0, MAX_TRIPS);
  while (trips.length && !save("trips", trips)) trips.pop();
}
