// The third view: the days, what was left out, and what to check.

import { rearrange, stayAt } from "../trip/actions.js";
import { missedWishes, placesOf, visitsOf } from "../trip/request.js";
import { dayColour, isBusy, state, update } from "../trip/state.js";
import { button } from "./controls.js";
import { dayView } from "./day.js";
import { focusOn, h } from "./dom.js";
import { icon } from "./icons.js";
import { leftOutView } from "./left-out.js";
import { unsettledRows } from "./matches.js";
import { count, dateText, distance, duration, facts, listed, price } from "./text.js";

/** True of most plans, or said on the day itself, and so left to the end. */
const FOOTNOTES = ["estimated_travel_times", "catalog_times_used", "public_holiday"];
/** The page asks for more suggestions than fit, so a shortfall matters only if all were used. */
const FEW_SUGGESTIONS = "few_suggestions";
/** Its message is for whoever wrote the hours. */
const UNSURE_HOURS = "hours_uncertain";

export function planView() {
  const result = state.result;
  if (!result) {
    return h(
      "p.empty",
      {},
      isBusy() ? "Planning your days…" : "Your days appear here, beside the map.",
    );
  }
  const days = result.days.filter(({ day }) => (state.shownDay ?? day) === day);
  const footnotes = result.warnings.filter(({ code }) => FOOTNOTES.includes(code));
  const isGuessed = placesOf(result).some(({ guessed }) => guessed?.includes("visit_minutes"));
  return [
    dayBar(result),
    h(
      "div.stack.plan",
      {},
      totals(result),
      warnings(result),
      otherHotels(result),
      days.map((day) => dayView(day, result)),
      leftOutView(result),
      h(
        "footer.stack",
        {},
        result.days.length > 1 && h("div", {}, button("Rearrange the days", rearrange)),
        h("p.hint", {}, "Edits keep the other stops on their days, where they can."),
        isGuessed && h("p.hint", {}, "A length with “about” is a guess. Edit a stop to set it."),
        footnotes.map(({ text }) => h("p.hint", {}, text)),
      ),
    ),
  ];
}

/** Picks a day to show alone, and takes a stop that is dropped on it. @param {Result} result */
function dayBar(result) {
  const [days, skipped] = [result.days, missedWishes(result)];
  /** @param {number | null} day @param {Child} content */
  const tab = (day, content) =>
    h(
      "button.chip",
      {
        type: "button",
        "data-day": day,
        "aria-pressed": state.shownDay === day,
        style: { "--day": day && dayColour(day) },
        onclick: () => update({ shownDay: day, selected: null }),
      },
      content,
    );
  const toLeftOut = () => focusOn("#left-out", { preventScroll: true })?.scrollIntoView();
  return h(
    "div.day-bar",
    { role: "group", "aria-label": "Days to show" },
    tab(null, "All"),
    days.map(({ day, date }) =>
      tab(day, [
        h("span.dot"),
        `Day ${day}`,
        date && [" ", h("small", {}, dateText(date, { weekday: "short" }))],
      ]),
    ),
    skipped.length > 0 &&
      h("button.chip", { type: "button", onclick: toLeftOut }, `${skipped.length} left out`),
  );
}

/** @param {Result} result */
function totals(result) {
  const { summary, currency } = result;
  const missed = missedWishes(result).length;
  const isUnpriced = result.days.flatMap(visitsOf).some(({ cost }) => cost === null);
  const figures = {
    Places: missed ? `${summary.visited} of ${summary.visited + missed}` : String(summary.visited),
    Travel: duration(summary.travel_seconds),
    "On foot": summary.walk_meters && distance(summary.walk_meters),
    Tickets: summary.cost && `${isUnpriced ? "at least " : ""}${price(summary.cost, currency)}`,
  };
  const given = Object.entries(figures).filter(([, figure]) => figure);
  return h(
    "dl.totals",
    {},
    given.map(([label, figure]) => h("div", {}, h("dt", {}, label), h("dd", {}, figure))),
  );
}

/** @param {Result} result */
function warnings(result) {
  const { error, status } =
    state.saved?.edits.find(({ version }) => version === state.saved?.version) ?? {};
  const hasRunOut =
    result.warnings.some(({ code }) => code === FEW_SUGGESTIONS) && !result.skipped.length;
  const doubted = result.warnings.flatMap(({ code, ids }) => (code === UNSURE_HOURS ? ids : []));
  const unsure = result.days
    .flatMap(visitsOf)
    .flatMap(({ id, name }) => (doubted.includes(id) ? [name] : []));
  const rowsToPlace = unsettledRows().length;
  const messages = [
    ...(error ? [`${error.cause} This is the best plan that was found.`] : []),
    ...(status === "cancelled" ? ["The search was stopped early. This is its best plan."] : []),
    ...result.warnings
      .filter(({ code }) => ![...FOOTNOTES, FEW_SUGGESTIONS, UNSURE_HOURS].includes(code))
      .map((each) => each.text),
    ...(unsure.length ? [`Check the opening hours of ${listed(unsure)} before you go.`] : []),
    ...(rowsToPlace
      ? [`Your file has ${count(rowsToPlace, "row")} yet to be placed, under Places.`]
      : []),
    ...(hasRunOut ? ["There is nothing more to suggest that is within reach and open."] : []),
  ];
  const items = messages.map((message) => h("li", {}, icon("warning"), message));
  return items.length > 0 && h("ul.warnings", { "aria-label": "Warnings" }, items);
}

/** @param {Result} result */
function otherHotels({ hotel_alternatives: others, days }) {
  if (!others.length) return null;
  const rows = others.map(({ id, name, extra_travel_seconds: extra, keeps_plan }) =>
    h(
      "li.row",
      {},
      h(
        "div.about",
        {},
        h("bdi", {}, name),
        h(
          "small",
          {},
          facts(
            extra > 0 ? `${duration(extra)} more travel` : "No more travel",
            !keeps_plan && "the plan would change",
          ),
        ),
      ),
      button("Stay here", () => stayAt(id), { "aria-label": `Stay at ${name}` }),
    ),
  );
  const base = days.at(-1)?.from.name;
  return h(
    "details.folded.card",
    {},
    h("summary", {}, `${base} suits this plan best`),
    h("ul.rows", {}, rows),
  );
}
