// Where points lie: from each other, and as a set that a few far ones do not sway.

/** @param {number[]} values */
export const median = (values) => [...values].sort((one, other) => one - other)[values.length >> 1];

/** @param {L.LatLng[]} points */
export const middleOf = (points) =>
  L.latLng(median(points.map(({ lat }) => lat)), median(points.map(({ lng }) => lng)));

const COMPASS = [
  "north",
  "north-east",
  "east",
  "south-east",
  "south",
  "south-west",
  "west",
  "north-west",
];

/** @param {L.LatLng} from @param {L.LatLng} to */
export function compassPoint(from, to) {
  const east = (to.lng - from.lng) * Math.cos((from.lat * Math.PI) / 180);
  return COMPASS.at(Math.round((Math.atan2(east, to.lat - from.lat) * 4) / Math.PI));
}
