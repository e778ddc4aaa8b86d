// Where a trip's places come from: a catalog, a region, or a person's own file.

import { showView } from "../trip/location.js";
import { catalogTitle } from "../trip/request.js";
import { state, update } from "../trip/state.js";
import { chooseCatalog, removeCatalog, uploadFile } from "../trip/upload.js";
import {
  button,
  checkbox,
  describedBy,
  errorText,
  folded,
  selectField,
  textField,
} from "./controls.js";
import { confirm } from "./dialog.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { matchesView, unsettledRows } from "./matches.js";
import { count, duration, facts, price } from "./text.js";

const PREVIEW_ROWS = 6;
const REMOVAL = "No new trip can be made from it. Those that are planned keep their places.";

export function acceptDroppedFiles() {
  const { classList } = document.body;
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    classList.add("dropping");
  });
  addEventListener("dragleave", () => classList.remove("dropping"));
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    classList.remove("dropping");
    if (!file) return;
    event.preventDefault();
    showView("trip");
    uploadFile(file);
  });
}

export function sourceFields() {
  const { catalog, catalogs, brokenCatalogs, trip } = state;
  const options = catalogs.map(({ name, own, place_count }) => [
    name,
    facts(catalogTitle(name), own && "your file", count(place_count, "place")),
  ]);
  if (trip.catalog && !options.some(([name]) => name === trip.catalog))
    options.push([trip.catalog, catalogTitle(trip.catalog)]);
  return [
    selectField({
      pointer: "/catalog",
      label: "Destination",
      hint: state.saved
        ? "Another destination starts a new trip."
        : (catalog?.description ?? undefined),
      value: trip.catalog,
      options: [...options, ["", "Somewhere else: I will add the places"]],
      set: (name) => {
        update({ upload: null });
        chooseCatalog(name);
      },
    }),
    brokenCatalogs.map(({ name, detail }) => h("p.hint", {}, `${name} cannot be read: ${detail}`)),
    fileField(),
    catalog?.own && whatWasRead(catalog),
    matchesView(),
  ];
}

function fileField() {
  const { upload } = state;
  const error = upload?.error ?? "";
  const isUnmatched = unsettledRows().length > 0 && !state.catalog?.matched_in;
  const isInDoubt = error || isUnmatched || Object.keys(upload?.hints ?? {}).length > 0;
  /** @param {InputChange} event */
  const onchange = ({ target }) => {
    const [file] = target.files ?? [];
    target.value = "";
    if (file) uploadFile(file);
  };
  return h(
    "div.field",
    {},
    h(
      "label.drop",
      {},
      icon("file"),
      h(
        "span",
        {},
        h("b", {}, upload?.isBusy ? `Reading ${upload.file.name}…` : "Or drop in a file of places"),
        " ",
        h("small", {}, "CSV, Excel, KML, GPX, GeoJSON or JSON"),
      ),
      h("input", { type: "file", onchange, ...describedBy("file", error) }),
    ),
    errorText(error, "file-error"),
    upload &&
      (isInDoubt
        ? readingFields(upload)
        : folded("Read it another way", () => readingFields(upload))),
  );
}

/** @param {NonNullable<State["upload"]>} upload */
function readingFields({ file, hints }) {
  const regions = state.catalogs.filter(({ region, own }) => region && !own);
  /** @param {string} name @returns {(value: string | undefined) => void} */
  const readAgain = (name) => (value) => uploadFile(file, { ...hints, [name]: value ?? "" });
  /** @param {string} name @param {string} label @param {string} placeholder */
  const hint = (name, label, placeholder) =>
    textField({
      pointer: `/upload/${name}`,
      label,
      placeholder,
      value: hints[name],
      set: readAgain(name),
    });
  return h(
    "div.stack.card",
    {},
    regions.length > 0 &&
      selectField({
        pointer: "/upload/match",
        label: "Find its names in",
        value: hints.match,
        options: [
          ["", "Choose a region"],
          ...regions.map(({ name }) => [name, catalogTitle(name)]),
        ],
        set: readAgain("match"),
      }),
    checkbox("Load the rows that can be read", hints.skip_invalid, (isOn) =>
      readAgain("skip_invalid")(isOn ? "true" : ""),
    ),
    h(
      "div.pair",
      {},
      selectField({
        pointer: "/upload/decimal",
        label: "Decimal mark",
        value: hints.decimal,
        options: [
          ["", "Work it out"],
          ["point", "Point: 1.5"],
          ["comma", "Comma: 1,5"],
        ],
        set: readAgain("decimal"),
      }),
      /\.xlsx$/i.test(file.name)
        ? hint("sheet", "Sheet", "The first with places")
        : hint("encoding", "Encoding", "Work it out"),
    ),
  );
}

/** @param {Catalog} catalog */
function whatWasRead({ name, place_count, hotel_count, places = [], notes = [] }) {
  const hotels = hotel_count ? ` and ${count(hotel_count, "hotel")}` : "";
  const rows = places.slice(0, PREVIEW_ROWS).map((place) => {
    const { visit_minutes, cost, opening_hours } = place;
    const hours = typeof opening_hours === "string" ? opening_hours : opening_hours && "has hours";
    const read = facts(
      visit_minutes && duration(visit_minutes * 60),
      cost && `cost ${price(cost)}`,
      hours,
    );
    return h("li", {}, h("bdi", {}, place.name), " ", h("small", {}, read));
  });
  return h(
    "section.card.read",
    { "aria-label": "What was read" },
    h("h3", {}, icon("check"), `Read ${count(place_count, "place")}${hotels}`),
    h("ul", {}, rows),
    place_count > PREVIEW_ROWS && h("p.hint", {}, `and ${place_count - PREVIEW_ROWS} more`),
    notes.length > 0 &&
      folded(`${count(notes.length, "note")} on what was assumed`, () =>
        notes.map((note) => h("p.hint", {}, note)),
      ),
    button(
      "Remove this file",
      () => confirm("Remove this file?", REMOVAL, "Remove", () => removeCatalog(name)),
      { class: "quiet" },
    ),
  );
}
