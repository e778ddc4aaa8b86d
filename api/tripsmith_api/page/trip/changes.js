// Says what an edit did, from the result's `changes`.

import { capitalised, clock, duration, listed, longDate } from "../view/text.js";

const MOST_DAYS_NAMED = 2;
const MOST_SETTINGS_NAMED = 4;

/** What the page calls a request's fields, where that is not simply their words. @type {Record<string, string>} */
const NAMES = {
  start_date: "first day",
  days: "number of days",
  start_time: "start",
  end_time: "end",
  max_busy_minutes: "most visiting and travel",
  max_walk_km: "most walking, in km,",
  "travel.mode": "way of getting about",
  breaks: "meals",
  travelers: "travellers",
  catalog: "file of places",
  visit_minutes: "length",
  when: "time of day",
  lat: "position",
  lon: "position",
};
/** The page's own doing, or told by the plan's hotels and order. */
const UNTOLD = [
  "suggest",
  "suggested",
  "keep_days",
  "ignore",
  "hotel",
  "hotels",
  "from",
  "to",
  "order",
  "metadata",
];

/** @param {string} field */
const named = (field) =>
  NAMES[field] ?? field.replace(/^(solver|travelers)\./, "").replace(/[_.]/g, " ");

/** Nothing for a value that has no short form. @param {string} field @param {any} value */
function written(field, value) {
  if (value === null || typeof value === "object" || ["catalog", "note"].includes(field)) return "";
  if (field.endsWith("_minutes")) return duration(value * 60);
  if (field.endsWith("_time")) return clock(value);
  return field.endsWith("date") ? longDate(value) : String(value);
}

/** Each field of such as `solver` is a setting of its own. @param {Api.SettingChange} change */
function parts(change) {
  const { field, before, after } = change;
  if (!["solver", "travelers", "weights"].includes(field)) return [change];
  return Object.keys({ ...before, ...after })
    .map((name) => ({
      ...change,
      field: `${field}.${name}`,
      before: before?.[name] ?? null,
      after: after?.[name] ?? null,
    }))
    .filter((part) => part.before !== part.after);
}

/** @param {Ride[]} before @param {Ride[]} after */
function ofRides(before, after) {
  /** @param {Ride[]} some @param {Ride[]} others */
  const only = (some, others) =>
    some
      .filter((ride) => !others.some((other) => JSON.stringify(other) === JSON.stringify(ride)))
      .map(({ mode, depart }) => `the ${mode} at ${clock(depart)}`);
  const [gone, come] = [listed(only(before, after)), listed(only(after, before))];
  return come ? `${gone ? "Changed" : "Added"} ${come}.` : `Removed ${gone}.`;
}

/** @param {Api.SettingChange} change */
function ofSetting({ field, day, before, after }) {
  const [old, now] = [written(field, before), written(field, after)];
  const what = `${named(field)}${day ? ` of day ${day}` : ""}`;
  if (field === "travelers.wheelchair")
    return `The plan is ${after ? "now" : "no longer"} for a wheelchair.`;
  if (field === "rides") return ofRides(before ?? [], after ?? []);
  if (field === "locked") return `Day ${day} is ${after ? "locked" : "unlocked"}.`;
  if (field === "avoid")
    return `Day ${day} ${after ? "avoids" : "no longer avoids"} what is ${listed(after ?? before)}.`;
  return now ? `The ${what} is now ${now}${old && `, not ${old}`}.` : `Changed the ${what}.`;
}

/** @param {Api.PlaceChange} change @param {string} name @param {boolean} hasMoved */
function ofPlace({ field, after }, name, hasMoved) {
  const now = written(field, after);
  if (field === "day" && after) return `${hasMoved ? "Moved" : "Pinned"} ${name} to day ${after}.`;
  if (field === "day" || (field === "date" && !after)) return `Unpinned ${name}.`;
  if (field === "date") return `${name} stays on ${now}.`;
  if (field === "must_visit") return `${name} is ${after ? "now" : "no longer"} a must-see.`;
  if (field === "at")
    return after ? `${name} is booked for ${clock(after)}.` : `${name} is no longer booked.`;
  if (field === "meal" && now) return `${capitalised(now)} is at ${name}.`;
  const what = `${named(field)} of ${name}`;
  return now && !["lat", "lon"].includes(field)
    ? `The ${what} is now ${now}.`
    : `Changed the ${what}.`;
}

/** @param {Stop & {day: number}} stop @param {boolean} isNew To the list. */
function ofArrival({ name, day, meal }, isNew) {
  const where = `day ${day}${meal ? `, for ${meal.toLowerCase()}` : ""}.`;
  return isNew ? `Added ${name} to ${where}` : `${name} is now on ${where}`;
}

/** @param {Api.HotelChange[]} hotels @param {number} dayCount */
function ofHotels(hotels, dayCount) {
  const isOneBase =
    hotels.length >= dayCount * 2 - 2 && new Set(hotels.map(({ after }) => after)).size === 1;
  if (isOneBase && hotels.length > 1)
    return [`You now stay at ${hotels[0].after}, not ${hotels[0].before}.`];
  return hotels.map(
    ({ day, end, after }) => `Day ${day} now ${end === "to" ? "ends" : "starts"} at ${after}.`,
  );
}

/** @param {Edit} edit @param {Result} result */
export function describeChanges(edit, { changes, days, skipped }) {
  if (!changes) return "";
  const { added, removed, moved, reordered, shifted, hotels } = changes;
  /** @param {string} id */
  const name = (id) => String(changes.names[id] ?? id);
  /** @param {string[]} ids @param {(names: string) => string} say */
  const of = (ids, say) => (ids.length ? [say(listed(ids.map(name)))] : []);
  const stops = days.flatMap(({ day, stops }) => stops.map((stop) => ({ ...stop, day })));
  const ideas = [...stops, ...skipped].filter(({ suggested }) => suggested).map(({ id }) => id);
  const taken = changes.listed.filter((id) => !ideas.includes(id));
  const dropped = changes.unlisted.filter(
    (id) => id === edit.id || (changes.restored && removed.includes(id)),
  );
  const places = changes.places.filter(({ field }) => !UNTOLD.includes(field));
  // A booking that is tied to its date has not been unpinned, nor the other way round.
  const told = places.filter(
    ({ id, field, after }) =>
      after ||
      !["day", "date"].includes(field) ||
      !places.some(
        (other) => other.id === id && other.after && ["day", "date"].includes(other.field),
      ),
  );
  const pinned = told.filter(({ field, after }) => field === "day" && after).map(({ id }) => id);
  const others = moved.filter(({ id }) => !pinned.includes(id));
  const targets = [...new Set(others.map(({ to_day }) => to_day))].sort((a, b) => a - b);
  const own = stops.find(({ id }) => id === edit.id && added.includes(id ?? ""));
  const settings = [
    ...changes.settings
      .filter(({ field }) => !UNTOLD.includes(field))
      .flatMap(parts)
      .map(ofSetting),
    ...told
      .filter(({ id, field }) => !(id === own?.id && field === "day"))
      .map((each) =>
        ofPlace(
          each,
          name(each.id),
          moved.some(({ id }) => id === each.id),
        ),
      ),
  ];
  const asked = [
    ...(changes.restored || (edit.revision && !("remedy" in edit.revision)) ? [edit.done] : []),
    ...of(
      taken.filter((id) => id !== own?.id),
      (names) => `Added ${names}.`,
    ),
    ...of(dropped, (names) => `Removed ${names}.`),
    ...(own ? [ofArrival(own, taken.includes(String(own.id)))] : []),
    ...atMost([...new Set(settings)]),
    ...atMost(ofHotels(hotels, days.length)),
  ];
  const effects = [
    ...of(
      skipped
        .map(({ id }) => id)
        .filter((id) => (id === edit.id || taken.includes(id)) && !removed.includes(id)),
      (names) => `The plan leaves out ${names}.`,
    ),
    ...of(
      added.filter((id) => id !== own?.id && !taken.includes(id)),
      (names) => `Now in: ${names}.`,
    ),
    ...of(
      removed.filter((id) => !dropped.includes(id)),
      (names) => `Now out: ${names}.`,
    ),
    ...(targets.length > MOST_DAYS_NAMED
      ? [`${others.length} stops changed day.`]
      : targets.flatMap((day) =>
          of(
            others.filter(({ to_day }) => to_day === day).map(({ id }) => id),
            (names) => `Now on day ${day}: ${names}.`,
          ),
        )),
    ...(reordered.length
      ? [
          `There is a new order on day${reordered.length > 1 ? "s" : ""} ${listed(reordered.map(String))}.`,
        ]
      : []),
  ];
  const calm = shifted.length
    ? "Some times have moved."
    : `Nothing ${asked.length ? "else " : ""}has changed.`;
  return [...asked, ...(effects.length ? effects : [calm])].join(" ");
}

/** @param {string[]} sentences */
const atMost = (sentences) =>
  sentences.length > MOST_SETTINGS_NAMED + 1
    ? [
        ...sentences.slice(0, MOST_SETTINGS_NAMED),
        `And ${sentences.length - MOST_SETTINGS_NAMED} more like that.`,
      ]
    : sentences;
