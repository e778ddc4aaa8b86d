// A person's own file of places, kept on the server as one of their catalogs.

import { deleteCatalog, putCatalog } from "../service/api.js";
import { asProblem, Problem } from "../service/connection.js";
import { loadCatalogList } from "./catalog.js";
import { openNewTrip } from "./navigation.js";
import { dayCount } from "./request.js";
import { state, update } from "./state.js";

/** The page has a checkbox for this. */
const FLAG_ADVICE = /\s*To load the rest\b.*--skip-invalid.*/s;

/** Dates and pace outlast a change of catalog. Places and hotels cannot. @param {string | undefined} name */
export const chooseCatalog = (name) =>
  openNewTrip(name, () => {
    const { start_date, pace } = state.trip;
    return { start_date, pace, days: dayCount(state.trip) || undefined };
  });

/** @param {File} file @param {Record<string, string>} hints What settles how to read it. */
export async function uploadFile(file, hints = {}) {
  update({ upload: { file, hints, isBusy: true, error: "" } });
  const name = catalogName(file.name);
  const given = Object.fromEntries(Object.entries(hints).filter(([, value]) => value));
  try {
    // fetch would report a folder, or a file that has changed since, as a lost connection.
    const content = await file.arrayBuffer().catch(() => {
      throw new Problem({ detail: `${file.name} cannot be read. Choose it again.` });
    });
    await putCatalog(name, new Blob([content]), file.name, given);
    await loadCatalogList();
    update({ catalog: null });
    await chooseCatalog(name);
    update({ upload: { file, hints, isBusy: false, error: "" } });
  } catch (error) {
    const details = asProblem(error).faults.map(({ detail }) => detail.replace(FLAG_ADVICE, ""));
    update({ upload: { file, hints, isBusy: false, error: details.slice(0, 5).join("\n") } });
  }
}

/** @param {string} name */
export async function removeCatalog(name) {
  await deleteCatalog(name).catch(asProblem);
  await loadCatalogList();
  update({ upload: null });
  await chooseCatalog(state.catalogs[0]?.name);
}

/** @param {string} fileName */
function catalogName(fileName) {
  const stem = fileName.replace(/\.[^.]*$/, "").toLowerCase();
  const letters = stem.normalize("NFKD").replace(/\p{M}/gu, "");
  const words = (letters.match(/[a-z0-9]+/g) ?? ["places"]).join("-").slice(0, 50);
  if (!/[^ -~]/.test(letters)) return `my-${words}`;
  // Two names in another script would both be "my-places", and one would replace the other.
  const sum = [...letters].reduce((total, each) => (total * 31 + each.charCodeAt(0)) % 9973, 0);
  return `my-${words}-${sum}`;
}
