// What holds for one day alone: its pace, its weather, and when and where it starts and ends.

import { swapDays } from "../trip/actions.js";
import { withDay } from "../trip/edits.js";
import { edit } from "../trip/planner.js";
import { dayOf, merged, usualHours } from "../trip/request.js";
import { state, update } from "../trip/state.js";
import { button, checkbox, chipSet, lengthField, selectField, textField } from "./controls.js";
import { changeFields as change, closeDialog, dialogFrame, finishWith, saveRow } from "./dialog.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { openRide } from "./ride-dialog.js";
import { spotField } from "./spot.js";
import { capitalised, MODES, PACES } from "./text.js";

const AS_USUAL = ["", "As on other days"];
export const OUTDOORS = "outdoors";

/** @param {string | undefined} chosen */
export const modesOnOffer = (chosen) =>
  Object.entries(MODES).filter(
    ([mode]) => mode !== "transit" || state.catalog?.region?.transit || chosen === mode,
  );

/** @param {number} number */
export const openDay = (number) =>
  update({ picker: null, dialog: { kind: "day", number, fields: {}, faults: [] } });

function save() {
  if (state.dialog?.kind !== "day") return;
  const { number, fields } = state.dialog;
  finishWith(() =>
    edit(withDay, [number, fields], { done: `Changed day ${number}.`, isChecked: true }),
  );
}

/** What was set in the dialog is saved first. @param {() => unknown} act */
const after = (act) => () => {
  if (state.dialog?.kind === "day" && Object.keys(state.dialog.fields).length) save();
  closeDialog().then(act);
};

/** @param {number} number */
function swaps(number) {
  const buttons = (state.result?.days ?? [])
    .filter(({ day }) => day !== number)
    .map(({ day }) => {
      const swap = after(() => swapDays(number, day));
      return button(`Day ${day}`, swap, { "aria-label": `Swap with day ${day}` });
    });
  return chipSet("Swap its stops with", buttons);
}

/** @param {Extract<Dialog, {kind: "day"}>} dialog */
export function dayDialog({ number, fields, faults }) {
  const day = merged(dayOf(state.trip, number), fields);
  const { order, locked } = dayOf(state.trip, number);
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
  const avoid = day.avoid?.filter((tag) => tag !== OUTDOORS) ?? [];
  const content = [
    state.trip.pace && [
      h(
        "div.pair",
        {},
        selectField({
          ...{ pointer: pointer("pace"), label: "Pace", value: day.pace },
          options: [AS_USUAL, ...Object.keys(PACES).map((pace) => [pace, capitalised(pace)])],
          set: (pace) => change({ pace, max_busy_minutes: null }),
        }),
        selectField({
          ...{ pointer: pointer("travel"), label: "Getting about", value: day.travel?.mode },
          options: [AS_USUAL, ...modesOnOffer(day.travel?.mode)],
          set: (mode) => change({ travel: mode && { mode } }),
        }),
      ),
      checkbox("It will rain: nothing outdoors", day.avoid?.includes(OUTDOORS), (rains) =>
        change({ avoid: rains ? [...avoid, OUTDOORS] : avoid.length ? avoid : null }),
      ),
      order &&
        !locked &&
        checkbox("Keep my order of the stops", day.order, (keeps) =>
          change({ order: keeps ? order : null }),
        ),
    ],
    h("div.pair", {}, time("start_time", "Starts at", start), time("end_time", "Ends by", end)),
    place("from", "Starts from"),
    !day.open_end && place("to", "Finishes at"),
    checkbox("End the day at its last stop", day.open_end, (isOpen) =>
      change({ open_end: isOpen || undefined, to: undefined }),
    ),
    lengthField({
      pointer: pointer("max_busy_minutes"),
      label: "Most visiting and travel",
      placeholder: state.trip.pace ? "As the pace says" : "No limit",
      value: day.max_busy_minutes,
      set: (minutes) => change({ max_busy_minutes: minutes }),
    }),
    state.trip.pace &&
      h(
        "div",
        {},
        button(
          [icon("flight"), "Add a flight or train"],
          after(() => openRide(undefined, number)),
        ),
      ),
    swaps(number),
    saveRow(faults, "Save"),
  ];
  return dialogFrame(`Day ${number}`, content, { submit: save });
}
