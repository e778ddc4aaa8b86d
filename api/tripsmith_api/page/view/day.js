// One day of the plan: how full it is, then its rides, free time, visits and breaks.

import { lockDay } from "../trip/actions.js";
import { dayOf } from "../trip/request.js";
import { dayColour, state } from "../trip/state.js";
import { iconButton } from "./controls.js";
import { OUTDOORS, openDay } from "./day-dialog.js";
import { h } from "./dom.js";
import { icon, modeIcon } from "./icons.js";
import { rideView } from "./ride.js";
import { openRide, rideOf } from "./ride-dialog.js";
import { breakView, spareTime, visitView } from "./stop.js";
import { capitalised, clock, dateText, distance, duration, facts, MODES } from "./text.js";

/** @type {Record<string, string>} */
const PURPOSES = { rest: "A rest", leave_bags: "Leave the bags", fetch_bags: "Fetch the bags" };

/** @param {Day} day @param {Result} result */
export function dayView(day, result) {
  const { day: number, date, holiday, done } = day;
  const own = dayOf(state.trip, number);
  const isFree = day.steps.every(({ kind }) => ["break", "free", "wait"].includes(kind));
  const when = date && dateText(date, { weekday: "long", day: "numeric", month: "long" });
  return h(
    "section.day",
    {
      key: number,
      "data-day": number,
      "aria-label": `Day ${number}`,
      style: { "--day": dayColour(number), "--steps": day.steps.length },
    },
    h(
      "div.heading",
      {},
      h("h2", {}, h("span.number", {}, `Day ${number}`), " ", when),
      iconButton(
        own.locked ? "lock" : "unlocked",
        `Lock day ${number}`,
        () => lockDay(day, !own.locked),
        {
          "aria-pressed": Boolean(own.locked),
        },
      ),
      iconButton("sliders", `Change day ${number}`, () => openDay(number)),
    ),
    ownRules(own),
    holiday && h("p.hint", {}, `Public holiday: ${holiday}. Check the opening hours.`),
    done && done.length > 0 && h("p.hint", {}, `Done: ${done.map(({ name }) => name).join(", ")}`),
    isFree
      ? h(
          "p.hint",
          {},
          own.locked
            ? "A free day, and kept so."
            : "A free day. Drag a stop here, or lock it to keep it free.",
        )
      : [fullness(day), h("ol.timeline", {}, steps(day, result))],
  );
}

/** @param {DayRequest} day */
function ownRules({ pace, travel, avoid = [], order = [], locked, start_time, end_time }) {
  const mode = travel?.mode;
  const rules = [
    locked ? [icon("lock"), "Locked"] : order.length > 1 && "Your order",
    pace && capitalised(pace),
    mode && [modeIcon(mode), MODES[mode]],
    ...avoid.map((tag) => (tag === OUTDOORS ? [icon("rain"), "Rain"] : `No ${tag}`)),
    start_time && `From ${clock(start_time)}`,
    end_time && `Ends by ${clock(end_time)}`,
  ].flatMap((rule) => (rule ? [h("span.badge", {}, rule)] : []));
  return rules.length > 0 && h("div.chips.own-rules", {}, rules);
}

/** @param {Day} day */
function fullness({ day, busy_seconds: busy, busy_limit_seconds: limit, walk_meters }) {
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
  let visits = 0;
  const items = day.steps.map((step) => {
    if (step.kind === "travel") return rideView(step, day);
    if (step.kind === "place") return visitView(step, ++visits, day, result);
    if (step.kind === "ride") return bookedView(step, day);
    if (step.kind === "hotel") return stayView(step, day);
    return step.kind === "break" ? breakView(step, day) : waitView(step);
  });
  const [first, last] = [
    day.steps.find(({ kind }) => !["wait", "free"].includes(kind)),
    day.steps.at(-1),
  ];
  const end = !day.open_end && last?.kind !== "ride" && endView("to", day.end, day.to.name);
  return [first?.kind !== "ride" && endView("from", day.start, day.from.name), items, end];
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

/** @param {Api.Step} step @param {Day} day */
function stayView({ start, seconds, stop }, { stops }) {
  const { name, purpose } = stops[Number(stop)];
  return h(
    "li.step.stay",
    {},
    h("time", {}, clock(start)),
    h("span.mark", {}, icon("hotel")),
    h(
      "div",
      {},
      h("bdi", {}, name),
      " ",
      h("small", {}, facts(purpose && PURPOSES[purpose], duration(seconds))),
    ),
  );
}

/** @param {Api.Step} step @param {Day} day */
function bookedView(step, { stops }) {
  const stop = stops[Number(step.stop)];
  const { mode, from, to, seconds } = /** @type {Api.BookedRide} */ (stop.ride);
  const own = rideOf(stop);
  const arrival = `${clock(stop.end)}${from.timezone === to.timezone ? "" : " local time"}`;
  const about = facts(
    `${from.name} to ${to.name}`,
    duration(seconds),
    `arrives ${arrival}`,
    stop.meal && `${stop.meal} on the way`,
  );
  return h(
    "li.step.booked-ride",
    {},
    h("time", {}, clock(stop.start)),
    h("span.mark", {}, modeIcon(mode)),
    h(
      "div.heading",
      {},
      h(
        "div.about",
        {},
        h("b", {}, h("bdi", {}, stop.name)),
        h("small", {}, about),
        spareTime(stop),
      ),
      own && iconButton("edit", `Edit ${stop.name}`, () => openRide(own)),
    ),
  );
}

/** @param {Api.Step} step */
function waitView({ kind, start, seconds, text }) {
  if (kind === "wait") return seconds >= 60 && h("li.step.wait", {}, h("div", {}, text));
  return h(
    "li.step.free",
    {},
    h("time", {}, clock(start)),
    h("span.mark"),
    h("div", {}, h("b", {}, "Free time"), " ", h("small", {}, duration(seconds))),
  );
}
