// One place's length, booking, meal and hours.

import { edit } from "../trip/planner.js";
import { dayCount, meals, merged, wishesOf, withPlace } from "../trip/request.js";
import { placePointer } from "../trip/revision.js";
import { described, rowOf } from "../trip/rows.js";
import { state, update } from "../trip/state.js";
import { checkbox, folded, numberField, selectField, textField } from "./controls.js";
import { dialogFrame, finishWith, saveRow } from "./dialog.js";
import { h } from "./dom.js";
import { capitalised, dateText } from "./text.js";

const TIMES_OF_DAY = ["morning", "afternoon", "evening", "daylight", "sunset"];
const DAY_MILLISECONDS = 86_400_000;

/** The dialog's own copy, which the trip takes only on saving. @param {Partial<Place>} fields */
function change(fields) {
  const { dialog } = state;
  if (dialog?.kind === "place")
    update({ dialog: { ...dialog, place: merged(dialog.place, fields) } });
}

function save() {
  const { dialog } = state;
  if (dialog?.kind !== "place" || state.progress) return;
  const { id, lat, name } = dialog.place;
  const place = lat === undefined || name ? dialog.place : { ...dialog.place, name: "My place" };
  const done = `${dialog.isNew ? "Added" : "Changed"} ${described(place).name}.`;
  finishWith(edit({ change: (trip) => withPlace(trip, place), id, done, showsOwnFaults: true }));
}

/** @param {Extract<Dialog, {kind: "place"}>} dialog */
export function placeDialog({ place, isNew, faults }) {
  const row = place.lat === undefined ? rowOf(place.id) : { id: place.id };
  const whole = { ...row, ...place };
  /** @param {keyof Place} name @param {string} label */
  const about = (name, label) => ({
    pointer: `${placePointer(place.id)}/${name}`,
    label,
    value: whole[name],
    set: (/** @type {unknown} */ value) => change({ [name]: value }),
  });
  const breaks = new Set([...meals(), ...(state.trip.breaks ?? [])].map(({ name }) => name));
  const hasWrittenHours = ["string", "undefined"].includes(typeof whole.opening_hours);
  const content = [
    place.lat !== undefined && textField({ ...about("name", "Name"), autofocus: isNew }),
    h(
      "div.pair",
      {},
      numberField({ ...about("visit_minutes", "Length, in minutes"), placeholder: "60" }),
      selectField({
        ...about("when", "Time of day"),
        options: [["", "Any"], ...TIMES_OF_DAY.map((each) => [each, capitalised(each)])],
      }),
    ),
    checkbox("Must see", whole.must_visit, (isMust) =>
      change({ must_visit: isMust || (row.must_visit ? false : undefined) }),
    ),
    h(
      "div.pair",
      {},
      selectField({
        ...about("day", "On day"),
        options: [["", "Any"], ...dayOptions()],
        set: (day) => change({ day: day ? Number(day) : undefined }),
      }),
      textField({ ...about("at", "Booked for"), type: "time" }),
    ),
    selectField({
      ...about("meal", "Eat here"),
      options: [["", "No"], ...[...breaks].map((name) => [name, `For ${name.toLowerCase()}`])],
    }),
    folded("Hours, order, cost and note", () => [
      textField({
        ...about("opening_hours", "Opening hours"),
        ...(hasWrittenHours
          ? { placeholder: "Always open" }
          : { value: "", placeholder: "As loaded" }),
        hint: "Such as Tue-Sun 10am-6pm",
      }),
      textField({
        ...about("entry_times", "Entry only at"),
        value: whole.entry_times?.join(", "),
        placeholder: "Any time",
        hint: "Such as 10:00, 11:30, 14:00",
        set: (times) => change({ entry_times: times?.match(/[^\s,;]+/g) ?? undefined }),
      }),
      selectField({
        ...about("after", "Only after"),
        options: [["", "Nothing else"], ...otherPlaces(place.id)],
        set: (id) => change({ after: id ? [id] : undefined }),
      }),
      numberField(about("cost", "Cost")),
      textField({ ...about("note", "Note"), tag: "textarea", rows: 2 }),
    ]),
    saveRow(faults, isNew ? "Add to my trip" : "Save"),
  ];
  return dialogFrame(isNew ? "Add a place" : (row.name ?? "Edit this place"), content, {
    submit: save,
  });
}

/** @param {string} own */
const otherPlaces = (own) =>
  wishesOf(state.trip, state.job)
    .filter(({ id }) => id !== own)
    .map((place) => [place.id, described(place).name ?? place.id]);

function dayOptions() {
  const first = Date.parse(state.trip.start_date ?? "");
  return Array.from({ length: dayCount(state.trip) }, (_, index) => {
    const date = first && new Date(first + index * DAY_MILLISECONDS).toISOString();
    const when = date
      ? `, ${dateText(date, { weekday: "short", day: "numeric", month: "short" })}`
      : "";
    return [String(index + 1), `Day ${index + 1}${when}`];
  });
}
