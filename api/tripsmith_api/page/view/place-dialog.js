// One place's length, booking, meal and hours.

import { changePlace, mustSee } from "../trip/actions.js";
import {
  dateOf,
  dayCount,
  defaults,
  fixedDay,
  merged,
  plannedDay,
  wishesOf,
} from "../trip/request.js";
import { placePointer } from "../trip/revision.js";
import { described, rowOf } from "../trip/rows.js";
import { state } from "../trip/state.js";
import { checkbox, folded, lengthField, numberField, selectField, textField } from "./controls.js";
import { changeFields as change, dialogFrame, finishWith, saveRow } from "./dialog.js";
import { h } from "./dom.js";
import { capitalised, dateText } from "./text.js";

const TIMES_OF_DAY = ["morning", "afternoon", "evening", "daylight", "sunset"];

function save() {
  if (state.dialog?.kind !== "place") return;
  const { place, fields, isNew } = state.dialog;
  const { name = "My place" } = merged({ ...rowOf(place.id), ...place }, fields);
  const named = place.lat === undefined ? fields : { ...fields, name };
  finishWith(() => changePlace(place.id, named, `${isNew ? "Added" : "Changed"} ${name}.`, true));
}

/** @param {Extract<Dialog, {kind: "place"}>} dialog */
export function placeDialog({ place, fields, isNew, faults }) {
  const { trip, result } = state;
  const whole = merged(described(place), fields);
  const day = fixedDay(trip, whole);
  /** @param {keyof Place} name @param {string} label */
  const about = (name, label) => ({
    pointer: `${placePointer(place.id)}/${name}`,
    label,
    value: whole[name],
    set: (/** @type {unknown} */ value) => change({ [name]: value }),
  });
  const breaks = new Set([...defaults().meals, ...(trip.breaks ?? [])].map(({ name }) => name));
  const hasWrittenHours = ["string", "undefined"].includes(typeof whole.opening_hours);
  const content = [
    place.lat !== undefined && textField({ ...about("name", "Name"), autofocus: isNew }),
    h(
      "div.pair",
      {},
      lengthField({ ...about("visit_minutes", "Length"), placeholder: "45 min, or 2 h" }),
      selectField({
        ...about("when", "Time of day"),
        options: [["", "Any"], ...TIMES_OF_DAY.map((each) => [each, capitalised(each)])],
      }),
    ),
    checkbox("Must see", whole.must_visit, (isMust) => change(mustSee(place.id, isMust))),
    h(
      "div.pair",
      {},
      selectField({
        ...about("day", "On day"),
        ...(whole.date && { pointer: `${placePointer(place.id)}/date` }),
        value: day,
        options: [["", "Any"], ...dayOptions()],
        set: (to) => change({ day: to && Number(to), date: null }),
      }),
      textField({
        ...about("at", "Booked for"),
        type: "time",
        set: (at) => change({ at, ...(at && !day && { day: plannedDay(result, place.id) }) }),
      }),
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
  return dialogFrame(
    isNew ? "Add a place" : (place.lat === undefined && whole.name) || "Edit this place",
    content,
    {
      submit: save,
    },
  );
}

/** @param {string} own */
const otherPlaces = (own) =>
  wishesOf(state.trip, state.result)
    .filter(({ id }) => id !== own)
    .map((place) => [place.id, described(place).name ?? place.id]);

export const dayOptions = () =>
  Array.from({ length: dayCount(state.trip) }, (_, index) => {
    const date = dateOf(state.trip, index + 1);
    const when =
      date && `, ${dateText(date, { weekday: "short", day: "numeric", month: "short" })}`;
    return [String(index + 1), `Day ${index + 1}${when ?? ""}`];
  });
