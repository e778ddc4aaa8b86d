// Where a set of points lies, in a way that a few far ones do not sway.

/** @param {number[]} values */
export const median = (values) => [...values].sort((one, other) => one - other)[values.length >> 1];

/** @param {L.LatLng[]} points */
export const middleOf = (points) =>
  L.latLng(median(points.map(({ lat }) => lat)), median(points.map(({ lng }) => lng)));
