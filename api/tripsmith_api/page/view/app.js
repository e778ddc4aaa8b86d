// The whole page: a header, three views beside the map, and whichever dialog is open.

import { mapView } from "../map/map.js";
import { showView } from "../trip/location.js";
import { planNow } from "../trip/planner.js";
import { tripName, wishesOf } from "../trip/request.js";
import { isBusy, state, update } from "../trip/state.js";
import { button, drawWith } from "./controls.js";
import { dialogView } from "./dialogs.js";
import { focusOn, h } from "./dom.js";
import { header } from "./header.js";
import { placesView } from "./places.js";
import { planView } from "./plan.js";
import { showFirstFault, statusView } from "./status.js";
import { tripView } from "./trip.js";

const SHARED = "This server has no keys, so all its visitors share its trips, and can change them.";
const VIEWS = { trip: tripView, places: placesView, plan: planView };
const NAMES = /** @type {State["view"][]} */ (Object.keys(VIEWS));

export const pageTitle = () => (state.saved ? `${tripName(state.trip)} · Tripsmith` : "Tripsmith");

export function app() {
  drawWith(state.faults);
  const { view, isReady } = state;
  const content = isReady ? VIEWS[view]() : h("p.empty", {}, "Loading…");
  const panel = {
    key: view,
    id: "view",
    role: "tabpanel",
    "aria-labelledby": `tab-${view}`,
    mounted: toTop,
  };
  return [
    header(),
    h(
      "main",
      { class: `shows-${view}` },
      h(
        "div.side",
        {},
        state.client.is_shared && h("p.shared", {}, SHARED),
        tabs(),
        h("div.view", { ...panel, "aria-busy": isBusy() }, content),
        h("div.dock", {}, statusView(), isReady && !state.saved && firstSteps()),
      ),
      mapView(),
    ),
    dialogView(),
  ];
}

/** On a phone the whole page scrolls, and a new view would open part of the way down. */
const toTop = () => scrollTo(0, 0);

function tabs() {
  /** @param {KeyboardEvent} event */
  const onkeydown = async ({ key }) => {
    const step = { ArrowRight: 1, ArrowLeft: NAMES.length - 1 }[key];
    if (!step) return;
    await showView(NAMES[(NAMES.indexOf(state.view) + step) % NAMES.length]);
    focusOn(`#tab-${state.view}`);
  };
  const labels = { trip: "Trip", places: "Places", plan: "Plan" };
  const listed = wishesOf(state.trip, state.result).length;
  const buttons = NAMES.map((name) => {
    const isShown = name === state.view;
    const props = { id: `tab-${name}`, role: "tab", "aria-selected": isShown };
    return h(
      "button",
      { ...props, tabindex: isShown ? 0 : -1, onclick: () => showView(name) },
      labels[name],
      name === "places" && listed > 0 && [" ", h("span.count", {}, listed)],
    );
  });
  return h("div.tabs", { role: "tablist", "aria-label": "Views", onkeydown }, buttons);
}

function firstSteps() {
  return h(
    "div.steps",
    {},
    state.view === "trip" && button("Choose places", () => showView("places")),
    button(isBusy() ? "Planning…" : "Plan my trip", makeFirstPlan, {
      class: "primary",
      "aria-disabled": isBusy(),
    }),
  );
}

async function makeFirstPlan() {
  if (isBusy()) return;
  const { hotel, hotels, places, suggest, start_date, weekday, days } = state.trip;
  /** @type {[unknown, string, string][]} */
  const needs = [
    [hotel ?? hotels, "/hotel", "Choose where you stay."],
    [start_date ?? weekday, "/start_date", "Pick the first day."],
    [days, "/days", "Give the number of days."],
    [places.length || suggest, "/places", "Add at least one place."],
  ];
  const missing = needs
    .filter(([value]) => !value)
    .map(([, pointer, cause]) => ({ pointer, cause }));
  if (missing.length) await update({ faults: missing });
  else await planNow();
  if (state.faults.length) await showFirstFault();
  else focusOn("#tab-plan");
}
