// The way from one stop to the next, with each tram, bus or train.

import { outsideLink } from "./controls.js";
import { h } from "./dom.js";
import { modeIcon } from "./icons.js";
import { capitalised, clock, count, distance, duration, facts, watchDuration } from "./text.js";

/** The verb, and the mode's name in a link to directions. @type {Record<string, string[]>} */
const MODES = {
  foot: ["Walk", "walking"],
  bicycle: ["Cycle", "bicycling"],
  taxi: ["Taxi", "driving"],
  car: ["Drive", "driving"],
  transit: ["Ride", "transit"],
};

/** @param {{seconds: number, arrive: string, meters?: number | null, mode: string, legs?: Leg[], from: Spot, to: Spot}} ride */
export function rideView({ seconds, arrive, meters, mode, legs, from, to }) {
  if (!seconds) return null;
  const [verb, travelmode] = MODES[mode];
  const ends = { origin: `${from.lat},${from.lon}`, destination: `${to.lat},${to.lon}` };
  const query = new URLSearchParams({ api: "1", travelmode, ...ends });
  const text = facts(`${verb} ${watchDuration(seconds, arrive)}`, meters && distance(meters));
  const directions =
    typeof from.lat === "number" &&
    typeof to.lat === "number" &&
    outsideLink(text, `https://www.google.com/maps/dir/?${query}`, {
      title: `Directions to ${to.name}`,
    });
  return h(
    "li.step.ride",
    {},
    h("div", {}, h("p.way", {}, modeIcon(mode), directions || text), legs?.map(legView)),
  );
}

/** Such as "Tram 4". Some lines' names say what they are already. @param {Leg} leg */
export function vehicleName({ mode, line }) {
  const kind = mode === "transit" ? "Line" : capitalised(mode);
  const [firstWord] = (line ?? "").split(" ");
  const isSaid = kind.localeCompare(firstWord, "en", { sensitivity: "base" }) === 0;
  return [!isSaid && kind, line].filter(Boolean).join(" ");
}

/** @param {Leg} leg */
function legView(leg) {
  const { from, to, headway_seconds: headway } = leg;
  if (leg.mode === "foot") {
    return h("p.leg", {}, `Walk ${leg.meters ? `${distance(leg.meters)} ` : ""}to ${to.name}`);
  }
  const platform = from.platform ? ` (platform ${from.platform})` : "";
  const board = `${leg.stay_on_board ? "stay on board at " : ""}${from.name}${platform}`;
  const every = headway && `every ${duration(headway)}`;
  return h(
    "p.leg",
    {},
    h("b", {}, vehicleName(leg)),
    leg.headsign && ` toward ${leg.headsign}`,
    h(
      "small",
      {},
      facts(
        `${headway ? "About " : ""}${clock(leg.depart)} ${board} → ${clock(leg.arrive)} ${to.name}`,
        leg.stops && count(leg.stops, "stop"),
        every,
      ),
    ),
  );
}
