// One day of the plan: how full it is, then its rides, free time, visits and breaks.

import { dayColour } from "../trip/state.js";
import { iconButton } from "./controls.js";
import { openDay } from "./day-dialog.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { rideView } from "./ride.js";
import { breakView, visitView } from "./stop.js";
import { clock, dateText, distance, duration, facts, secondsOf, watchDuration } from "./text.js";

/** @param {Day} day @param {Result} result */
export function dayView(day, result) {
  const { day: number, date, holiday, done } = day;
  const isFree = !day.stops.length && !day.return_seconds;
  const when = date && dateText(date, { weekday: "long", day: "numeric", month: "long" });
  return h(
    "section.day",
    {
      key: number,
      "data-day": number,
      "aria-label": `Day ${number}`,
      style: { "--day": dayColour(number) },
    },
    h(
      "div.heading",
      {},
      h("h2", {}, h("span.number", {}, `Day ${number}`), " ", when),
      iconButton("clock", `Start and end of day ${number}`, () => openDay(number)),
    ),
    holiday && h("p.hint", {}, `Public holiday: ${holiday}. Check the opening hours.`),
    done && done.length > 0 && h("p.hint", {}, `Done: ${done.map(({ name }) => name).join(", ")}`),
    isFree
      ? h("p.hint", {}, "A free day. Drag a stop here, or add more places.")
      : [fullness(day), h("ol.timeline", {}, steps(day, result))],
  );
}

/** @param {Day} day */
function fullness({ day, busy_seconds: busy = 0, busy_limit_seconds: limit, walk_meters }) {
  const text = facts(
    busy && `Busy ${duration(busy)}${limit ? ` of ${duration(limit)}` : ""}`,
    walk_meters && `${distance(walk_meters)} on foot`,
  );
  const share = limit ? Math.min(100, Math.round((100 * busy) / limit)) : 0;
  const meter = { role: "meter", "aria-label": `How full day ${day} is`, "aria-valuenow": share };
  return h(
    "div.fullness",
    { class: limit && busy > limit ? "over" : "" },
    h("small", {}, text),
    share > 0 && h("div.meter", { ...meter, style: { "--share": `${share}%` } }),
  );
}

/** @param {Day} day @param {Result} result */
function steps(day, result) {
  /** @type {Child[]} */
  const items = [endView("from", day.start, day.from.name)];
  /** A break on the way is listed before its ride, and shown after it. @type {Child[]} */
  let onTheWay = [];
  let [here, visits] = [day.from, 0];
  for (const stop of day.stops) {
    if (stop.during) {
      (stop.during === "ride" ? onTheWay : items).push(breakView(stop, day));
      continue;
    }
    const { travel_seconds: seconds, travel_meters: meters, legs } = stop;
    const mode = stop.travel_mode ?? result.travel_mode;
    items.push(
      rideView({ seconds, arrive: stop.arrive, meters, mode, legs, from: here, to: stop }),
      onTheWay,
      waits(stop),
    );
    onTheWay = [];
    if (stop.kind === "place") here = stop;
    items.push(
      stop.kind === "place" ? visitView(stop, ++visits, day, result) : breakView(stop, day),
    );
  }
  if (day.open_end) return items;
  const { return_seconds: seconds, return_meters: meters, return_legs: legs } = day;
  const mode = day.return_mode ?? result.travel_mode;
  const home = rideView({ seconds, arrive: day.end, meters, mode, legs, from: here, to: day.to });
  return [items, home, onTheWay, endView("to", day.end, day.to.name)];
}

/** @param {string} key @param {string} time @param {string | undefined} name */
const endView = (key, time, name) =>
  h(
    "li.step.end",
    { key },
    h("time", {}, clock(time)),
    h("span.mark", {}, icon("hotel")),
    h("div", {}, h("bdi", {}, name)),
  );

/** @param {Stop} stop */
function waits({ arrive, start, free_seconds: free = 0, booked }) {
  const wait = secondsOf(start) - secondsOf(arrive) - free;
  const length = watchDuration(wait, start);
  return [
    free > 0 &&
      h(
        "li.step.free",
        {},
        h("time", {}, clock(arrive)),
        h("span.mark"),
        h("div", {}, h("b", {}, "Free time"), " ", h("small", {}, duration(free))),
      ),
    wait >= 60 &&
      h("li.step.wait", {}, h("div", {}, booked ? `${length} early` : `Wait ${length}`)),
  ];
}
