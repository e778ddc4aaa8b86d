// Line drawings on a grid of 24 by 24. Each stands beside words, or in a button that has a label.

import { h } from "./dom.js";

const PATHS = {
  add: "M12 5v14M5 12h14",
  close: "M6 6l12 12M18 6 6 18",
  check: "M5 12.5l4.5 4.5L19 7.5",
  search: "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M15.5 15.5 20 20",
  star: "M12 3.5l2.6 5.5 6 .8-4.4 4.1 1.1 6L12 17l-5.3 2.9 1.1-6L3.4 9.8l6-.8z",
  pin: "M9 4h6l-.5 6 3 4h-11l3-4zM12 14v7",
  lock: "M6 11h12v9H6zM8.5 11V7.5a3.5 3.5 0 0 1 7 0V11",
  unlocked: "M6 11h12v9H6zM8.5 11V7.5a3.5 3.5 0 0 1 6.8-1.2",
  sliders: "M4 7h9M17 7h3M15 4.5v5M4 17h3M11 17h9M9 14.5v5",
  rain: "M4 12a8 8 0 0 1 16 0zM12 12v6a2 2 0 0 1-4 0",
  up: "M6 14.5l6-6 6 6",
  flight:
    "M12 3q1.5 1 1.5 6l7.5 5v2l-7.5-2.5v4l2 2V21L12 20l-3.5 1v-1.5l2-2v-4L3 16v-2l7.5-5q0-5 1.5-6",
  edit: "M4 20l1-4.5L16 4.5 19.5 8l-11 11zM13.5 7 17 10.5",
  remove: "M4.5 7h15M9.5 7V4h5v3M6.5 7l1 13h9l1-13",
  grip: "M9 6h.01M15 6h.01M9 12h.01M15 12h.01M9 18h.01M15 18h.01",
  undo: "M8 5 4 9l4 4M4 9h10.5a5 5 0 0 1 0 10H9",
  redo: "M16 5l4 4-4 4M20 9H9.5a5 5 0 0 0 0 10H15",
  share: "M12 15V4M8 7.5l4-4 4 4M6 12H5v8h14v-8h-1",
  download: "M12 4v11M8 11.5l4 4 4-4M5 20h14",
  trips: "M4 8h16v11H4zM9 8V5h6v3M8 8v11M16 8v11",
  file: "M6 3h8l4 4v14H6zM12 17v-6M9.5 13.5 12 11l2.5 2.5",
  hotel: "M4 11.5 12 4l8 7.5M6.5 10v10h11V10M12 20v-5",
  clock: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16M12 8v4.5l3 1.5",
  meal: "M6 4v5a2.5 2.5 0 0 0 5 0V4M8.5 4v16M17.5 20V4c-2 1.5-3 5-3 9h3",
  warning: "M12 4 3 20h18zM12 10v4.5M12 17.3v.01",
  sparkle: "M11 4l2 6 6 2-6 2-2 6-2-6-6-2 6-2zM19 3v4M17 5h4",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  map: "M9 5 4 7v12l5-2 6 2 5-2V5l-5 2zM9 5v12M15 7v12",
  down: "M6 9.5l6 6 6-6",
  link: "M10 6H5v13h13v-5M13 4h7v7M20 4l-9 9",
  foot: "M13.5 4v.5M12.5 8l-1.5 6 3.5 3v4M11 14l-3 7M7.5 12l1-3 4-1 2 3.5 3 1",
  bicycle:
    "M6 12a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7M18 12a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7" +
    "M6 15.5l4-6.5h6l-4 6.5zM18 15.5 15 6h-2M8.5 7h2",
  taxi: "M4 17v-5l2.5-6h11l2.5 6v5zM4 12h16M7 17v2M17 17v2M10 6V3.5h4V6",
  car: "M4 17v-5l2.5-6h11l2.5 6v5zM4 12h16M7 17v2M17 17v2M7.5 14.5h.01M16.5 14.5h.01",
  ferry: "M4 14l8-2 8 2-2.5 6h-11zM7 13V8h10v5M12 4v4",
  bus: "M5 5h14v12H5zM5 12h14M8 14.5h.01M16 14.5h.01M8 17v3M16 17v3",
  transit: "M6 6q0-2 2-2h8q2 0 2 2v11H6zM6 12h12M9 14.5h.01M15 14.5h.01M9 17l-2 4M15 17l2 4",
};

/** @typedef {keyof typeof PATHS} IconName */

/** @param {IconName} name */
export const icon = (name) =>
  h(
    "svg.icon",
    { viewBox: "0 0 24 24", "aria-hidden": true, class: `icon-${name}` },
    h("path", { d: PATHS[name] }),
  );

/** @param {string} mode */
export const modeIcon = (mode) => icon(mode in PATHS ? /** @type {IconName} */ (mode) : "transit");
