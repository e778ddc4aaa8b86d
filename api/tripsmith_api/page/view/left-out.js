// What the plan leaves out, why, and the one click that fits it in.

import { pointsAt } from "../map/hover.js";
import { applyRemedy, listedPlace, markMustSee, openPlace, removePlace } from "../trip/actions.js";
import { missedWishes } from "../trip/request.js";
import { nameOf } from "../trip/rows.js";
import { isBusy, state, update } from "../trip/state.js";
import { button, iconButton, singly } from "./controls.js";
import { focusOn, h } from "./dom.js";
import { reveal } from "./stop.js";
import { count, duration, listed } from "./text.js";

const SHOWN_AT_FIRST = 8;
/** For these, the search can make room by leaving out something else. */
const FOR_WANT_OF_ROOM = ["no_room", "over_budget", "not_worth_it", "not_chosen"];

/** @param {Result} result */
export function leftOutView(result) {
  const [missed, unused] = [missedWishes(result), result.skipped.filter((each) => each.suggested)];
  const spare = unused.filter(({ remedies }) => remedies.length);
  const closed = unused.filter(({ reason }) => reason === "closed").map(({ name }) => name);
  return [
    closed.length > 0 && h("p.hint", {}, `Closed on your dates: ${listed(closed)}.`),
    missed.length > 0 && missedView(missed),
    spare.length > 0 &&
      h(
        "details.folded.card.spare",
        {},
        h("summary", {}, `${count(spare.length, "more idea")} that could fit`),
        h("ul.rows", {}, spare.map(placeView)),
      ),
  ];
}

/** @param {Skipped[]} missed */
function missedView(missed) {
  /** @param {Skipped} place */
  const rank = ({ remedies }) => (remedies.length ? 0 : 1);
  const places = [...missed].sort((one, other) => rank(one) - rank(other));
  const shown = state.showsAllLeftOut ? places : places.slice(0, SHOWN_AT_FIRST);
  const showAll = () => update({ showsAllLeftOut: true });
  return h(
    "section.left-out",
    { "aria-labelledby": "left-out" },
    h("h2", { id: "left-out", tabindex: -1 }, "Left out"),
    h("ul.rows", {}, shown.map(placeView)),
    shown.length < places.length && button(`Show all ${places.length}`, showAll),
  );
}

/** @param {Skipped} place */
function placeView(place) {
  const { id, name, reason, remedies } = place;
  // A remedy is true of one plan, and so cannot wait behind another edit.
  const isStale = isBusy();
  /** @param {() => Promise<Fault[]>} fit */
  const thenShow = (fit) => async () => {
    if (isStale || (await fit()).length) return;
    await update({ shownDay: null });
    reveal(id);
  };
  const buttons = remedies.map((remedy) =>
    button(
      worded(remedy),
      thenShow(() => applyRemedy(id, remedy)),
      { "aria-disabled": isStale },
    ),
  );
  if (!buttons.length && FOR_WANT_OF_ROOM.includes(reason)) {
    buttons.push(
      button(
        "Make it a must-see",
        thenShow(() => markMustSee(id, true)),
      ),
    );
  }
  return h(
    "li.row",
    { key: id, ...pointsAt(id) },
    h("div.about", {}, h("b", {}, h("bdi", {}, name)), h("small", {}, place.cause)),
    iconButton("edit", `Edit ${name}`, () => openPlace(listedPlace(id) ?? { id })),
    iconButton(
      "remove",
      `Remove ${name}`,
      singly(() => {
        focusOn("#left-out", { preventScroll: true });
        removePlace(id);
      }),
    ),
    buttons.length > 0 &&
      h("div.remedies", { role: "group", "aria-label": `Fit in ${name}` }, buttons),
  );
}

/** @param {Remedy} remedy */
const worded = ({ day, drop, add_minutes = 0 }) =>
  drop?.length
    ? `Swap for ${listed(drop.map(nameOf))} on day ${day}`
    : add_minutes
      ? `Make day ${day} longer by ${duration(add_minutes * 60)}`
      : `Add to day ${day}`;
