// Until its first plan a trip is a draft in this browser. From then on its edits go to the server.

import { cancelJob, createTrip, deleteTrip, randomId, validate } from "../service/api.js";
import { asProblem } from "../service/connection.js";
import { loadCatalog } from "./catalog.js";
import { applied } from "./edits.js";
import { goTo } from "./location.js";
import { enqueue, followed, show } from "./outbox.js";
import { withEnoughSuggestions } from "./request.js";
import { faultsOf, located } from "./revision.js";
import { rowsOf } from "./rows.js";
import { isBusy, report, state, update } from "./state.js";
import { load, save } from "./storage.js";

/** Edits to the draft while it is on its way to the server. @type {Edit[]} */
let late = [];

/** @returns {{trip: Trip, rows: Place[]} | null} */
export const keptDraft = () => load("draft");

/** @param {Trip} trip */
export const keepDraft = (trip, rows = rowsOf(trip)) => save("draft", { trip, rows });

/** @param {Trip} trip @param {State["notice"]} [notice] */
function showDraft(trip, notice = null) {
  keepDraft(trip);
  update({ trip, faults: [], notice });
}

/**
 * Resolves with what was wrong with the edit, or with nothing.
 * @template {any[]} Given
 * @param {(trip: Trip, ...given: Given) => Trip} change One of edits.js, which is stored by name.
 * @param {Given} given @param {About} about @returns {Promise<Fault[]>}
 */
export async function edit(change, given, about) {
  const plain = JSON.parse(JSON.stringify(given, (_, value) => value ?? null));
  const asked = { change: change.name, given: plain, ...about };
  if (state.saved) return enqueue(asked);
  const faults = about.isChecked ? await faultsAddedBy(asked) : [];
  if (faults.length) return update({ faults }).then(() => faults);
  if (state.saved) return enqueue(asked);
  const before = state.trip;
  const notice = about.done ? { text: about.done, undo: () => showDraft(before) } : null;
  showDraft(applied(before, asked), notice);
  late.push(asked);
  return [];
}

/** A draft may have other faults yet. @param {Edit} asked */
async function faultsAddedBy(asked) {
  /** @param {Trip} trip */
  const check = (trip) =>
    validate(trip).then(
      () => [],
      (error) => asProblem(error).faults.map((fault) => located(fault, trip)),
    );
  const [before, after] = await Promise.all([state.trip, applied(state.trip, asked)].map(check));
  return after.filter(({ pointer }) => !before.some((old) => old.pointer === pointer));
}

export async function planNow() {
  const { trip } = state;
  late = [];
  update({ isCreating: true, faults: [], notice: null });
  try {
    const saved = await createTrip(withEnoughSuggestions(trip), randomId());
    if (state.saved || state.trip.catalog !== trip.catalog) return;
    if (saved.edit?.status !== "failed") {
      save("draft", null);
      update({ saved });
      goTo(saved.id, "plan", "replace");
      show(saved);
      late.forEach(enqueue);
    }
    await finishFirstPlan(saved);
  } catch (error) {
    update({ faults: asProblem(error).faults.map((fault) => located(fault, trip)) });
  } finally {
    update({ isCreating: false });
  }
}

/** A trip whose demands clash is a draft again: one edit at a time could not mend two clashes.
 * @param {Saved} saved */
export async function finishFirstPlan(saved) {
  const ended = await followed(saved).catch(report);
  const first = ended?.edits.find(({ kind }) => kind === "plan");
  if (!ended || ended.version > saved.version + 1 || (state.saved ?? saved).id !== saved.id) return;
  if (ended.result && (first?.status !== "failed" || !state.isCreating)) return;
  const { trip } = state;
  update({ saved: null, result: null, unsent: [] });
  showDraft(trip);
  goTo(undefined, "trip", "replace");
  update({ faults: faultsOf(first?.error).map((fault) => located(fault, trip)) });
  await deleteTrip(saved.id).catch(asProblem);
}

export const stopSearch = () =>
  state.saved?.pending && cancelJob(state.saved.pending).catch(report);

/** @param {"undo" | "redo"} way */
export const canGo = (way) => Boolean(state.saved?.[way]) && !isBusy();

/** @param {"undo" | "redo"} way */
export async function go(way) {
  const { saved } = state;
  if (!saved || !canGo(way)) return;
  const done = way === "undo" ? "Undone." : "Redone.";
  await enqueue({ restore: Number(saved[way]), basis: saved.version, done });
  await loadCatalog(state.trip.catalog, state.saved?.id);
}
