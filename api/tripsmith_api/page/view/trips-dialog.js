// A client's trips, and the way to a new one.

import { deleteTrip, listTrips } from "../service/api.js";
import { changeKey } from "../service/connection.js";
import { openDraft, openNewTrip, openTrip } from "../trip/navigation.js";
import { keptDraft } from "../trip/planner.js";
import { bringOver, forgetRefused, heldTrips, refusedTrips } from "../trip/released.js";
import { tripName } from "../trip/request.js";
import { report, state, update } from "../trip/state.js";
import { button, iconButton } from "./controls.js";
import { closeDialog, confirm, dialogFrame } from "./dialog.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { count, facts, longDate } from "./text.js";

/** @param {Api.TripSummary[]} [earlier] @param {string | null} [cursor] */
export async function openTrips(earlier = [], cursor = null) {
  if (!cursor) update({ dialog: { kind: "trips", trips: null, cursor } });
  const page = await listTrips(cursor).catch(report);
  if (!page || state.dialog?.kind !== "trips") return;
  update({
    dialog: { kind: "trips", trips: [...earlier, ...page.trips], cursor: page.next_cursor },
  });
}

/** @param {string} key @param {string} name @param {string} about @param {() => unknown} open @param {() => unknown} [remove] */
const row = (key, name, about, open, remove) =>
  h(
    "li.row",
    { key },
    h(
      "button.option",
      { type: "button", onclick: () => closeDialog().then(open) },
      h("span.about", {}, h("b", {}, h("bdi", {}, name)), " ", h("small", {}, about)),
    ),
    remove &&
      iconButton("remove", `Delete ${name}`, () => {
        const text = `“${name}” goes for good, on every device, and its link stops working.`;
        confirm("Delete this trip?", text, "Delete", async () => {
          await remove();
          openTrips();
        });
      }),
  );

/** @param {Api.TripSummary} trip */
function savedRow(trip) {
  const { id, start_date, visited, share } = trip;
  const about = facts(
    start_date && longDate(start_date),
    visited && count(visited, "place"),
    share && "shared",
    id === state.saved?.id && "open now",
  );
  const remove = async () => {
    await deleteTrip(id).catch(report);
    if (id === state.saved?.id) await openTrip(undefined, "replace");
  };
  return row(id, tripName(trip), about, () => openTrip(id), remove);
}

/** @param {HeldTrip} held */
function refusedRow(held) {
  const open = () => openDraft(held.trip).then(() => forgetRefused(held));
  return row(held.key, held.name, `Not planned. ${held.cause}`, open, () => forgetRefused(held));
}

/** @param {Extract<Dialog, {kind: "trips"}>} dialog */
export function tripsDialog({ trips, cursor }) {
  const [draft, held] = [keptDraft(), heldTrips().length];
  const rows = [
    ...(draft
      ? [row("draft", tripName(draft.trip), "Not planned yet", () => openTrip(undefined))]
      : []),
    ...(trips ?? []).map(savedRow),
    ...refusedTrips().map(refusedRow),
  ];
  const region = state.catalog?.own ? state.catalogs.find(({ own }) => !own) : state.catalog;
  return dialogFrame("Your trips", [
    button([icon("add"), "New trip"], () => closeDialog().then(() => openNewTrip(region?.name)), {
      class: "primary",
    }),
    rows.length > 0 && h("ul.rows", { "aria-label": "Trips" }, rows),
    trips && cursor && button("Older trips", () => openTrips(trips, cursor)),
    held > 0 &&
      h(
        "div.card.stack",
        {},
        h(
          "p",
          {},
          `This browser holds ${count(held, "older trip")} whose plan has expired, or is another key's.`,
        ),
        button("They are mine: plan them again", () => bringOver(true).then(() => openTrips())),
      ),
    h(
      "p.hint",
      {},
      trips ? "A planned trip is kept on the server until you delete it." : "Loading…",
    ),
    state.client.has_key && button("Use another key", changeKey, { class: "quiet" }),
  ]);
}
