// All that the page shows, in one object. Any change to it redraws the page, once.

/** @type {Search} */
export const NO_SEARCH = { query: "", tag: "", places: null, advice: "" };

/** @type {State} */
export const state = {
  settings: { tile_url: "", tile_attribution: "", day_colours: [] },
  isReady: false,
  view: "trip",
  catalogs: [],
  brokenCatalogs: [],
  catalog: null,
  tags: [],
  upload: null,
  trip: { places: [] },
  job: null,
  progress: null,
  faults: [],
  notice: null,
  redo: [],
  search: NO_SEARCH,
  picker: null,
  shownDay: null,
  selected: null,
  showsAllLeftOut: false,
  showsAllIdeas: false,
  isMapLarge: false,
  dialog: null,
  outage: "",
  keyPrompt: null,
};

let redraw = () => {};
let isDue = false;

/** @param {() => void} listener */
export function onUpdate(listener) {
  redraw = listener;
}

/** Resolves once the page shows the change. @param {Partial<State>} change */
export async function update(change) {
  Object.assign(state, change);
  if (!isDue) {
    isDue = true;
    queueMicrotask(() => {
      isDue = false;
      redraw();
    });
  }
  await null;
}

/** @param {number} day Counted from 1. */
export const dayColour = (day) => state.settings.day_colours[day - 1];
