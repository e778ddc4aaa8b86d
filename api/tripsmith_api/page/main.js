// What each control does. The job's id lives in the address, so a reload finds the plan again.

import * as api from "./api.js";
import { savedDraft } from "./draft.js";
import { byId, element } from "./elements.js";
import { clearErrors, showError, showFaults } from "./errors.js";
import { readRequest, restoreDraft, showCatalog } from "./form.js";
import { filter } from "./places.js";
import { isUnderWay, showJob } from "./plan.js";

const EXAMPLE_CATALOG = "paris";
const POLL_SECONDS = 0.4;
const RETRY_SECONDS = 2;

/** The job on show. Whoever follows another one stops. */
let watched = null;
let isSubmitting = false;
let chosenFile = null;
const hintFields = [...byId("hints").querySelectorAll("input, select")];

/** Runs an action, and shows what goes wrong beside the control that started it. */
async function attempt(control, action) {
  clearErrors(control.closest(".field"));
  try {
    await action();
  } catch (problem) {
    if (!(problem instanceof api.Problem)) throw problem;
    if (problem.status === 401) askForKey();
    else for (const { detail } of problem.faults) showError(control, detail);
  }
}

function askForKey() {
  byId("key-form").hidden = false;
  clearErrors(byId("key-form"));
  if (api.key.get()) showError(byId("key"), "The server does not know this key.");
  byId("key").focus();
}

async function offerCatalogs(preferred) {
  const { catalogs, broken } = await api.listCatalogs();
  const isKeyAccepted = byId("key-form").contains(document.activeElement);
  byId("key-form").hidden = true;
  if (isKeyAccepted) byId("catalog").focus();
  byId("catalog").replaceChildren(
    ...catalogs.map(({ name }) => new Option(name, name, false, name === preferred)),
    ...broken.map(({ name }) => new Option(`${name} (cannot be read)`, name)),
  );
  await openCatalog();
}

async function openCatalog() {
  const name = byId("catalog").value;
  showCatalog({ places: [], hotels: [] });
  const catalog = await api.getCatalog(name);
  if (name === byId("catalog").value) showCatalog(catalog);
}

async function loadFile() {
  // The prefix keeps a file called paris.csv from hiding the catalog of that name.
  const stem = chosenFile.name.replace(/\.\w+$/, "").normalize("NFD").replace(/\p{M}/gu, "");
  const words = stem.toLowerCase().match(/[a-z0-9]+/g) ?? ["places"];
  const name = ["my", ...words].join("-").slice(0, 48);
  const hints = hintFields.filter(({ value }) => value).map(({ id, value }) => [id, value]);
  byId("hints").hidden = false;
  await api.putCatalog(name, chosenFile, hints).catch((problem) => {
    byId("hints").open = true;
    throw problem;
  });
  clearErrors(byId("trip"));
  await offerCatalogs(name);
}

async function removeCatalog() {
  await api.deleteCatalog(byId("catalog").value);
  byId("file").value = "";
  byId("hints").hidden = true;
  byId("catalog").focus();
  await offerCatalogs(EXAMPLE_CATALOG);
}

async function planTrip() {
  clearErrors(byId("trip"));
  let job;
  try {
    const request = readRequest();
    // A forgotten search would keep a worker from the new one.
    if (watched?.isUnderWay) await api.cancelJob(watched.id).catch(() => {});
    job = await api.submitJob(request);
  } catch (problem) {
    if (problem.status !== 422) throw problem;
    filter("");
    return showFaults(byId("trip"), problem.faults);
  }
  history.replaceState(null, "", `#job=${job.id}`);
  watch(job.id);
  byId("plan").focus({ preventScroll: true });
  byId("plan").scrollIntoView();
}

function watch(id) {
  const mine = (watched = { id, isUnderWay: true });
  attempt(byId("status"), async () => {
    while (mine === watched && mine.isUnderWay) {
      const seconds = await poll(mine);
      await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
    }
  });
}

/** Gives the seconds until the next poll. The job outlives a server that is away for a while. */
async function poll(mine) {
  const reply = await api.getJob(mine.id).catch((problem) => problem);
  if (mine !== watched) return 0;
  clearErrors(byId("plan"));
  if (reply instanceof Error) {
    if (!reply.mayPass) throw reply;
    showError(byId("status"), `${reply.message} Trying again…`);
    return reply.retrySeconds || RETRY_SECONDS;
  }
  mine.isUnderWay = isUnderWay(reply);
  showJob(reply);
  return POLL_SECONDS;
}

async function download(format) {
  const href = URL.createObjectURL(await api.getExport(watched.id, format));
  element("a", { href, download: `itinerary.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function start() {
  attempt(byId("catalog"), async () => {
    const draft = savedDraft();
    await offerCatalogs(draft?.catalog ?? EXAMPLE_CATALOG);
    if (draft) restoreDraft(draft);
  });
  const id = new URLSearchParams(location.hash.slice(1)).get("job");
  if (id) watch(id);
}

byId("key-form").onsubmit = (event) => {
  event.preventDefault();
  clearErrors(event.target);
  const typed = byId("key").value.trim();
  // fetch() refuses a header with any other characters.
  if (!/^[ -~]+$/.test(typed)) return showError(byId("key"), "Paste the key, and nothing else.");
  api.key.set(typed);
  start();
};
byId("catalog").onchange = ({ target }) => attempt(target, openCatalog);
byId("remove").onclick = () => attempt(byId("catalog"), removeCatalog);
// Otherwise choosing the same file again, once mended, would do nothing.
byId("file").onclick = ({ target }) => (target.value = "");
byId("file").onchange = ({ target }) => {
  if (!target.files.length) return;
  if (target.files[0].name !== chosenFile?.name) for (const field of hintFields) field.value = "";
  [chosenFile] = target.files;
  attempt(target, loadFile);
};
byId("hints").onchange = () => attempt(byId("file"), loadFile);
for (const field of [byId("filter"), byId("encoding"), byId("sheet")]) {
  // Enter in these should not plan the trip.
  field.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    field.dispatchEvent(new Event("change", { bubbles: true }));
  };
}
byId("trip").onsubmit = async (event) => {
  event.preventDefault();
  if (isSubmitting) return;
  isSubmitting = true;
  await attempt(byId("submit"), planTrip).finally(() => (isSubmitting = false));
};
byId("cancel").onclick = ({ target }) => attempt(target, () => api.cancelJob(watched.id));
for (const button of byId("downloads").querySelectorAll("button")) {
  button.onclick = () => attempt(button, () => download(button.dataset.format));
}

start();
