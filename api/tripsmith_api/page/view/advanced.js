// The paper's score and algorithms, and how long to search.

import { setFields } from "../trip/actions.js";
import { byPace, byScore, withPart } from "../trip/edits.js";
import { edit } from "../trip/planner.js";
import { wishesOf } from "../trip/request.js";
import { state } from "../trip/state.js";
import { checkbox, numberField, selectField, textField } from "./controls.js";
import { h } from "./dom.js";
import { capitalised, facts } from "./text.js";

const WEIGHTS = { rating: "Good ratings", cost: "Low cost", duration: "Short days" };
const COVERAGES = [
  ["balanced", "All that fit, else the best score"],
  ["most", "As many as fit"],
  ["selective", "The best score alone"],
];
const ALGORITHMS = [
  ["", "Tripsmith's own"],
  ["acs-bso", "Ant colony and brainstorm (the paper's hybrid)"],
  ["acs", "Ant colony"],
  ["bso", "Brainstorm"],
  ["ga", "Genetic algorithm"],
  ["tabu", "Tabu search"],
  ["annealing", "Simulated annealing"],
];
const TIME_LIMITS = [
  ["", "As long as it helps"],
  ["5", "5 seconds"],
  ["30", "30 seconds"],
  ["120", "2 minutes"],
];

/** @param {Record<string, unknown>} fields */
const setSolver = (fields) => edit(withPart, ["solver", fields], {});

/** @param {boolean} isByScore */
function planByScore(isByScore) {
  const wishes = wishesOf(state.trip, state.result).map(({ id }) => id);
  return isByScore ? edit(byScore, [wishes], {}) : edit(byPace, [], {});
}

export function advancedFields() {
  const { pace, solver } = state.trip;
  return [
    checkbox("Plan by the paper's score, in place of a pace", !pace, planByScore),
    !pace && scoreFields(),
    h(
      "div.pair",
      {},
      selectField({
        pointer: "/solver/time_limit_seconds",
        label: "Search for",
        value: solver?.time_limit_seconds,
        options: TIME_LIMITS,
        set: (seconds) => setSolver({ time_limit_seconds: seconds ? Number(seconds) : undefined }),
      }),
      numberField({
        pointer: "/solver/seed",
        label: "Seed",
        value: solver?.seed,
        placeholder: "0",
        step: 1,
        set: (seed) => setSolver({ seed }),
      }),
    ),
    state.result && score(state.result),
  ];
}

function scoreFields() {
  const { weights, coverage, solver } = state.trip;
  const sliders = Object.entries(WEIGHTS).map(([name, label]) =>
    textField({
      pointer: `/weights/${name}`,
      label: `${label}: ${weights?.[name] ?? 1}`,
      ...{ type: "range", min: 0, max: 1, step: 0.1, value: weights?.[name] ?? 1 },
      set: (weight) => edit(withPart, ["weights", { [name]: Number(weight) }], {}),
    }),
  );
  return [
    h(
      "p.hint",
      {},
      "The score counts every place alike, and takes points off for tickets and time.",
    ),
    sliders,
    selectField({
      pointer: "/coverage",
      label: "Places to visit",
      value: coverage,
      options: COVERAGES,
      set: (rule) => setFields({ coverage: rule }),
    }),
    selectField({
      pointer: "/solver/algorithm",
      label: "Algorithm",
      value: solver?.algorithm,
      options: ALGORITHMS,
      set: (algorithm) => setSolver({ algorithm }),
    }),
  ];
}

/** @param {Result} result */
function score({ fitness, utilities, solver }) {
  const figures = Object.entries({ fitness, ...utilities }).map(([name, value]) =>
    h("div", {}, h("dt", {}, capitalised(name)), h("dd", {}, value.toFixed(3))),
  );
  const steps = `${solver.iterations.toLocaleString("en")} iterations`;
  const search = facts(
    solver.algorithm,
    steps,
    `${solver.seconds.toFixed(2)} s`,
    solver.stopped_by,
  );
  return [h("dl.totals", { "aria-label": "The paper's score" }, figures), h("p.hint", {}, search)];
}
