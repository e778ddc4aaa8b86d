// The trips made in this browser, and the way to a new one.

import { openJob, openNewTrip } from "../trip/navigation.js";
import { forgetTrip, recentTrips } from "../trip/recent.js";
import { state, update } from "../trip/state.js";
import { button, iconButton } from "./controls.js";
import { closeDialog, dialogFrame } from "./dialog.js";
import { focusOn, h } from "./dom.js";
import { icon } from "./icons.js";
import { count, facts, longDate } from "./text.js";

export function tripsDialog() {
  const rows = recentTrips().map(({ key, jobs, name, trip, visited }) => {
    const open = () =>
      closeDialog().then(() =>
        update({ redo: [] }).then(() => openJob(jobs[jobs.length - 1], "plan")),
      );
    const forget = () => {
      forgetTrip(key);
      update({});
      focusOn("dialog button");
    };
    const about = facts(
      trip.start_date && longDate(trip.start_date),
      visited && count(visited, "place"),
    );
    return h(
      "li.row",
      { key },
      h(
        "button.option",
        { type: "button", onclick: open },
        h("span.about", {}, h("b", {}, h("bdi", {}, name)), " ", h("small", {}, about)),
      ),
      iconButton("remove", `Forget ${name}`, forget),
    );
  });
  const begin = () => closeDialog().then(() => openNewTrip(state.catalog?.name));
  return dialogFrame("Your trips", [
    rows.length
      ? h("ul.rows", { "aria-label": "Recent trips" }, rows)
      : h("p.hint", {}, "The trips that you plan in this browser are listed here."),
    button([icon("add"), "New trip"], begin, { class: "primary" }),
  ]);
}
