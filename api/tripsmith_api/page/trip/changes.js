// Says what an edit did to the plan.

import { listed } from "../view/text.js";
import { nameOf } from "./rows.js";

const MOST_DAYS_NAMED = 2;

/** @param {{done?: string, id?: string}[]} edits @param {Result} result */
export function describeChanges(edits, result) {
  const { added = [], removed = [], moved = [] } = result.changes ?? {};
  const own = edits.map(({ id }) => id);
  /** @param {string[]} ids */
  const names = (ids) => listed(ids.filter((id) => !own.includes(id)).map(nameOf));
  const movedOthers = moved.filter(({ id }) => !own.includes(id));
  const days = [...new Set(movedOthers.map(({ to_day }) => to_day))].sort((a, b) => a - b);
  /** @param {number} day */
  const movedTo = (day) => movedOthers.filter(({ to_day }) => to_day === day).map(({ id }) => id);
  const moves =
    days.length > MOST_DAYS_NAMED
      ? [`${movedOthers.length} other stops changed day.`]
      : days.map((day) => `Now on day ${day}: ${names(movedTo(day))}.`);
  const unfitted = result.skipped.filter(({ id }) => own.includes(id)).map(({ id }) => nameOf(id));
  const effects = [
    unfitted.length > 0 && `The plan leaves out ${listed(unfitted)}.`,
    names(added) && `Now in: ${names(added)}.`,
    names(removed) && `Now out: ${names(removed)}.`,
    ...moves,
  ].filter(Boolean);
  const done = edits.flatMap((edit) => edit.done ?? []).join(" ") || "The plan is updated.";
  const calm = own.some(Boolean) ? "The other stops keep their days." : "Every stop keeps its day.";
  return [done, ...(effects.length ? effects : [calm])].join(" ");
}
