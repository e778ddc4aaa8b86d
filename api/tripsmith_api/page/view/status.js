// What is going on, what has just changed, and what went wrong away from the fields on show.

import { showView } from "../trip/location.js";
import { canUndo, undo } from "../trip/navigation.js";
import { stopSearch } from "../trip/planner.js";
import { nameOf } from "../trip/rows.js";
import { state, update } from "../trip/state.js";
import { button, iconButton, placedFaults } from "./controls.js";
import { focusOn, h } from "./dom.js";
import { plain } from "./text.js";

/** Draw it after the fields, which take their own faults. */
export function statusView() {
  const { outage, notice, progress } = state;
  const unplaced = state.faults.filter((fault) => !placedFaults.has(fault));
  const isLong = typeof progress?.fraction === "number";
  const error = outage || (notice?.isError ? notice.text : faultText(unplaced));
  const dismiss = iconButton("close", "Dismiss", () => update({ notice: null, faults: [] }));
  return [
    progress &&
      h("progress", { "aria-label": "Planning", max: 1, value: progress.fraction ?? undefined }),
    h(
      "div",
      { role: "alert" },
      error && h("div.notice.problem", {}, h("p", {}, error), !outage && dismiss),
    ),
    h(
      "div",
      { role: "status" },
      isLong &&
        h(
          "div.notice",
          {},
          h("p", {}, state.job ? "Searching. This is the best plan so far." : "Searching…"),
          button("Stop", stopSearch),
        ),
      !error &&
        !isLong &&
        notice &&
        h(
          "div.notice",
          {},
          h("p", {}, notice.text),
          notice.canUndo && canUndo() && button("Undo", undo, { "aria-label": "Undo this change" }),
          dismiss,
        ),
    ),
  ];
}

/** @param {Fault[]} faults */
function faultText(faults) {
  const lines = faults.map(({ pointer, detail }) => {
    const [, id] = pointer.match(/^\/places\/([^/]+)/) ?? [];
    const name = id ? nameOf(decodeURIComponent(id)) : "";
    const isShared = faults.filter((other) => other.detail === detail).length > 1;
    return isShared || detail.includes(name) ? plain(detail) : `${name}: ${plain(detail)}`;
  });
  const lead = state.job && lines.length ? "The plan is as it was. " : "";
  return lead + [...new Set(lines)].slice(0, 3).join(" ");
}

export async function showFirstFault() {
  await showView(state.faults[0].pointer.startsWith("/places") ? "places" : "trip");
  await update({});
  focusOn('[aria-invalid="true"]')?.scrollIntoView({ block: "center" });
}
