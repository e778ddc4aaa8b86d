// Picks a hotel, or where a day starts or ends: by name, from a map link, or by coordinates.

import { spotOf, whereabouts } from "../trip/rows.js";
import { searchEnds } from "../trip/search.js";
import { state, update } from "../trip/state.js";
import { button, describedBy, errorText, faultsAt, idOf, textField } from "./controls.js";
import { focusOn, h } from "./dom.js";
import { icon } from "./icons.js";
import { capitalised, facts, isKind } from "./text.js";

const UNNAMED = "Your address";

/** Such as a station that is a bus station. @param {string[]} [tags] */
const kindsOf = (tags = []) => capitalised(tags.filter(isKind).slice(0, 2).join(", "));

/** As a request takes it: a catalog's hotel by id, and anything else in full. @param {Place} found */
export function endOf({ id, kind, name, lat, lon }) {
  return kind === "hotel" ? id : { id, name: name ?? UNNAMED, lat, lon };
}

/** A dialog steps aside until the map is clicked. @param {string} what @param {(place: Place) => void} pick */
export async function pointAt(what, pick) {
  await update({ pointing: { what, pick } });
  scrollTo(0, 0);
}

/**
 * @param {{pointer: string, label: string, placeholder: string, value?: string | Spot,
 *   set: (end: string | Spot) => void, extra?: Child, mark?: import("./icons.js").IconName}} about
 */
export function spotField({ pointer, label, placeholder, value, set, extra, mark = "hotel" }) {
  const [id, error] = [idOf(pointer), faultsAt(pointer)];
  const picker = state.picker?.pointer === pointer ? state.picker : null;
  const close = () => update({ picker: null }).then(() => focusOn(`#${id}`));
  /** @param {Place} found */
  const pick = (found) => {
    close();
    set(endOf(found));
  };
  const point = () => pointAt("the place that you mean", pick);
  const current = h(
    "button.picked",
    {
      ...{ id, type: "button", "aria-expanded": Boolean(picker), ...describedBy(id, error) },
      "aria-labelledby": `${id}-label ${id}`,
      onclick: () => (picker ? close() : searchEnds(pointer, "")),
    },
    icon(mark),
    h("bdi", {}, value === undefined ? placeholder : spotOf(value).name),
    h("small", {}, picker ? "Close" : value === undefined ? "Choose" : "Change"),
  );
  return h(
    "div.field",
    {},
    h("span.label", { id: `${id}-label` }, label),
    current,
    errorText(error, `${id}-error`),
    picker &&
      pickerView(picker, pick, close, [
        button([icon("map"), "Point at it on the map"], point),
        extra,
      ]),
    !picker &&
      typeof value === "object" &&
      value.id?.startsWith("own-") &&
      textField({
        ...{ pointer: `${pointer}/name`, label: "Call it", value: value.name },
        set: (name) => set({ ...value, name: name ?? UNNAMED }),
      }),
  );
}

/** @param {Search & {pointer: string}} picker @param {(found: Place) => void} pick
 * @param {() => void} close @param {Child} extra */
function pickerView({ pointer, query, places, advice }, pick, close, extra) {
  /** @param {KeyboardEvent} event */
  const onkeydown = async (event) => {
    const isEnter = event.key === "Enter" && event.target instanceof HTMLInputElement;
    if (!isEnter && event.key !== "Escape") return;
    event.preventDefault();
    if (!isEnter) return close();
    // What is listed may still be the answer to fewer letters.
    const [best] = query ? await searchEnds(pointer, query) : [];
    if (best) pick(best);
  };
  const input = h("input", {
    type: "search",
    "aria-label": "Name, map link or coordinates",
    placeholder: "Name, map link or coordinates",
    value: query,
    oninput: (/** @type {InputChange} */ event) => searchEnds(pointer, event.target.value),
    mounted: (/** @type {HTMLElement} */ node) => {
      node.focus();
      node.scrollIntoView({ block: "center" });
    },
  });
  const options = (places ?? []).map((found) => {
    const { kind, tags, rating, lat, lon } = found;
    const what = kind === "own" ? `${lat}, ${lon}` : kindsOf(tags) || capitalised(kind ?? "");
    const content = [
      h("bdi", {}, found.name ?? "This position"),
      " ",
      h("small", {}, facts(what, whereabouts(found, places ?? []), rating && `★ ${rating}`)),
    ];
    return h("li", {}, h("button.option", { type: "button", onclick: () => pick(found) }, content));
  });
  const isEmpty = places?.length === 0;
  return h(
    "div.picker",
    { onkeydown },
    input,
    h("ul", {}, options),
    isEmpty && h("p.hint", {}, advice || "Nothing by that name. Paste a map link or coordinates."),
    extra,
  );
}
