// A person's own file of places. Each one that is dropped is a catalog of its own on the server.

import { createTrip, deleteCatalog, putCatalog, randomId } from "../service/api.js";
import { asProblem, Problem } from "../service/connection.js";
import { loadCatalog, loadCatalogList, regionOf } from "./catalog.js";
import { withFile } from "./edits.js";
import { openNewTrip, openTrip } from "./navigation.js";
import { edit } from "./planner.js";
import { dayCount, fixedDay } from "./request.js";
import { spotOf } from "./rows.js";
import { report, state, update } from "./state.js";

/** Dates, pace, meals and travellers outlast a change of catalog. Places cannot.
 * @param {string | undefined} name @param {Spot} [hotel] For a list of places in the same region. */
export const chooseCatalog = (name, hotel) =>
  openNewTrip(name, () => {
    const { start_date, pace, breaks, travelers } = state.trip;
    const days = dayCount(state.trip) || undefined;
    return { start_date, pace, breaks, travelers, days, hotel, ...datesOfFile() };
  });

/** Unless the file names its own. @param {Catalog} fresh @returns {Spot | undefined} */
function hotelToKeep({ matched_in, hotel_count }) {
  if (!matched_in || hotel_count || !state.trip.hotel) return undefined;
  const { id, name, lat, lon } = spotOf(state.trip.hotel);
  return { id, name, lat, lon };
}

/** A trip must hold the days that its file books. @returns {Partial<Trip>} */
function datesOfFile() {
  const rows = state.catalog?.own ? (state.catalog.places ?? []) : [];
  const [first] = rows.flatMap(({ date }) => date ?? []).sort();
  const trip = { ...state.trip, ...(first && { start_date: first }) };
  const last = Math.max(0, ...rows.map((row) => fixedDay(trip, row) ?? 0));
  return last
    ? { start_date: trip.start_date, days: Math.max(last, first ? 1 : dayCount(trip)) }
    : {};
}

/** @param {File} file @param {Record<string, string>} hints What settles how to read it. */
export async function uploadFile(file, hints = {}) {
  update({ upload: { file, hints, isBusy: true, error: "" } });
  const given = Object.fromEntries(Object.entries(hints).filter(([, value]) => value));
  let error = "";
  try {
    // fetch would report a folder, or a file that has changed since, as a lost connection.
    const content = await file.arrayBuffer().catch(() => {
      throw new Problem({ detail: `${file.name} cannot be read. Choose it again.` });
    });
    if (isSavedTrip(content)) {
      const { id } = await createTrip(JSON.parse(new TextDecoder().decode(content)), randomId());
      return update({ upload: null }).then(() => openTrip(id));
    }
    const fresh = await stored(new File([content], file.name), given);
    await loadCatalogList();
    const old = state.catalog;
    if (old?.own && isCorrection(old, fresh)) await correct(old, fresh);
    else await chooseCatalog(fresh.name, hotelToKeep(fresh));
  } catch (problem) {
    const { faults } = asProblem(problem);
    error = faults
      .slice(0, 5)
      .map(({ cause }) => cause)
      .join("\n");
  }
  update({ upload: { file, hints, isBusy: false, error } });
}

/** Names are looked for in the region on show, unless the file's own positions are all elsewhere.
 * @param {File} file @param {Record<string, string>} hints @returns {Promise<Catalog>} */
async function stored(file, hints) {
  const { catalog } = state;
  const match = hints.match ?? catalog?.matched_in ?? (catalog?.region && catalog.name);
  if (!match) return putCatalog(catalogName(file.name), file, hints);
  const matched = await putCatalog(catalogName(match), file, { ...hints, match });
  const [west, south, east, north] = regionOf(match)?.bounds ?? [];
  const found = matched.matches?.map(({ candidates }) => candidates[0]?.id);
  const own = (matched.places ?? []).filter(({ id }) => !found?.includes(id));
  /** @param {Place} place */
  const isInside = ({ lat, lon }) =>
    Number(lat) >= south && Number(lat) <= north && Number(lon) >= west && Number(lon) <= east;
  if (hints.match || !own.length || own.some(isInside)) return matched;
  await deleteCatalog(matched.name);
  return putCatalog(catalogName(file.name), file, hints);
}

/** @param {ArrayBuffer} content */
const isSavedTrip = (content) =>
  /^\s*\{\s*"tripsmith_trip"/.test(new TextDecoder().decode(content.slice(0, 99)));

/** @param {Catalog} catalog */
const idsOf = ({ places = [] }) => places.map(({ id }) => id);

/** Half of their places are the same. @param {Catalog} old @param {Catalog} fresh */
function isCorrection(old, fresh) {
  const names = new Set(old.places?.map(({ name }) => name));
  const shared = (fresh.places ?? []).filter(({ name }) => names.has(name)).length;
  return shared > 0 && shared * 2 >= Math.min(old.place_count, fresh.place_count);
}

/** @param {Catalog} old @param {Catalog} fresh */
async function correct(old, fresh) {
  const [before, after] = [new Set(idsOf(old)), new Set(idsOf(fresh))];
  const { id, name, lat, lon } = spotOf(state.trip.hotel ?? "");
  const isHotelGone =
    typeof state.trip.hotel === "string" && !fresh.hotels?.some((each) => each.id === id);
  const fields = { catalog: fresh.name, ...(isHotelGone && { hotel: { id, name, lat, lon } }) };
  const gone = [...before].filter((each) => !after.has(each));
  const added = [...after].filter((each) => !before.has(each)).map((each) => ({ id: each }));
  await loadCatalog(fresh.name);
  const faults = await edit(withFile, [fields, gone, added], {});
  await loadCatalog(state.trip.catalog, state.saved?.id);
  // A trip has its own copy of a file, so no other loses by this.
  if (faults.length || old.name.startsWith("my-"))
    await deleteCatalog((faults.length ? fresh : old).name);
  await loadCatalogList();
}

/** @param {string} name */
export async function removeCatalog(name) {
  await deleteCatalog(name).catch(report);
  await loadCatalogList();
  update({ upload: null });
  update({ catalog: null });
  await (state.saved ? loadCatalog(name, state.saved.id) : chooseCatalog(state.catalogs[0]?.name));
}

/** @param {string} fileName */
function catalogName(fileName) {
  const stem = fileName.replace(/\.[^.]*$/, "").toLowerCase();
  const words = stem
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .match(/[a-z0-9]+/g) ?? ["places"];
  return `my-${words.join("-").slice(0, 50)}.${randomId().slice(-6)}`;
}
