// Opens the trip that the address names, and goes from one trip to another.

import { getTrip } from "../service/api.js";
import { asProblem } from "../service/connection.js";
import { firstTrip, loadCatalog } from "./catalog.js";
import { currentPlace, goTo } from "./location.js";
import { show } from "./outbox.js";
import { finishFirstPlan, keepDraft, keptDraft } from "./planner.js";
import { tripOfJob } from "./released.js";
import { merged } from "./request.js";
import { learnRows } from "./rows.js";
import { searchPlaces } from "./search.js";
import { report, state, update } from "./state.js";

const GONE = "That trip is not here. It was deleted, or was made with another key.";

/** Counts openings, so that a slow one does not overtake a later one. */
let openings = 0;

/** @returns {Promise<void>} */
export async function openLocation() {
  const opening = ++openings;
  const { tripId, jobId } = currentPlace();
  if (tripId !== state.saved?.id) update({ isReady: false });
  try {
    const id = jobId ? await tripOfJob(jobId) : tripId;
    const [saved, draft] = id ? [await getTrip(id), null] : [null, keptDraft()];
    const usual = state.catalogs.find(({ own }) => !own)?.name;
    const trip = saved?.request ?? draft?.trip ?? (await firstTrip(usual));
    await loadCatalog(trip.catalog, id);
    if (opening !== openings) return;
    learnRows(draft?.rows ?? []);
    update({ dialog: null, picker: null, pointing: null, shownDay: null, selected: null });
    update({ saved, trip, result: null, faults: [], notice: null, isReady: true });
    goTo(id, currentPlace().view, "replace");
    show(saved);
    searchPlaces({});
    if (saved?.pending || saved?.version === 0) finishFirstPlan(saved);
  } catch (error) {
    const { code = "", message } = asProblem(error);
    if (opening !== openings) return;
    if (tripId ?? jobId) await openTrip(undefined, "replace");
    update({
      isReady: true,
      notice: { text: /_not_found/.test(code) ? GONE : message, isError: true },
    });
  }
}

/** @param {string | undefined} id Undefined for the draft. @param {"push" | "replace"} [how] */
export function openTrip(id, how = "push") {
  goTo(id, id ? "plan" : "trip", how);
  return openLocation();
}

/** There is one draft. One with places of its own can be had back. @param {Trip} trip */
export async function openDraft(trip) {
  const earlier = keptDraft();
  keepDraft(trip);
  await openTrip(undefined, state.saved ? "push" : "replace");
  if (!earlier?.trip.places.length) return;
  const undo = () => {
    keepDraft(earlier.trip, earlier.rows);
    openLocation();
  };
  update({ notice: { text: "This takes the place of the trip that you had not planned.", undo } });
}

/**
 * @param {string | undefined} catalog
 * @param {() => Partial<Trip>} [choices] Those that carry over. The form is in use while the catalog loads.
 */
export const openNewTrip = (catalog, choices) =>
  firstTrip(catalog)
    .then((trip) => openDraft({ ...trip, ...merged(choices?.() ?? {}, {}) }))
    .catch(report);
