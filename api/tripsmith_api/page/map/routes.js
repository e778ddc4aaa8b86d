// Draws each day's way: along the streets and lines where they are known, and else straight.

import { dayColour } from "../trip/state.js";
import { element, h } from "../view/dom.js";
import { wayOf } from "../view/ride.js";

/** @param {Stop | Api.DayEnd} point */
const at = ({ lat, lon }) => (lat === null || lon === null ? [] : [L.latLng(lat, lon)]);

/** @param {L.LayerGroup} layers @param {Result} result @param {number | null} shownDay */
export function drawRoutes(layers, result, shownDay) {
  for (const day of result.days.filter((each) => (shownDay ?? each.day) === each.day)) {
    const ways = day.steps.filter(({ kind }) => kind === "travel").map((step) => wayOf(step, day));
    const line = ways.map(({ from, path, to }) => [...at(from), ...decoded(path), ...at(to)]);
    const color = dayColour(day.day);
    L.polyline(line, { color: "#fff", weight: 7, opacity: 0.85, interactive: false }).addTo(layers);
    L.polyline(line, { color, weight: 3.5, interactive: false }).addTo(layers);
    for (const { ride } of day.stops) {
      const look = { color, weight: 2, dashArray: "2 7", interactive: false };
      if (ride) L.polyline([...at(ride.from), ...at(ride.to)], look).addTo(layers);
    }
    for (const leg of ways.flatMap(({ legs }) => legs)) {
      if (!leg.line) continue;
      const path = decoded(leg.path);
      const name = () => element(h("span", {}, `${leg.vehicle} ${leg.text}`));
      L.polyline(path, { color, weight: 8 }).bindTooltip(name, { sticky: true }).addTo(layers);
      const dashes = { color: "#fff", weight: 2, dashArray: "4 8", interactive: false };
      L.polyline(path, dashes).addTo(layers);
    }
  }
}

/**
 * An encoded polyline holds steps in 1e-5 degrees, latitude then longitude. Each is written five
 * bits to a character, low bits first, with its sign in the lowest bit.
 * @param {string | null | undefined} path
 */
function decoded(path) {
  const steps = (path?.match(/[_-~]*[?-^]/g) ?? []).map((characters) => {
    const bits = [...characters].reduceRight(
      (sum, each) => sum * 32 + ((each.charCodeAt(0) - 63) % 32),
      0,
    );
    return bits % 2 ? -(bits + 1) / 2 : bits / 2;
  });
  const points = [];
  for (let [index, lat, lon] = [0, 0, 0]; index + 1 < steps.length; index += 2) {
    lat += steps[index];
    lon += steps[index + 1];
    points.push(L.latLng(lat / 1e5, lon / 1e5));
  }
  return points;
}
