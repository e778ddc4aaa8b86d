// The way from one stop to the next, with each tram, bus or train.

import { outsideLink } from "./controls.js";
import { h } from "./dom.js";
import { modeIcon } from "./icons.js";

/** The modes' names in a link to directions. The rest are driven. @type {Record<string, string>} */
const TRAVEL_MODES = { foot: "walking", bicycle: "bicycling", transit: "transit" };

/** @param {Stop | Api.DayEnd} point */
const exitOf = (point) => ("kind" in point && (point.ride?.to ?? point.to)) || point;

/** The ends of a step of travel, with its line and its legs. @param {Api.Step} step @param {Day} day */
export function wayOf(step, day) {
  const [from, stop] = [day.stops[step.from_stop ?? -1] ?? day.from, day.stops[step.stop ?? -1]];
  const { path, legs = [] } = stop ?? { path: day.return_path, legs: day.return_legs };
  return { from: exitOf(from), to: stop ?? day.to, path, legs };
}

/** @param {Api.Step} step @param {Day} day */
export function rideView(step, day) {
  const { mode = "car", text = "" } = step;
  const { from, to, legs } = wayOf(step, day);
  const ends = { origin: `${from.lat},${from.lon}`, destination: `${to.lat},${to.lon}` };
  const travelmode = TRAVEL_MODES[mode] ?? "driving";
  const query = new URLSearchParams({ api: "1", travelmode, ...ends });
  const directions =
    from.lat !== null &&
    to.lat !== null &&
    outsideLink(text, `https://www.google.com/maps/dir/?${query}`, {
      title: `Directions to ${to.name}`,
    });
  return h(
    "li.step.ride",
    {},
    h("div", {}, h("p.way", {}, modeIcon(mode), directions || text), legs.map(legView)),
  );
}

/** @param {Api.Leg} leg */
const legView = ({ vehicle, text, approximate }) =>
  h(
    "p.leg",
    {},
    vehicle && [h("b", {}, vehicle), " "],
    text,
    approximate && [" ", h("span.badge", {}, "Approximate times")],
  );
