// One day's own start and end: an arrival, a departure, a late morning, a change of hotel.

import { edit } from "../trip/planner.js";
import { dayOf, merged, usualHours, withDay } from "../trip/request.js";
import { state, update } from "../trip/state.js";
import { button, checkbox, numberField, textField } from "./controls.js";
import { dialogFrame, finishWith, saveRow } from "./dialog.js";
import { h } from "./dom.js";
import { spotField } from "./spot.js";

/** @param {number} number */
export const openDay = (number) =>
  update({
    picker: null,
    dialog: { kind: "day", number, day: dayOf(state.trip, number), faults: [] },
  });

/** @param {Partial<DayRequest>} fields */
function change(fields) {
  const { dialog } = state;
  if (dialog?.kind === "day") update({ dialog: { ...dialog, day: merged(dialog.day, fields) } });
}

function save() {
  if (state.dialog?.kind !== "day" || state.progress) return;
  const { number, day } = state.dialog;
  const done = `Changed day ${number}.`;
  finishWith(edit({ change: (trip) => withDay(trip, number, day), done, showsOwnFaults: true }));
}

/** @param {Extract<Dialog, {kind: "day"}>} dialog */
export function dayDialog({ number, day, faults }) {
  const [start, end] = usualHours(state.trip);
  /** @param {string} name */
  const pointer = (name) => `/days/${number - 1}/${name}`;
  /** @param {"start_time" | "end_time"} name @param {string} label @param {string} usual */
  const time = (name, label, usual) =>
    textField({
      ...{ pointer: pointer(name), label, type: "time", value: day[name] ?? usual },
      set: (value) => change({ [name]: value === usual ? undefined : value }),
    });
  /** @param {"from" | "to"} name @param {string} label */
  const place = (name, label) =>
    spotField({
      ...{ pointer: pointer(name), label, value: day[name], placeholder: "The hotel" },
      set: (picked) => change({ [name]: picked }),
      extra: button("The hotel", () => {
        update({ picker: null });
        change({ [name]: undefined });
      }),
    });
  const content = [
    h("div.pair", {}, time("start_time", "Starts at", start), time("end_time", "Ends by", end)),
    place("from", "Starts from"),
    !day.open_end && place("to", "Finishes at"),
    checkbox("End the day at its last stop", day.open_end, (isOpen) =>
      change({ open_end: isOpen || undefined, to: undefined }),
    ),
    numberField({
      pointer: pointer("max_busy_minutes"),
      label: "Most visiting and travel, in minutes",
      placeholder: state.trip.pace ? "As the pace says" : "No limit",
      value: day.max_busy_minutes,
      set: (minutes) => change({ max_busy_minutes: minutes }),
    }),
    saveRow(faults, "Save"),
  ];
  return dialogFrame(`Day ${number}`, content, { submit: save });
}
