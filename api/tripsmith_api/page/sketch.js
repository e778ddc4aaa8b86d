// The routes of a result, drawn to scale with north up.

import { inDayColour, shape } from "./elements.js";

const MARGIN = 26;
const MAX_NUMBERED_PINS = 60;

const isLocated = (spot) => spot.lat !== null && spot.lon !== null;
export const visits = (day) => day.stops.filter((stop) => stop.kind === "place");

export function drawSketch(svg, { days, skipped, summary }) {
  const routes = days.map((day) => [day.from, ...visits(day), day.to].filter(isLocated));
  if (!routes.flat().length) return svg.replaceChildren();
  const locate = projection(routes.flat(), svg.viewBox.baseVal);
  const pin = (spot, ...parts) => {
    const transform = `translate(${locate(spot)})`;
    return shape("g", { class: "pin", transform }, shape("title", {}, spot.name), ...parts);
  };
  const dot = (number) =>
    summary.visited > MAX_NUMBERED_PINS
      ? [shape("circle", { r: 4 })]
      : [shape("circle", { r: 10 }), shape("text", { y: 4 }, number)];
  const lines = routes.map((route, index) =>
    inDayColour(index + 1, shape("polyline", { points: route.map(locate).join(" ") })));
  const stops = days.flatMap((day) =>
    visits(day).flatMap((stop, index) =>
      isLocated(stop) ? [inDayColour(day.day, pin(stop, ...dot(index + 1)))] : []));
  const hotels = days.flatMap((day) => [day.from, day.to]).filter(isLocated)
    .map((end) => pin(end, shape("rect", { x: -8, y: -8, width: 16, height: 16, rx: 4 })));
  const unvisited = skipped.filter(isLocated)
    .map((place) => pin(place, shape("circle", { class: "unvisited", r: 4 })));
  svg.replaceChildren(...unvisited, ...lines, ...stops, ...hotels);
}

function projection(spots, { width, height }) {
  // Longitudes count from the first, so that a trip across the antimeridian stays together.
  const [{ lat, lon }] = spots;
  const east = (spot) => (((spot.lon - lon + 540) % 360) - 180) * Math.cos((lat * Math.PI) / 180);
  const [across, up] = [spots.map(east), spots.map((spot) => spot.lat)].map((values) => {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return { middle: (least + most) / 2, span: Math.max(most - least, 0.001) };
  });
  const scale = Math.min((width - 2 * MARGIN) / across.span, (height - 2 * MARGIN) / up.span);
  return (spot) => [
    width / 2 + (east(spot) - across.middle) * scale,
    height / 2 - (spot.lat - up.middle) * scale,
  ];
}
