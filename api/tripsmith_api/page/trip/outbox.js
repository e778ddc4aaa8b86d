// Edits wait here, through a reload or a closed tab, until the server has applied or refused them.
// Each is sent alone, and is worked out against the trip as the server then has it.

import { getJob, getTrip, postToTrip, randomId } from "../service/api.js";
import { asProblem, Problem, pause } from "../service/connection.js";
import { describeChanges } from "./changes.js";
import { applied } from "./edits.js";
import { tripOf } from "./request.js";
import { faultsOf, located, revisionBetween } from "./revision.js";
import { learnFrom } from "./rows.js";
import { state, update } from "./state.js";
import { load, save } from "./storage.js";

const STALE = "The trip was changed elsewhere in the meantime. This is how it now stands.";

/** Other tabs share them. @returns {Queued[]} */
const waiting = () => load("edits") ?? [];

/** @type {Map<string, (faults: Fault[]) => void>} */
const listeners = new Map();

/** Shows what the server has, with the edits that it has yet to apply. @param {Saved | null} saved */
export function show(saved) {
  if (!saved) return void update({ unsent: [], fraction: null });
  if (!state.saved || saved.id !== state.saved.id || saved.version < state.saved.version) return;
  const ended = saved.edits.filter(({ status }) => status !== "pending").map(({ key }) => key);
  const unsent = waiting().filter(({ trip, key }) => trip === saved.id && !ended.includes(key));
  const trip = unsent.reduce(applied, tripOf(saved.request, saved.result));
  const shownDay = saved.result?.days[(state.shownDay ?? 0) - 1] ? state.shownDay : null;
  learnFrom(saved.result);
  update({ saved, unsent, trip, shownDay });
  if (!saved.pending || !state.result) update({ result: saved.result, fraction: null });
}

/** @param {Edit} edit @returns {Promise<Fault[]>} */
export function enqueue(edit) {
  const key = randomId();
  save("edits", [...waiting(), { ...edit, key, trip: state.saved?.id }]);
  if (!state.unsent.length) update({ faults: [], notice: null });
  show(state.saved);
  return new Promise((settle) => {
    listeners.set(key, settle);
    sendWaiting();
  });
}

let isSending = false;

export async function sendWaiting() {
  if (isSending) return;
  isSending = true;
  try {
    while (waiting().length) await deliver(waiting()[0]);
  } finally {
    isSending = false;
  }
  // Another tab may have sent them.
  for (const key of listeners.keys()) forget(key, []);
}

/** @param {string} key @param {Fault[]} faults */
function forget(key, faults) {
  const others = waiting().filter((each) => each.key !== key);
  save("edits", others.length ? others : null);
  show(state.saved);
  listeners.get(key)?.(faults);
  listeners.delete(key);
}

/** @param {Queued} edit */
async function deliver(edit) {
  /** @type {Fault[]} */
  let faults = [];
  try {
    const notice = await outcomeOf(edit);
    if (edit.trip === state.saved?.id) update({ notice });
  } catch (error) {
    faults = asProblem(error).faults.map((fault) => located(fault, state.trip, edit.id));
    const text = `A change to another trip was not made. ${edit.done ?? ""} ${faults[0].cause}`;
    if (edit.trip === state.saved?.id) update({ faults: [...state.faults, ...faults] });
    else update({ notice: { text, isError: true } });
  }
  forget(edit.key, faults);
}

/** Says what the edit changed, or throws why it did not. @param {Queued} edit @param {Saved} [fresh] @returns {Promise<State["notice"]>} */
async function outcomeOf(edit, fresh) {
  const known = fresh ?? (edit.trip === state.saved?.id ? state.saved : await getTrip(edit.trip));
  let trip = await followed(known);
  let sent = trip.edits.find(({ key }) => key === edit.key);
  if (!sent) {
    if ((edit.basis ?? trip.version) !== trip.version) throw new Problem({ detail: STALE });
    const before = tripOf(trip.request, trip.result);
    const revision = { ...revisionBetween(before, applied(before, edit)), ...edit.revision };
    if (!edit.restore && !Object.keys(revision).length) return { text: "Nothing has changed." };
    const body = edit.restore ? { version: edit.restore } : revision;
    const route = edit.restore ? "restore" : "edits";
    const reply = await postToTrip(trip, route, body, edit.key).catch(asProblem);
    if (reply instanceof Problem) {
      if (reply.code === "version_mismatch") return outcomeOf(edit, await getTrip(edit.trip));
      if (reply.code !== "idempotency_key_reused") throw reply;
      // Another tab has sent it.
      return fresh ? null : outcomeOf(edit, await getTrip(edit.trip));
    }
    trip = await followed(reply);
    sent = trip.edits.find(({ key }) => key === edit.key) ?? reply.edit;
  }
  if (!sent?.version) throw new Problem({ detail: "", errors: faultsOf(sent?.error) });
  if (sent.version !== trip.version || !trip.result) return { text: `${edit.done ?? ""} ${STALE}` };
  return { text: describeChanges(edit, trip.result), isOfEdit: !edit.restore };
}

/** Resolves once nothing is at work on the trip, and shows the best plan so far. @param {Saved} trip */
export async function followed(trip) {
  show(trip);
  while (trip.pending) {
    const [job] = await Promise.all([getJob(trip.pending).catch(asProblem), pause(0.2)]);
    if (trip.pending === state.saved?.pending && !(job instanceof Problem) && !job.finished_at) {
      update({ fraction: job.progress?.fraction ?? 0, result: job.result ?? state.result });
    }
    trip = await getTrip(trip.id, { Prefer: "wait=1" });
    show(trip);
  }
  return trip;
}

/** Catches up with what another tab or device has done. */
export async function refresh() {
  const id = document.hidden ? undefined : state.saved?.id;
  if (id) await getTrip(id).then(followed).catch(asProblem);
  await sendWaiting();
}
