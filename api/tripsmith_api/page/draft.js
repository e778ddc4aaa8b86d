// Keeps what was chosen in the form until the tab closes, so that a reload loses nothing.

import { byId } from "./elements.js";

const KEY = "tripsmith-draft";
const NOT_KEPT = "#catalog, #file, #filter, #hints *, #places *";

const all = (selector) => [...byId("trip").querySelectorAll(selector)];
const fields = () => all(`:is(input, select):not(${NOT_KEPT})`);
const state = (field) => (field.type === "checkbox" ? "checked" : "value");

export const savedDraft = () => JSON.parse(sessionStorage.getItem(KEY));

export function saveDraft(ticks) {
  const values = Object.fromEntries(fields().map((field) => [field.id, field[state(field)]]));
  sessionStorage.setItem(KEY, JSON.stringify({ catalog: byId("catalog").value, values, ticks }));
}

export function restoreFields({ values }) {
  for (const field of fields().filter(({ id }) => id in values)) {
    const isOffered = !field.options || [...field.options].some((o) => o.value === values[field.id]);
    if (isOffered) field[state(field)] = values[field.id];
  }
}
