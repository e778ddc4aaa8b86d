// The first view: where, when and how a person travels.

import { bestHotels } from "../trip/catalog.js";
import { editForm } from "../trip/planner.js";
import {
  dayCount,
  meals,
  merged,
  usualHours,
  withDayCount,
  withHotel,
  withMeal,
  withPace,
} from "../trip/request.js";
import { state, update } from "../trip/state.js";
import { advancedFields } from "./advanced.js";
import { button, checkbox, chip, choices, folded, numberField, textField } from "./controls.js";
import { openDay } from "./day-dialog.js";
import { h } from "./dom.js";
import { icon, modeIcon } from "./icons.js";
import { sourceFields } from "./source.js";
import { spotField } from "./spot.js";
import { capitalised, count, longDate } from "./text.js";

const PACES = { relaxed: "6 h a day", moderate: "8½ h a day", packed: "11 h a day" };
const MODES = {
  auto: "Auto",
  foot: "Walk",
  transit: "Transit",
  bicycle: "Bike",
  taxi: "Taxi",
  car: "Car",
};
const LIKED = 2;

/** @param {Partial<Trip>} fields */
const set = (fields) => editForm((trip) => merged(trip, fields));

export function tripView() {
  const { trip } = state;
  return h(
    "div.stack.form",
    {},
    !state.job && [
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
        set: (pace) => editForm((old) => withPace(old, pace)),
      }),
    modeField(),
    trip.pace && tagChips("Interests", LIKED),
    h(
      "fieldset.field",
      {},
      h("legend", {}, "Meals"),
      meals().map((meal) =>
        checkbox(
          `Time for ${meal.name.toLowerCase()}`,
          trip.breaks?.some(({ name }) => name === meal.name),
          (isTaken) => editForm((old) => withMeal(old, meal, isTaken)),
        ),
      ),
    ),
    folded("Times, budget and title", moreFields),
    folded("Advanced", advancedFields),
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
      set: (picked) => editForm((trip) => withHotel(trip, picked)),
      extra: hotelCount > 1 && button([icon("sparkle"), "Pick the best for my plan"], chooseForMe),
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
      set: (date) => set({ start_date: date, weekday: undefined }),
    }),
    numberField({
      pointer: "/days",
      label: "Days",
      value: dayCount(state.trip) || undefined,
      min: 1,
      step: 1,
      inputmode: "numeric",
      set: (days) => editForm((trip) => withDayCount(trip, days)),
    }),
  );

function modeField() {
  const value = state.trip.travel?.mode ?? "auto";
  const transit = state.catalog?.region?.transit;
  const modes = Object.entries(MODES).filter(
    ([mode]) => mode !== "transit" || transit || value === mode,
  );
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
    set: (mode) =>
      editForm((trip) => ({
        ...trip,
        travel: merged(trip.travel ?? {}, { mode: mode === "auto" ? undefined : mode }),
      })),
  });
}

/** @param {string} legend @param {number} factor What a pressed chip sets its tag to. */
function tagChips(legend, factor) {
  const interests = new Map(Object.entries(state.trip.interests ?? {}));
  /** @param {string} tag */
  const isOn = (tag) => (factor ? (interests.get(tag) ?? 1) > 1 : interests.get(tag) === 0);
  /** @param {string} tag */
  const toggle = (tag) => {
    if (isOn(tag)) interests.delete(tag);
    else interests.set(tag, factor);
    set({ interests: interests.size ? Object.fromEntries(interests) : undefined });
  };
  const tags = [...new Set([...state.tags, ...interests.keys()])];
  const chips = tags.map((tag) => chip(capitalised(tag), isOn(tag), () => toggle(tag)));
  return (
    tags.length > 0 && h("fieldset.field", {}, h("legend", {}, legend), h("div.chips", {}, chips))
  );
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
    h(
      "fieldset.field",
      {},
      h("legend", {}, "A day's own start and end"),
      h(
        "div.chips",
        {},
        days.map((day) => button(`Day ${day}`, () => openDay(day))),
      ),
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
