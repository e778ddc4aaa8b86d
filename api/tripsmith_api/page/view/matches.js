// A file's rows that have no position, and that the map could not place for certain.

import { changePlace, stayAt } from "../trip/actions.js";
import { learnRows, whereabouts } from "../trip/rows.js";
import { state } from "../trip/state.js";
import { button } from "./controls.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { pointAt } from "./spot.js";
import { count, facts, kindOf } from "./text.js";

/** @returns {Match[]} */
export function unsettledRows() {
  const { trip, catalog } = state;
  const chosen = [trip.hotel, ...trip.places];
  // A row that is settled keeps its own name, so two rows with one candidate are told apart.
  const names = new Set(chosen.map((each) => typeof each === "object" && each.name));
  return (catalog?.matches ?? []).filter(
    ({ status, place }) => status !== "found" && !names.has(place.name),
  );
}

export function matchesView() {
  const rows = unsettledRows();
  return (
    rows.length > 0 &&
    h(
      "section.card.unsettled",
      { "aria-label": "Rows to place" },
      h("h3", {}, icon("warning"), `${count(rows.length, "row")} to place`),
      h("p.hint", {}, "Until then the plan goes without."),
      h("ul.rows", {}, rows.map(rowView)),
    )
  );
}

/** @param {Match} match */
function rowView({ kind, origin, place, candidates }) {
  /** The row's own fields hold. @param {Place} where */
  const settle = ({ id, lat, lon }) => {
    const { name } = place;
    const isOnMap = id !== place.id;
    if (kind === "hotel") return stayAt({ id, name, lat, lon });
    return changePlace(
      id,
      { ...place, id, suggested: null, ...(!isOnMap && { lat, lon }) },
      `Added ${name}.`,
    );
  };
  /** @param {Place} each */
  const about = (each) => facts(kindOf(each.tags), whereabouts(each));
  const offers = candidates.map((each) =>
    button([h("bdi", {}, each.name), " ", h("small", {}, about(each))], () => {
      learnRows([each]);
      settle(each);
    }),
  );
  const point = () =>
    pointAt(String(place.name), ({ lat, lon }) => settle({ id: place.id, lat, lon }));
  return h(
    "li.row",
    { key: origin },
    h(
      "div.about",
      {},
      h("b", {}, h("bdi", {}, place.name)),
      h("small", {}, `${origin}: ${offers.length ? "which is it?" : "not found by that name"}`),
    ),
    h(
      "div.remedies",
      { role: "group", "aria-label": place.name },
      offers,
      button([icon("map"), "Put it on the map"], point),
    ),
  );
}
