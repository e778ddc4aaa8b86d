// Shows a job: its state, and its best plan so far.

import { itineraryLink } from "./api.js";
import { byId, element, inDayColour } from "./elements.js";
import { showError } from "./errors.js";
import { drawRoutes, visits } from "./sketch.js";
import { clock, duration, figure, shortDate } from "./text.js";

const HEADINGS = {
  queued: "Waiting for a worker…",
  running: "Searching…",
  succeeded: "Your plan is ready",
  cancelled: "Cancelled",
  failed: "This trip could not be planned",
};

export const isUnderWay = (job) => job.status === "queued" || job.status === "running";

export function showJob(job) {
  const { status, progress, result, error } = job;
  const isBusy = isUnderWay(job);
  const heading = HEADINGS[status] + (status === "cancelled" && result ? ": the best so far" : "");
  // A screen reader would repeat a heading that was set again.
  if (byId("status").textContent !== heading) byId("status").textContent = heading;
  if (!isBusy && document.activeElement === byId("cancel")) byId("plan").focus();
  byId("cancel").hidden = byId("progress").hidden = !isBusy;
  byId("progress").value = progress?.fraction ?? 0;
  byId("search").textContent = result ? searchSoFar(result, progress) : "";
  if (error && status === "failed") showError(byId("status"), error.message);

  byId("wishes").toggleAttribute("hidden", true);
  byId("result").hidden = !result;
  byId("downloads").hidden = isBusy;
  byId("open").href = itineraryLink(job.id);
  if (result) showResult(result);
}

function searchSoFar({ fitness, solver }, progress) {
  const rounds = figure(progress?.iterations ?? solver.iterations);
  const proof = solver.stopped_by === "optimal" ? ", proven the best possible" : "";
  return `Fitness ${fitness.toFixed(4)} after ${rounds} rounds${proof}.`;
}

function showResult(result) {
  const { summary, days, skipped, warnings } = result;
  const totals = [
    ["Places", `${summary.visited} of ${summary.requested}`],
    ["Cost", figure(summary.cost)],
    ["Mean rating", summary.average_rating?.toFixed(1)],
    ["Travel", duration(summary.travel_seconds)],
    ["Back late by", summary.late_seconds && duration(summary.late_seconds)],
  ];
  byId("totals").replaceChildren(
    ...totals.filter(([, total]) => total).map(([label, total]) =>
      element("div", {}, element("dt", {}, label), element("dd", {}, total))),
  );
  drawRoutes(byId("sketch"), result);
  byId("timetable").replaceChildren(...days.map(dayColumn));
  byId("left-out").replaceChildren(...(skipped.length ? leftOut(skipped) : []));
  byId("warnings").replaceChildren(...warnings.map(({ message }) => element("li", {}, message)));
}

function dayColumn(day) {
  const row = (time, name, number = 0) =>
    element("li", { className: number ? "" : "aside" },
      element("time", {}, clock(time)), element("b", {}, number || ""), element("bdi", {}, name));
  // A day may open with a break at the hotel, before the latest departure.
  const start = day.stops[0]?.kind === "break" ? day.start : day.latest_start;
  const rows = [
    row(start, day.from.name),
    ...day.stops.map((stop) => row(stop.start, stop.name, visits(day).indexOf(stop) + 1)),
    row(day.end, day.to.name),
  ];
  const title = element("h3", {}, `Day ${day.day}${day.date ? ` · ${shortDate(day.date)}` : ""}`);
  const body = day.end === day.start
    ? element("p", { className: "hint" }, "Nothing planned")
    : element("ol", {}, ...rows);
  return inDayColour(day.day, element("section", {}, title, body));
}

function leftOut(places) {
  const groups = new Map(places.map(({ message }) => [message, []]));
  for (const { name, message } of places) groups.get(message).push(element("bdi", {}, name));
  const items = [...groups]
    .sort(([, some], [, others]) => some.length - others.length)
    .map(([message, names]) => element("li", {}, element("p", {}, message), ...names));
  return [element("h3", {}, "Left out"), element("ul", {}, ...items)];
}
