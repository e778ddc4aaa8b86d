// A visit or a break in a day. A visit opens to show what can be done with it.

import { pointsAt } from "../map/hover.js";
import { showOnMap } from "../map/map.js";
import {
  changePlace,
  listedPlace,
  lookUp,
  moveToDay,
  moveWithinDay,
  openPlace,
  pinToDay,
  removePlace,
} from "../trip/actions.js";
import { visitsOf } from "../trip/request.js";
import { described, learnRows } from "../trip/rows.js";
import { dayColour, state, update } from "../trip/state.js";
import { button, outsideLink } from "./controls.js";
import { focusOn, h } from "./dom.js";
import { startDrag } from "./drag.js";
import { icon } from "./icons.js";
import { clock, distance, duration, facts, kindOf, price } from "./text.js";

const ACCESS = {
  yes: "step-free",
  limited: "limited wheelchair access",
  no: "no wheelchair access",
  unknown: "access unknown",
};
const TIGHT_SECONDS = 15 * 60;

/** @param {string} id */
const stopSelector = (id) => `[data-stop="${CSS.escape(id)}"]`;

/** @param {Api.Step} step @param {Day} day */
const stopOf = (step, day) => /** @type {Visit} */ (day.stops[Number(step.stop)]);

/** Focus follows the stop. @param {string} id @param {number} day @param {number} [position] */
async function move(id, day, position) {
  const faults = await (position ? moveWithinDay(id, day, position) : moveToDay(id, day));
  await update(state.shownDay && !faults.length ? { shownDay: day } : {});
  reveal(id);
}

/** Puts the focus on a stop, and the whole of it in view. @param {string} id */
export function reveal(id) {
  const stop = focusOn(stopSelector(id), { preventScroll: true });
  stop?.closest("li")?.scrollIntoView({ block: "nearest" });
}

/** @param {Api.Step} step @param {number} number @param {Day} day @param {Result} result */
export function visitView(step, number, day, result) {
  const stop = stopOf(step, day);
  const { id, name, cost, rating, guessed } = stop;
  const isOpen = state.selected === id;
  const about = facts(
    kindOf(stop.tags),
    stop.tags.includes("outside_only") && "from outside",
    `${guessed.includes("visit_minutes") ? "about " : ""}${duration(step.seconds)}`,
    rating && `★ ${rating}`,
    cost && `cost ${price(cost, result.currency)}`,
    guessed.includes("opening_hours") && !stop.tags.includes("outside_only") && "hours unknown",
    stop.wheelchair && ACCESS[stop.wheelchair],
    stop.to && `ends at ${stop.to.name}`,
  );
  /** @param {KeyboardEvent} event */
  const onkeydown = (event) => {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!event.altKey || !by) return;
    event.preventDefault();
    if (event.shiftKey && result.days[day.day + by - 1]) move(id, day.day + by);
    if (!event.shiftKey && visitsOf(day)[number + by - 1]) move(id, day.day, number + by);
  };
  /** @param {PointerEvent} event */
  const onpointerdown = (event) => startDrag(event, name, day.day, (to, at) => move(id, to, at));
  const onclick = async () => {
    lookUp(id);
    await update({ selected: isOpen ? null : id });
    reveal(id);
  };
  return h(
    "li.step.visit",
    {
      key: `visit ${id}`,
      class: isOpen ? "open" : listedPlace(id) ? "" : "leaving",
      ...pointsAt(id),
    },
    h("time", {}, clock(stop.start)),
    h("span.mark", {}, number),
    h(
      "div.stop",
      {},
      h(
        "button.name",
        {
          type: "button",
          "data-stop": id,
          "aria-expanded": isOpen,
          onclick,
          onkeydown,
          onpointerdown,
        },
        h(
          "span.about",
          {},
          h("b", {}, h("bdi", {}, name)),
          " ",
          badges(stop, result),
          h("small", {}, about),
          spareTime(stop),
        ),
        h("span.grip", {}, icon("grip")),
      ),
      stop.note && (isOpen || stop.note.length < 120) && h("p.note", { dir: "auto" }, stop.note),
      isOpen && actions(stop, number, day, result),
    ),
  );
}

/** @param {Stop} stop */
export function spareTime({ spare_seconds: spare }) {
  if (typeof spare !== "number" || spare >= TIGHT_SECONDS) return null;
  const text = spare < 60 ? "No time to spare" : `Only ${duration(spare)} to spare`;
  return h("small.tight", {}, text);
}

/** @param {string} id */
export const pendingBadge = (id) =>
  state.unsent.some((each) => each.id === id) && [h("span.badge.pending", {}, "Pending"), " "];

/** @param {Visit} stop @param {Result} result */
function badges({ id, booked, meal }, result) {
  const changes = result.changes?.restored ? undefined : result.changes;
  const { day, date, at, must_visit } = described(listedPlace(id) ?? { id });
  const moved = changes?.moved.find((each) => each.id === id);
  /** @param {Child[]} content */
  const badge = (...content) => [h("span.badge", {}, content), " "];
  return [
    pendingBadge(id),
    changes?.added.includes(id) && [h("span.badge.changed", {}, "New"), " "],
    moved && [h("span.badge.changed", {}, `From day ${moved.from_day}`), " "],
    booked && badge(icon("clock"), "Booked"),
    (day ?? date) && !at ? badge(icon("pin"), "Pinned") : null,
    must_visit && badge(icon("star"), "Must see"),
    meal && badge(icon("meal"), meal),
  ];
}

/** @param {Visit} stop @param {number} number @param {Day} whole @param {Result} result */
function actions({ id, name, url, end, guessed, cost }, number, whole, result) {
  const { day } = whole;
  const place = listedPlace(id) ?? { id };
  const { opening_hours, at, ...tied } = described(place);
  const hours = !guessed.includes("opening_hours") && opening_hours;
  const isPinned = Boolean(tied.day ?? tied.date);
  const moves = result.days
    .filter((other) => other.day !== day)
    .map(({ day: to }) =>
      button([h("span.dot"), `To day ${to}`], () => move(id, to), {
        "aria-label": `Move to day ${to}`,
        style: { "--day": dayColour(to) },
      }),
    );
  const nudges = [
    number > 1 && button([icon("up"), "Earlier"], () => move(id, day, number - 1)),
    number < visitsOf(whole).length &&
      button([icon("down"), "Later"], () => move(id, day, number + 1)),
  ];
  const remove = () => {
    focusOn(`section[data-day="${day}"] button`, { preventScroll: true });
    removePlace(id);
  };
  return h(
    "div.actions",
    { role: "group", "aria-label": name },
    h(
      "small",
      {},
      facts(
        `Until ${clock(end)}`,
        cost === null && "Price unknown",
        typeof hours === "string" && `Hours: ${hours}`,
      ),
      url && [" · ", outsideLink("Website", url)],
    ),
    h("div.chips", {}, nudges, moves),
    h(
      "div.chips",
      {},
      !at &&
        button([icon("pin"), isPinned ? "Unpin" : "Pin"], () =>
          pinToDay(id, isPinned ? null : day),
        ),
      button([icon("edit"), "Edit"], () => openPlace(place)),
      button([icon("remove"), "Remove"], remove),
      button([icon("map"), "Map"], () => showOnMap(id)),
    ),
  );
}

/** @param {Api.Step} step @param {Day} day */
export function breakView(step, day) {
  const stop = stopOf(step, day);
  const during = stop.during && { visit: "during the visit", ride: "on the way" }[stop.during];
  const nearby = (stop.nearby ?? []).map((place) => {
    const { id, name, walk_meters } = place;
    const eatThere = () => {
      learnRows([place]);
      changePlace(id, { meal: stop.name, day: day.day }, `${stop.name} is at ${name}.`);
    };
    return button([h("bdi", {}, name), " ", h("small", {}, distance(walk_meters))], eatThere, {
      title: `Have ${stop.name.toLowerCase()} here`,
    });
  });
  return h(
    "li.step.break",
    {},
    h("time", {}, clock(stop.start)),
    h("span.mark", {}, icon(stop.purpose === "arrival" ? "trips" : "meal")),
    h(
      "div",
      {},
      h("b", {}, h("bdi", {}, stop.name)),
      " ",
      h("small", {}, facts(duration(step.seconds), during)),
      nearby.length > 0 && h("div.chips.nearby", { role: "group", "aria-label": "Nearby" }, nearby),
    ),
  );
}
