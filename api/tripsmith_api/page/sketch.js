// Places and routes, drawn to scale with north up.

import { inDayColour, shape } from "./elements.js";

const MARGIN = 30;
const PIN_SPACING = 24;
const MAX_NUMBERED_PINS = 60;
const MAX_NAMED_PLACES = 40;

const isLocated = (spot) => Number.isFinite(spot?.lat) && Number.isFinite(spot.lon);
export const visits = (day) => day.stops.filter((stop) => stop.kind === "place");

const pin = (spot, [x, y], ...parts) =>
  shape("g", { class: "pin", transform: `translate(${x} ${y})` }, shape("title", {}, spot.name), ...parts);
const dot = (className = "") => shape("circle", { class: className, r: 4.5 });
const house = () => [
  shape("rect", { x: -10, y: -10, width: 20, height: 20, rx: 5 }),
  shape("path", { d: "M0-6 6.5 0H4V5.5H1.5V2H-1.5V5.5H-4V0H-6.5Z" }),
];

/** What there is to plan: the hotel and the places that are ticked. */
export function drawWishes(svg, hotel, wishes) {
  const [hotels, places] = [[hotel], wishes].map((spots) => spots.filter(isLocated));
  if (!places.length) return svg.replaceChildren();
  const locate = projection([...hotels, ...places], svg.viewBox.baseVal);
  const pins = places.map((place) => inDayColour(1, pin(place, locate(place), dot())));
  svg.replaceChildren(...pins, ...hotels.map((spot) => pin(spot, locate(spot), ...house())));
  if (places.length > MAX_NAMED_PLACES) return;

  const taken = [...svg.children].map((each) => each.getBoundingClientRect());
  const frame = svg.getBoundingClientRect();
  for (const [index, place] of places.entries()) {
    const name = pins[index].appendChild(shape("text", { y: 4 }, place.name));
    const fits = ["right", "left"].some((side) => {
      name.setAttribute("class", `name ${side}`);
      name.setAttribute("x", side === "right" ? 8 : -8);
      const box = name.getBoundingClientRect();
      const isInside = box.left > frame.left && box.right < frame.right;
      return isInside && !taken.some((other) => overlap(box, other));
    });
    if (fits) taken.push(name.getBoundingClientRect());
    else name.remove();
  }
}

export function drawRoutes(svg, { days, skipped, summary }) {
  const routes = days.map((day) => [day.from, ...visits(day), day.to].filter(isLocated));
  if (!routes.flat().length) return svg.replaceChildren();
  const locate = projection(routes.flat(), svg.viewBox.baseVal);
  const isNumbered = summary.visited <= MAX_NUMBERED_PINS;
  const hotels = days.flatMap((day) => [day.from, day.to]).filter(isLocated);
  const taken = hotels.map(locate);
  const moved = new Map();
  for (const stop of isNumbered ? days.flatMap(visits).filter(isLocated) : []) {
    moved.set(stop, freePoint(locate(stop), taken));
    taken.push(moved.get(stop));
  }
  const at = (spot) => moved.get(spot) ?? locate(spot);
  const head = (number) =>
    isNumbered ? [shape("circle", { r: 10 }), shape("text", { y: 4 }, number)] : [dot()];
  svg.replaceChildren(
    ...skipped.filter(isLocated).map((place) => pin(place, at(place), dot("unvisited"))),
    ...routes.map((route, index) =>
      inDayColour(index + 1, shape("polyline", { points: route.map(at).join(" ") }))),
    ...days.flatMap((day) => visits(day).flatMap((stop, index) =>
      isLocated(stop) ? [inDayColour(day.day, pin(stop, at(stop), ...head(index + 1)))] : [])),
    ...hotels.map((hotel) => pin(hotel, at(hotel), ...house())),
  );
}

const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** The first point on a spiral from [x, y] that is clear of other pins, or [x, y] if none is near. */
function freePoint([x, y], taken) {
  for (let step = 0; step < 2 * PIN_SPACING; step += 0.5) {
    const [freeX, freeY] = [x + step * Math.cos(step), y + step * Math.sin(step)];
    if (taken.every(([u, v]) => Math.hypot(u - freeX, v - freeY) >= PIN_SPACING)) return [freeX, freeY];
  }
  return [x, y];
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
