// The first view: where, when and how a person travels.

import { setFields as set, setFirstDay, stayAt } from "../trip/actions.js";
import { bestHotels } from "../trip/catalog.js";
import { withDayCount, withMeal, withoutMeal, withPace, withPart } from "../trip/edits.js";
import { edit } from "../trip/planner.js";
import { dayCount, defaults, usualHours } from "../trip/request.js";
import { searchPlaces } from "../trip/search.js";
import { state, update } from "../trip/state.js";
import { advancedFields } from "./advanced.js";
import {
  button,
  checkbox,
  chip,
  chipSet,
  choices,
  fieldset,
  folded,
  lengthField,
  numberField,
  textField,
} from "./controls.js";
import { modesOnOffer, openDay } from "./day-dialog.js";
import { h } from "./dom.js";
import { icon, modeIcon } from "./icons.js";
import { rideFields } from "./ride-dialog.js";
import { sourceFields } from "./source.js";
import { spotField } from "./spot.js";
import { capitalised, count, longDate, PACES } from "./text.js";

const LIKED = 2;
const HALF_A_DATE = {
  pointer: "/start_date",
  cause: "That was not a whole date, so the first day stays.",
};

export function tripView() {
  const { trip } = state;
  return h(
    "div.stack.form",
    {},
    !state.saved && [
      h("h2.lead", {}, "Where to?"),
      h("p.hint", {}, "Say what you like, and get days that keep to opening hours."),
    ],
    sourceFields(),
    hotelFields(),
    dateFields(),
    trip.pace &&
      choices({
        pointer: "/pace",
        label: "Pace",
        value: trip.pace,
        options: Object.entries(PACES).map(([pace, hours]) => [
          pace,
          [h("b", {}, capitalised(pace)), " ", h("small", {}, hours)],
        ]),
        set: (pace) => edit(withPace, [pace], {}),
      }),
    modeField(),
    trip.pace && [rideFields(), travellerFields()],
    trip.pace && tagChips("Interests", LIKED),
    fieldset("Meals", defaults().meals.map(mealFields)),
    folded("Times, budget and title", moreFields),
    folded("Advanced", advancedFields),
  );
}

/** @param {Break} usual */
function mealFields(usual) {
  const { name } = usual;
  const index = state.trip.breaks?.findIndex((each) => each.name === name) ?? -1;
  const meal = state.trip.breaks?.[index];
  /** @param {"from" | "to" | "minutes"} field @param {string} label */
  const about = (field, label) => ({
    pointer: `/breaks/${index}/${field}`,
    label,
    "aria-label": `${name} ${label.toLowerCase()}`,
    value: meal?.[field],
    set: (/** @type {unknown} */ value) =>
      edit(withMeal, [{ name, [field]: value ?? usual[field] }], {}),
  });
  /** @param {boolean} isTaken */
  const take = (isTaken) =>
    isTaken
      ? edit(withMeal, [usual], {})
      : edit(withoutMeal, [name], { done: `No ${name.toLowerCase()}, and no place to have it.` });
  return [
    checkbox(`Time for ${name.toLowerCase()}`, meal, take),
    meal &&
      h(
        "div.trio",
        {},
        textField({ ...about("from", "From"), type: "time" }),
        textField({ ...about("to", "Over by"), type: "time" }),
        lengthField(about("minutes", "Takes")),
      ),
  ];
}

function travellerFields() {
  const { youngest_age, wheelchair } = state.trip.travelers ?? {};
  /** @param {object} fields */
  const set = (fields) => edit(withPart, ["travelers", fields], {});
  return h(
    "div.pair.bottom",
    {},
    numberField({
      ...{ pointer: "/travelers", label: "Youngest child's age", value: youngest_age },
      ...{ placeholder: "No children", step: 1, inputmode: "numeric" },
      set: (age) => set({ youngest_age: age }),
    }),
    checkbox("With a wheelchair", wheelchair, (isOn) => set({ wheelchair: isOn || null })),
  );
}

function hotelFields() {
  const { hotel, hotels, max_hotel_changes } = state.trip;
  const hotelCount = state.catalog?.hotel_count ?? 0;
  const chooseForMe = async () => {
    const ids = (await bestHotels()).map(({ id }) => id);
    update({ picker: null });
    set({ hotels: ids, hotel: undefined });
  };
  return [
    spotField({
      pointer: hotels ? "/hotels" : "/hotel",
      label: "Where you stay",
      value: hotel,
      placeholder: hotels ? `The best of ${count(hotels.length, "hotel")}` : "Choose a hotel",
      set: stayAt,
      extra:
        (hotelCount > 1 || state.catalog?.matched_in) &&
        button([icon("sparkle"), "Pick the best for my plan"], chooseForMe),
    }),
    hotels &&
      numberField({
        pointer: "/max_hotel_changes",
        label: "Changes of hotel, at most",
        value: max_hotel_changes,
        placeholder: "0",
        step: 1,
        set: (changes) => set({ max_hotel_changes: changes }),
      }),
  ];
}

const dateFields = () =>
  h(
    "div.pair",
    {},
    textField({
      pointer: "/start_date",
      label: "First day",
      type: "date",
      value: state.trip.start_date,
      min: "1900-01-01",
      max: "2999-12-31",
      set: (date) => (date || !state.saved ? setFirstDay(date) : update({ faults: [HALF_A_DATE] })),
    }),
    numberField({
      pointer: "/days",
      label: "Days",
      value: dayCount(state.trip) || undefined,
      min: 1,
      step: 1,
      inputmode: "numeric",
      set: (days) => edit(withDayCount, [days], {}),
    }),
  );

function modeField() {
  const value = state.trip.travel?.mode ?? "auto";
  const transit = state.catalog?.region?.transit;
  const modes = [["auto", "Auto"], ...modesOnOffer(value)];
  const dates = transit && `${longDate(transit.first_date)} to ${longDate(transit.last_date)}`;
  return choices({
    pointer: "/travel",
    label: "Getting about",
    hint: value === "transit" && dates ? `The timetable runs from ${dates}.` : undefined,
    value,
    options: modes.map(([mode, text]) => [
      mode,
      [mode === "auto" ? icon("sparkle") : modeIcon(mode), h("b", {}, text)],
    ]),
    set: (mode) => edit(withPart, ["travel", { mode: mode === "auto" ? null : mode }], {}),
  });
}

/** @param {string} legend @param {number} factor What a pressed chip sets its tag to. */
function tagChips(legend, factor) {
  const interests = new Map(Object.entries(state.trip.interests ?? {}));
  /** @param {string} tag */
  const isOn = (tag) => (factor ? (interests.get(tag) ?? 1) > 1 : interests.get(tag) === 0);
  /** @param {string} tag */
  const toggle = (tag) => {
    edit(withPart, ["interests", { [tag]: isOn(tag) ? null : factor }], {});
    searchPlaces({});
  };
  const tags = [...new Set([...state.tags, ...interests.keys()])];
  const chips = tags.map((tag) => chip(capitalised(tag), isOn(tag), () => toggle(tag)));
  return chipSet(legend, chips);
}

function moreFields() {
  const { trip } = state;
  /** @param {"start_time" | "end_time" | "title" | "currency"} name @param {string} label @param {View["props"]} props */
  const text = (name, label, props) =>
    textField({
      pointer: `/${name}`,
      label,
      value: trip[name],
      set: (to) => set({ [name]: to }),
      ...props,
    });
  /** @param {"budget" | "max_walk_km"} name @param {string} label @param {string} placeholder */
  const number = (name, label, placeholder) =>
    numberField({
      pointer: `/${name}`,
      label,
      placeholder,
      value: trip[name],
      set: (to) => set({ [name]: to }),
    });
  const [start, end] = usualHours(trip);
  const days = Array.from({ length: Math.min(dayCount(trip), 60) }, (_, index) => index + 1);
  return [
    h(
      "div.pair",
      {},
      text("start_time", "Days start at", { type: "time", value: start }),
      text("end_time", "Days end by", { type: "time", value: end }),
    ),
    chipSet(
      "A day's own times, pace and weather",
      days.map((day) => button(`Day ${day}`, () => openDay(day))),
    ),
    h(
      "div.pair",
      {},
      number("budget", "Ticket budget", "No limit"),
      text("currency", "Currency", { placeholder: "EUR", maxlength: 20 }),
    ),
    number("max_walk_km", "Most walking in a day, km", trip.pace ? "As the pace says" : "No limit"),
    text("title", "Title", { maxlength: 500 }),
    trip.pace && tagChips("Leave out", 0),
  ];
}
