// A flight, train, bus or ferry that is booked.

import { withRide } from "../trip/edits.js";
import { edit } from "../trip/planner.js";
import { dateOf, fixedDay, merged } from "../trip/request.js";
import { spotOf } from "../trip/rows.js";
import { state, update } from "../trip/state.js";
import { button, chipSet, choices, lengthField, selectField, textField } from "./controls.js";
import { changeFields as change, dialogFrame, finishWith, saveRow } from "./dialog.js";
import { h } from "./dom.js";
import { icon, modeIcon } from "./icons.js";
import { dayOptions } from "./place-dialog.js";
import { spotField } from "./spot.js";
import { capitalised, clock } from "./text.js";

const MODES = /** @type {const} */ (["flight", "train", "bus", "ferry"]);
const NEEDED = {
  from: "Say where it leaves.",
  to: "Say where it arrives.",
  depart: "Say when it leaves.",
  arrive: "Say when it arrives.",
};

/** @param {Partial<Ride>} ride */
const rideName = ({ name, mode = "flight", to = "" }) =>
  name ?? `${capitalised(mode)} to ${spotOf(to).name}`;

/** A ticket is for a date, whatever becomes of the trip's. @param {number} day */
function onDay(day) {
  const date = state.saved ? dateOf(state.trip, day) : undefined;
  return date ? { date, day: null } : { day, date: null };
}

/** @param {Ride | undefined} ride Undefined for a new one. */
export function openRide(ride, day = 1) {
  const fields = ride ? {} : { mode: MODES[0], ...onDay(day) };
  update({ picker: null, dialog: { kind: "ride", ride, fields, faults: [] } });
}

/** @param {Stop} stop @returns {Ride | undefined} */
export const rideOf = ({ name, ride, start }) =>
  state.trip.rides?.find(
    (each) =>
      each.mode === ride?.mode &&
      clock(start).startsWith(clock(each.depart)) &&
      rideName(each) === name,
  );

export function rideFields() {
  const rides = (state.trip.rides ?? []).map((ride) => {
    const when = h("small", {}, `day ${fixedDay(state.trip, ride)}, ${clock(ride.depart)}`);
    return button([modeIcon(ride.mode), h("bdi", {}, rideName(ride)), when], () => openRide(ride));
  });
  const add = button([icon("add"), "Add a flight or train"], () => openRide(undefined));
  return chipSet("Flights and trains", [rides, add]);
}

/** @param {Extract<Dialog, {kind: "ride"}>} dialog */
export function rideDialog(dialog) {
  const { rides = [] } = state.trip;
  const ride = merged(/** @type {Ride} */ (dialog.ride ?? {}), dialog.fields);
  const index = rides.findIndex((each) => JSON.stringify(each) === JSON.stringify(dialog.ride));
  /** @param {keyof Ride} name @param {string} label */
  const about = (name, label) => ({
    pointer: `/rides/${index < 0 ? rides.length : index}/${name}`,
    label,
    value: /** @type {any} */ (ride[name]),
    set: (/** @type {unknown} */ value) => change({ [name]: value }),
  });
  /** @param {Ride | null} now @param {string} verb */
  const put = (now, verb) =>
    finishWith(() =>
      edit(withRide, [dialog.ride, now], { done: `${verb} ${rideName(ride)}.`, isChecked: true }),
    );
  const submit = () => {
    const faults = Object.entries(NEEDED)
      .filter(([name]) => !(name in ride))
      .map(([name, cause]) => ({
        pointer: about(/** @type {keyof Ride} */ (name), "").pointer,
        cause,
      }));
    return faults.length
      ? update({ dialog: { ...dialog, faults } })
      : put(ride, dialog.ride ? "Changed" : "Added");
  };
  const content = [
    choices({
      ...about("mode", "By"),
      options: MODES.map((mode) => [mode, [modeIcon(mode), h("b", {}, capitalised(mode))]]),
    }),
    spotField({ ...about("from", "From"), placeholder: "A station or airport", mark: "pin" }),
    spotField({ ...about("to", "To"), placeholder: "A station or airport", mark: "pin" }),
    selectField({
      ...about(ride.date ? "date" : "day", "Leaves on"),
      ...{ value: fixedDay(state.trip, ride), options: dayOptions() },
      set: (day) => change(onDay(Number(day))),
    }),
    h(
      "div.pair",
      {},
      textField({ ...about("depart", "Leaves at"), type: "time" }),
      textField({ ...about("arrive", "Arrives at"), type: "time", hint: "On the clock there" }),
    ),
    h(
      "div.pair",
      {},
      textField({ ...about("name", "Name"), placeholder: "Such as AY 1571" }),
      lengthField({
        ...about("margin_minutes", "Be there early by"),
        placeholder: ride.mode === "flight" ? "2 h" : "20 min",
      }),
    ),
    dialog.ride &&
      button([icon("remove"), "Remove it"], () => put(null, "Removed"), { class: "quiet" }),
    saveRow(dialog.faults, dialog.ride ? "Save" : "Add to my trip"),
  ];
  return dialogFrame("A booked journey", content, { submit });
}
