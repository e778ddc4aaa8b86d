// The second view: finding places, and the list of those that a person wants to see.

import { pointsAt } from "../map/hover.js";
import {
  addPlace,
  addPlaces,
  markMustSee,
  openPlace,
  removePlace,
  setFields,
  suggestMore,
} from "../trip/actions.js";
import { fixedDay, visitsOf, wishesOf } from "../trip/request.js";
import { placePointer } from "../trip/revision.js";
import { described, whereabouts } from "../trip/rows.js";
import { searchPlaces } from "../trip/search.js";
import { dayColour, isBusy, state, update } from "../trip/state.js";
import {
  button,
  checkbox,
  chip,
  describedBy,
  errorText,
  faultsAt,
  iconButton,
  placedFaults,
  singly,
} from "./controls.js";
import { focusOn, h } from "./dom.js";
import { icon } from "./icons.js";
import { matchesView } from "./matches.js";
import { pendingBadge } from "./stop.js";
import { capitalised, count, duration, facts, kindOf, price } from "./text.js";

const MAX_IDEAS = 6;
const MAX_ADDED_AT_ONCE = 1000;

const listedIds = () => new Set(wishesOf(state.trip, state.result).map(({ id }) => id));

/** What the search found, less what is listed already unless it was asked for by name. */
export function foundPlaces() {
  const { query, places } = state.search;
  const listed = listedIds();
  return (places ?? []).filter(({ id }) => query || !listed.has(id));
}

export function placesView() {
  const isSearching = Boolean(state.search.query || state.search.tag);
  const parts = [
    listedIds().size > 0 && h("section", { key: "list" }, wishList()),
    h("section", { key: "found" }, found()),
  ];
  const leadsWithList = !isSearching && Boolean(state.saved ?? state.catalog?.own);
  return h(
    "div.stack.form",
    {},
    searchFields(),
    matchesView(),
    maySuggest() &&
      !state.saved &&
      checkbox("Fill my days with suggestions", state.trip.suggest, (isOn) =>
        setFields({ suggest: isOn ? 1 : null }),
      ),
    leadsWithList ? parts : parts.reverse(),
  );
}

function maySuggest() {
  const { catalog, trip, result } = state;
  const hasRunOut = result?.warnings.some(({ code }) => code === "few_suggestions");
  return Boolean(
    catalog &&
      trip.pace &&
      !hasRunOut &&
      (catalog.region || trip.places.length < catalog.place_count),
  );
}

function searchFields() {
  const { query, tag } = state.search;
  const fault = state.faults.find(({ pointer }) => pointer === "/places");
  if (fault) placedFaults.add(fault);
  const input = h("input", {
    id: "search",
    type: "search",
    "aria-label": "Find a place",
    placeholder: state.catalog
      ? "Find a place, or paste a map link"
      : "Paste a map link or coordinates",
    autocomplete: "off",
    value: query,
    ...describedBy("search", fault?.cause ?? ""),
    oninput: (/** @type {InputChange} */ event) =>
      searchPlaces({ query: event.target.value, tag: "" }),
  });
  const chips = state.tags.map((each) =>
    chip(capitalised(each), each === tag, () =>
      searchPlaces({ query: "", tag: each === tag ? "" : each }),
    ),
  );
  return h(
    "div.field",
    { role: "search" },
    h("div.search", {}, icon("search"), input),
    errorText(fault?.cause ?? "", "search-error"),
    chips.length > 0 && h("div.chips.scrolling", { role: "group", "aria-label": "Kinds" }, chips),
  );
}

function found() {
  const { query, tag, advice, places: answer } = state.search;
  const all = foundPlaces();
  const places = all.slice(0, query || tag || state.showsAllIdeas ? undefined : MAX_IDEAS);
  const listed = listedIds();
  const others = (state.catalog?.places ?? []).filter(({ id }) => !listed.has(id));
  const rows = places.map((place) => {
    const name = place.name ?? "This position";
    const add = async () => {
      if (place.kind !== "own") focusOn(query ? "#search" : "#found", { preventScroll: true });
      if (query) searchPlaces({ query: "" });
      await addPlace(place);
    };
    const action = listed.has(place.id)
      ? h("span.badge", {}, icon("check"), "On your list")
      : button([icon("add"), "Add"], singly(add), { "aria-label": `Add ${name}` });
    return h(
      "li.row",
      { key: place.id, ...pointsAt(place.id) },
      summary({ ...place, name }),
      action,
    );
  });
  const nothing =
    query && state.catalog
      ? "Nothing by that name. Paste a map link, or click the map where it is."
      : "Click the map, or paste a map link, to add any place.";
  const mayAddAll = !query && !tag && others.length > 1 && others.length <= MAX_ADDED_AT_ONCE;
  return [
    h(
      "div.heading",
      {},
      h("h2", { id: "found", tabindex: -1 }, query || tag ? "Found" : "Ideas"),
      mayAddAll && button(`Add all ${others.length}`, () => addPlaces(others), { class: "quiet" }),
    ),
    h("ul.rows", { "aria-label": "Found" }, rows),
    places.length < all.length &&
      button("More ideas", () => update({ showsAllIdeas: true }), { class: "more" }),
    answer && (!rows.length || !query) && h("p.hint", {}, advice || nothing),
  ];
}

function wishList() {
  const { trip, result } = state;
  const days = new Map(result?.days.flatMap((day) => visitsOf(day).map(({ id }) => [id, day.day])));
  const wishes = wishesOf(trip, result);
  return [
    h(
      "div.heading",
      {},
      h("h2", { id: "wishes", tabindex: -1 }, `Your list: ${count(wishes.length, "place")}`),
      maySuggest() &&
        result &&
        button([icon("sparkle"), "Suggest more"], suggestMore, { class: "quiet" }),
    ),
    h(
      "ul.rows",
      { "aria-label": "Your list" },
      wishes.map((each) => wish(each, days.get(each.id))),
    ),
  ];
}

/** @param {Place} own @param {number | undefined} day Where the plan has it. */
function wish(own, day) {
  const place = described(own);
  const { id, name, must_visit } = place;
  const error = faultsAt(placePointer(id));
  const errorId = `place-${encodeURIComponent(id)}`;
  const status = day
    ? h("span.badge.on-day", { style: { "--day": dayColour(day) } }, `Day ${day}`)
    : state.result && !isBusy() && h("span.badge", {}, "Left out");
  const remove = () => {
    focusOn("#wishes", { preventScroll: true });
    removePlace(id);
  };
  return h(
    "li.row",
    { key: id, ...pointsAt(id) },
    summary(place, pendingBadge(id) || status),
    iconButton("star", `Must see: ${name}`, () => markMustSee(id, !must_visit), {
      "aria-pressed": Boolean(must_visit),
    }),
    iconButton("edit", `Edit ${name}`, () => openPlace(own), describedBy(errorId, error)),
    iconButton("remove", `Remove ${name}`, singly(remove)),
    errorText(error, `${errorId}-error`),
  );
}

/** @param {Place} place @param {Child} [status] */
function summary(place, status) {
  const { tags, visit_minutes, rating, cost, at, meal, matched_name, lat, lon } = place;
  const day = fixedDay(state.trip, place);
  const about = facts(
    place.kind === "own" && `${lat}, ${lon}`,
    matched_name,
    kindOf(tags),
    whereabouts(place, state.search.places ?? []),
    visit_minutes && duration(visit_minutes * 60),
    rating && `★ ${rating}`,
    cost && `cost ${price(cost, state.trip.currency)}`,
    at ? `booked for ${at}${day ? ` on day ${day}` : ""}` : day && `pinned to day ${day}`,
    meal && `as ${String(meal).toLowerCase()}`,
  );
  return h(
    "div.about",
    {},
    h("b", {}, h("bdi", {}, place.name)),
    " ",
    status,
    h("small", {}, about),
  );
}
