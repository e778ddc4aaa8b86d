// What is going on, what has just changed, and what went wrong away from the fields on show.

import { showView } from "../trip/location.js";
import { canGo, go, stopSearch } from "../trip/planner.js";
import { nameOf } from "../trip/rows.js";
import { isBusy, state, update } from "../trip/state.js";
import { outlastsTheTab } from "../trip/storage.js";
import { button, iconButton, placedFaults } from "./controls.js";
import { focusOn, h } from "./dom.js";
import { count } from "./text.js";

/** @param {string} text @param {Child[]} actions */
const bar = (text, ...actions) => h("div.notice", {}, h("p", {}, text), actions);

/** Draw it after the fields, which take their own faults. */
export function statusView() {
  const { outage, notice, fraction } = state;
  const unplaced = state.faults.filter((fault) => !placedFaults.has(fault));
  const error = outage || (notice?.isError ? notice.text : faultText(unplaced));
  const dismiss = iconButton("close", "Dismiss", () =>
    update({ faults: [], ...(notice?.isError && { notice: null }) }),
  );
  return [
    isBusy() && h("progress", { "aria-label": "Planning", max: 1, value: fraction ?? undefined }),
    h("div.problem", { role: "alert" }, error && bar(error, !outage && dismiss)),
    h("div", { role: "status" }, news()),
  ];
}

function news() {
  const { outage, notice, fraction, unsent, pointing } = state;
  if (pointing)
    return bar(
      `Click the map at ${pointing.what}.`,
      button("Cancel", () => update({ pointing: null })),
    );
  if (outage && unsent.length) {
    const kept = outlastsTheTab() ? "even if you close this tab" : "as long as this tab is open";
    const what = unsent.slice(-3).map(({ done }) => done ?? "");
    return bar(`${count(unsent.length, "change")} pending, and kept ${kept}. ${what.join(" ")}`);
  }
  if (fraction !== null) {
    const text = state.result ? "Searching. This is the best plan so far." : "Searching…";
    return bar(text, button(state.saved?.result ? "Cancel this change" : "Stop", stopSearch));
  }
  if (!notice?.text || notice.isError) return null;
  const undo = notice.undo ?? (notice.isOfEdit && canGo("undo") && (() => go("undo")));
  return bar(
    notice.text,
    undo && button("Undo", undo, { "aria-label": "Undo this change" }),
    iconButton("close", "Dismiss", () => update({ notice: null })),
  );
}

/** @param {Fault[]} faults */
export function faultLines(faults) {
  const lines = faults.map(({ pointer, cause }) => {
    const [, id] = pointer.match(/^\/places\/([^/]+)/) ?? [];
    const name = id ? nameOf(decodeURIComponent(id)) : "";
    const isShared = faults.filter((other) => other.cause === cause).length > 1;
    return isShared || cause.includes(name) ? cause : `${name}: ${cause}`;
  });
  return [...new Set(lines)].slice(0, 3).join(" ");
}

/** @param {Fault[]} faults */
const faultText = (faults) =>
  (state.saved && faults.length ? "That change was not made. " : "") + faultLines(faults);

export async function showFirstFault() {
  await showView(state.faults[0].pointer.startsWith("/places") ? "places" : "trip");
  await update({});
  focusOn('[aria-invalid="true"]')?.scrollIntoView({ block: "center" });
}
