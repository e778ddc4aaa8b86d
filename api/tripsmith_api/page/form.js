// From a catalog to the form, and from the form to a request.

import { Problem } from "./api.js";
import { restoreFields, saveDraft } from "./draft.js";
import { byId, element } from "./elements.js";
import { restoreTicks, showPlaces, tickedPlaces, ticks, wishes } from "./places.js";
import { drawWishes } from "./sketch.js";

const LUNCH = { name: "Lunch", minutes: 60, from: "12:00", to: "14:30" };
const sliders = [...byId("weights").querySelectorAll("input")];
const value = (id) => byId(id).value;

let catalog = { places: [], hotels: [] };
/** For each of the hotel menu's options, the request's `hotel`; none for typed coordinates. */
const hotels = new WeakMap();

export function showCatalog(chosen) {
  catalog = chosen;
  byId("remove").hidden = !catalog.own;
  byId("description").textContent = catalog.description ?? "";
  const notes = (catalog.notes ?? []).map((note) => element("li", {}, note));
  byId("notes").hidden = !notes.length;
  byId("notes").lastElementChild.replaceChildren(...notes);
  showPlaces(catalog.places);

  // People's own lists often hold their hotel among the places.
  const places = catalog.places.map(({ id, name, lat, lon }) => ({ id, name, lat, lon }));
  byId("hotel").replaceChildren(
    ...catalog.hotels.map((hotel) => hotelOption(hotel, hotel.id)),
    new Option("Type its coordinates…"),
    element("optgroup", { label: "One of the places" }, ...places.map((p) => hotelOption(p, p))),
  );
  byId("hotel").selectedIndex = 0;
  refresh();
}

export function restoreDraft(draft) {
  restoreFields(draft);
  restoreTicks(draft.ticks);
  refresh();
}

/** Throws a Problem for what only the form can see; the API checks the rest. */
export function readRequest() {
  const hotel = chosenHotel() ?? typedHotel();
  const request = {
    catalog: catalog.name,
    hotel,
    places: tickedPlaces(hotel.id),
    days: byId("days").valueAsNumber,
    start_date: value("start-date"),
    start_time: value("start-time"),
    end_time: value("end-time"),
    breaks: byId("lunch").checked ? [LUNCH] : [],
    travel: { mode: value("mode") },
    weights: Object.fromEntries(sliders.map((slider) => [slider.id, slider.valueAsNumber])),
    coverage: value("coverage"),
    ...(value("budget") && { budget: byId("budget").valueAsNumber }),
    solver: value("time-limit") ? { time_limit_seconds: Number(value("time-limit")) } : {},
  };
  const errors = [
    [!request.places.length, "/places", "Tick at least one place."],
    [Number.isNaN(hotel.lat), "/hotel/lat", "Give a latitude from -90 to 90, such as 48.8527."],
    [Number.isNaN(hotel.lon), "/hotel/lon", "Give a longitude from -180 to 180, such as 2.3333."],
    [!request.start_date, "/start_date", "Pick the first day."],
    [Number.isNaN(request.days), "/days", "Give the number of days."],
    [!request.start_time, "/start_time", "Give the time when days start."],
    [byId("budget").validity.badInput, "/budget", "Give a number, or nothing for no limit."],
    [!request.end_time, "/end_time", "Give the time when days end."],
  ].flatMap(([isWrong, pointer, detail]) => (isWrong ? [{ pointer, detail }] : []));
  if (errors.length) throw new Problem(422, { errors });
  return request;
}

function hotelOption({ id, name }, hotel) {
  const option = new Option(name ?? id);
  hotels.set(option, hotel);
  return option;
}

const chosenHotel = () => hotels.get(byId("hotel").selectedOptions[0]);

/** Updates all that follows from the fields. */
function refresh() {
  const hotel = chosenHotel();
  byId("coordinates").hidden = hotel !== undefined;
  for (const slider of sliders) slider.labels[0].lastElementChild.textContent = slider.value;
  const spot = catalog.hotels.find(({ id }) => id === hotel) ?? hotel ?? typedHotel();
  drawWishes(byId("wishes"), spot, wishes());
}

function typedHotel() {
  const degrees = (id, most) => {
    const typed = Number(value(id).trim().replace(",", ".") || NaN);
    return Math.abs(typed) <= most ? typed : NaN;
  };
  return { id: "my-hotel", name: "Your hotel", lat: degrees("lat", 90), lon: degrees("lon", 180) };
}

byId("weights").oninput = refresh;
byId("trip").onchange = refresh;
addEventListener("pagehide", () => catalog.name && saveDraft(ticks()));

// Map apps copy a position as "48.8527, 2.3333".
byId("lat").onchange = () => {
  const pair = value("lat").match(/^\s*(-?\d+\.\d+)[,;\s]+(-?\d+\.\d+)\s*$/);
  if (pair) [, byId("lat").value, byId("lon").value] = pair;
};

const today = new Date();
const tomorrow = Date.UTC(today.getFullYear(), today.getMonth(), today.getDate() + 1);
byId("start-date").valueAsNumber ||= tomorrow;
refresh();
