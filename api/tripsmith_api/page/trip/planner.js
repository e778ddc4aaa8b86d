// Turns edits into plans. Once a trip has a plan, every edit is sent as a revision of it.

import { cancelJob, getRequest, reviseJob, submitJob, validate } from "../service/api.js";
import { asProblem, Problem } from "../service/connection.js";
import { followJob } from "../service/events.js";
import { describeChanges } from "./changes.js";
import { keepPlace, pushPlace, replacePlace } from "./location.js";
import { rememberTrip } from "./recent.js";
import { tripOf, withEnoughSuggestions } from "./request.js";
import { located, placePointer, revisionBetween } from "./revision.js";
import { learnFrom } from "./rows.js";
import { state, update } from "./state.js";

/**
 * @typedef {object} Edit
 * @property {(trip: Trip) => Trip} change
 * @property {string} [done] Says what was done, once it is planned.
 * @property {string} [id] The place that it is about.
 * @property {boolean} [staysIfRefused] A form keeps a wrong value, with the error beside it.
 * @property {boolean} [showsOwnFaults] A dialog does.
 * @property {import("./revision.js").Revision} [revision] What only the service can work out.
 * @typedef {Edit & {settle: (faults: Fault[]) => void, wasRefused?: boolean}} Queued
 */

/** What belongs to the trip on show. Work for a trip that was left sees that this was replaced. */
let session = newSession({ places: [] });

/** @param {Trip} planned The request of the job on show, which `edits` go on from. */
function newSession(planned) {
  return { planned, edits: /** @type {Queued[]} */ ([]), isBusy: false, longJob: "" };
}

const wanted = () => session.edits.reduce((trip, { change }) => change(trip), session.planned);

/** @param {Trip} trip @param {Job | null} job @param {Trip} [unplanned] Edits that had no plan yet. */
export function startFrom(trip, job, unplanned) {
  session = newSession(trip);
  learnFrom(job?.result);
  update({ trip, job, progress: null, faults: [], notice: null });
  if (job && !job.finished_at) drain(job);
  else if (unplanned) edit({ change: () => unplanned, staysIfRefused: true });
}

/** Resolves with what was wrong with the edit, or with nothing. @param {Edit} asked
 * @returns {Promise<Fault[]>} */
export async function edit(asked) {
  if (state.job || session.isBusy) return enqueue(asked);
  const faults = asked.showsOwnFaults ? await faultsOf(asked.change(session.planned)) : [];
  if (faults.length) return faults;
  session.planned = asked.change(session.planned);
  update({ trip: session.planned, faults: [], notice: asked.done ? { text: asked.done } : null });
  keepPlace(true);
  return [];
}

/** Sets fields from a form. @param {(trip: Trip) => Trip} change */
export const editForm = (change) => edit({ change, staysIfRefused: true });

export const planNow = () => enqueue({ change: (trip) => trip });

export function stopSearch() {
  if (session.longJob) cancelJob(session.longJob).catch(asProblem);
}

/** Before there is a plan, only what an edit adds to the faults counts against it. @param {Trip} trip */
async function faultsOf(trip) {
  /** @param {Trip} each */
  const check = (each) =>
    validate(each).then(
      () => [],
      (error) => asProblem(error).faults.map((fault) => located(fault, each, {})),
    );
  const [before, after] = await Promise.all([check(session.planned), check(trip)]);
  return after.filter(({ pointer }) => !before.some((old) => old.pointer === pointer));
}

/** @param {Edit} asked @returns {Promise<Fault[]>} */
function enqueue(asked) {
  return new Promise((settle) => {
    session.edits.push({ ...asked, settle });
    update({ trip: wanted() });
    keepPlace(true);
    if (session.isBusy) stopSearch();
    else drain();
  });
}

/** Edits made while a plan is on its way go together into the next. @param {Job} [running] */
async function drain(running) {
  const own = session;
  own.isBusy = true;
  update({ progress: { fraction: null } });
  if (running) {
    const job = await watch(running).catch(() => running);
    if (own !== session) return;
    own.planned = tripOf(own.planned, job.result);
    learnFrom(job.result);
    update({ job });
  }
  while (own === session && own.edits.some(({ wasRefused }) => !wasRefused)) await plan();
  if (own !== session) return;
  own.isBusy = false;
  if (!state.job) session = newSession(wanted());
  if (state.progress) update({ progress: null, trip: wanted() });
  keepPlace(!state.job || own.edits.length > 0);
}

async function plan() {
  const own = session;
  const [batch, trip, parent] = [[...own.edits], wanted(), state.job];
  const extras = batch.map((each) => each.revision);
  const revision = Object.assign(revisionBetween(own.planned, trip), ...extras);
  if (!state.progress) update({ progress: { fraction: null } });
  let hasOwnAddress = false;
  /** @type {Fault[]} */
  let faults = [];
  try {
    let job = await create(parent, revision, trip);
    if (own === session && !job.finished_at) {
      hasOwnAddress = true;
      pushPlace(job.id, "plan");
      job = await watch(job);
    }
    if (!job.result || job.error) throw failureOf(job, trip);
    const request = await getRequest(job.id);
    if (own !== session) return;
    own.planned = tripOf(request, job.result);
    own.edits = own.edits.slice(batch.length);
    learnFrom(job.result);
    if (!hasOwnAddress) pushPlace(job.id, parent ? state.view : "plan");
    const notice = parent && { text: describeChanges(batch, job.result), canUndo: true };
    const shownDay = (state.shownDay ?? 0) > job.result.days.length ? null : state.shownDay;
    const progress = own.edits.length ? state.progress : null;
    update({ job, trip: wanted(), faults, notice, redo: [], shownDay, progress });
    rememberTrip(job, own.planned, parent);
  } catch (error) {
    faults = asProblem(error).faults.map((fault) => located(fault, trip, revision));
    if (own !== session) return;
    const kept = batch.filter((each) => each.staysIfRefused);
    for (const each of kept) each.wasRefused = true;
    own.edits = [...kept, ...own.edits.slice(batch.length)];
    if (hasOwnAddress) replacePlace(parent?.id);
    const isOwn = batch.some((each) => each.showsOwnFaults);
    update({ job: parent, trip: wanted(), faults: isOwn ? [] : faults, notice: null });
  } finally {
    for (const { settle } of batch) settle(faults);
  }
}

/** @param {Job | null} parent @param {object} revision @param {Trip} trip */
async function create(parent, revision, trip) {
  if (!parent?.result) return submitJob(withEnoughSuggestions(trip));
  return reviseJob(parent.id, revision).catch((error) => {
    if (asProblem(error).code !== "job_not_found") throw error;
    return submitJob(withEnoughSuggestions(trip));
  });
}

/** Shows the best plan so far until the job ends. @param {Job} job */
async function watch(job) {
  const own = session;
  own.longJob = job.id;
  update({ progress: { fraction: 0 }, ...(job.result && { job }) });
  try {
    return await followJob(job.id, (name, data) => {
      if (own !== session) return;
      if (name === "progress") update({ progress: { fraction: data.fraction ?? 0 } });
      if (name === "plan") update({ job: { ...job, result: data } });
    });
  } finally {
    own.longJob = "";
  }
}

/** @param {Job} job @param {Trip} trip */
function failureOf(job, trip) {
  const detail = job.error?.message ?? "The search was stopped before it had a plan.";
  const ids = (job.error?.places ?? []).filter((id) => trip.places.some((each) => each.id === id));
  return new Problem({ detail, errors: ids.map((id) => ({ pointer: placePointer(id), detail })) });
}
