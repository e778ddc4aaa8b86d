// All that the page shows, in one object. Any change to it redraws the page, once.

/** @type {Search} */
export const NO_SEARCH = { query: "", tag: "", places: null, advice: "" };

/** @type {State} */
export const state = {
  settings: { tile_url: "", tile_attribution: "", day_colours: [] },
  client: { name: "", has_key: false, is_shared: false },
  isReady: false,
  view: "trip",
  catalogs: [],
  brokenCatalogs: [],
  catalog: null,
  tags: [],
  upload: null,
  trip: { places: [] },
  saved: null,
  result: null,
  unsent: [],
  isCreating: false,
  fraction: null,
  faults: [],
  notice: null,
  search: NO_SEARCH,
  picker: null,
  pointing: null,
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

export const isBusy = () =>
  Boolean(state.isCreating || state.unsent.length || state.saved?.pending);

/** Shows a refusal, and lets a mistake in the page itself through. @param {any} error */
export function report(error) {
  if (!error.faults) throw error;
  update({ notice: { text: error.cause, isError: true } });
}

/** @param {number} day Counted from 1. */
export const dayColour = (day) => state.settings.day_colours[day - 1];
