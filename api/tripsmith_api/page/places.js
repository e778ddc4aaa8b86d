// The list of places to tick.

import { byId } from "./elements.js";
import { duration, figure } from "./text.js";

let rows = [];

// Without accents and case, so that "musee" finds "Musée".
const searchable = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export function showPlaces(places) {
  rows = places.map(makeRow);
  byId("places").replaceChildren(...rows.map((row) => row.item));
  filter("");
  count();
}

/** The request's `places`. Each row learns its pointer there, so that its errors find it. */
export function tickedPlaces(exceptId) {
  const ticked = rows.filter(({ wanted, place }) => wanted.checked && place.id !== exceptId);
  for (const { wanted } of rows) delete wanted.dataset.pointer;
  return ticked.map(({ place, wanted, must }, index) => {
    wanted.dataset.pointer = `/places/${index}`;
    const isAsInCatalog = must.checked === Boolean(place.must_visit);
    return isAsInCatalog ? place.id : { id: place.id, must_visit: must.checked };
  });
}

export const wishes = () => rows.filter(({ wanted }) => wanted.checked).map(({ place }) => place);

export const ticks = () => rows.map(({ place, wanted, must }) => [place.id, [wanted.checked, must.checked]]);

export function restoreTicks(saved) {
  const byPlace = new Map(saved);
  for (const { place, wanted, must } of rows) {
    if (byPlace.has(place.id)) [wanted.checked, must.checked] = byPlace.get(place.id);
  }
  count();
}

export function filter(words) {
  byId("filter").value = words;
  for (const row of rows) row.item.hidden = !row.text.includes(searchable(words.trim()));
}

function makeRow(place) {
  const item = byId("place-row").content.firstElementChild.cloneNode(true);
  const [wanted, must] = item.querySelectorAll("input");
  const name = place.name ?? place.id;
  item.querySelector("bdi").textContent = name;
  item.querySelector("small").textContent = facts(place);
  wanted.checked = true;
  must.checked = Boolean(place.must_visit);
  must.ariaLabel = `Must see: ${name}`;
  wanted.onchange = () => (must.checked &&= wanted.checked);
  must.onchange = () => (wanted.checked ||= must.checked);
  return { place, item, wanted, must, text: searchable(`${name} ${place.tags ?? ""}`) };
}

function facts({ rating, visit_minutes: minutes, cost, opening_hours: hours }) {
  return [
    rating != null && `★ ${figure(rating)}`,
    minutes && duration(minutes * 60),
    cost && `cost ${figure(cost)}`,
    typeof hours === "string" && hours,
  ].filter(Boolean).join(" · ");
}

function count() {
  byId("ticked").value = `${wishes().length} of ${rows.length}`;
}

function tickShown(isTicked) {
  for (const { wanted } of rows.filter((row) => !row.item.hidden)) {
    wanted.checked = isTicked;
    wanted.onchange();
  }
  byId("places").dispatchEvent(new Event("change", { bubbles: true }));
}

byId("places").onchange = count;
byId("tick-all").onclick = () => tickShown(true);
byId("tick-none").onclick = () => tickShown(false);
byId("skip").onclick = () => byId("hotel").focus();
byId("filter").oninput = (event) => filter(event.target.value);
