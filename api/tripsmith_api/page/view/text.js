// How the page writes times, lengths, distances and lists that a result does not word.

export const PACES = { relaxed: "6 h a day", moderate: "8½ h a day", packed: "11 h a day" };
/** @type {Record<string, string>} */
export const MODES = {
  foot: "Walk",
  transit: "Transit",
  bicycle: "Bike",
  taxi: "Taxi",
  car: "Car",
};

const MOST_LISTED = 4;
// A format takes far longer to make than to use.
const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const TENTHS = new Intl.NumberFormat("en", { maximumFractionDigits: 1 });
const CENTS = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
/** @type {Record<string, Intl.DateTimeFormat>} */
const dateFormats = {};

/** Such as 09:05, or 01:30+1 after midnight. @param {string} time */
export function clock(time) {
  const hours = Number.parseInt(time, 10);
  const days = Math.floor(hours / 24);
  return `${String(hours % 24).padStart(2, "0")}:${time.split(":")[1]}${days ? `+${days}` : ""}`;
}

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.max(Math.round(seconds / 60), seconds > 0 ? 1 : 0);
  const [hours, minutes] = [Math.floor(whole / 60), whole % 60];
  if (!hours) return `${minutes} min`;
  return minutes ? `${hours} h ${minutes} min` : `${hours} h`;
}

/** @param {number} meters */
export function distance(meters) {
  if (meters < 995) return `${Math.max(10, Math.round(meters / 10) * 10)} m`;
  return `${(meters < 99_950 ? TENTHS : WHOLE).format(meters / 1000)} km`;
}

/** @param {number} cost @param {string | null} [currency] */
export function price(cost, currency) {
  return `${(Number.isInteger(cost) ? WHOLE : CENTS).format(cost)} ${currency ?? ""}`.trim();
}

/** @param {string} date `YYYY-MM-DD` @param {Intl.DateTimeFormatOptions} parts */
export function dateText(date, parts) {
  const key = JSON.stringify(parts);
  dateFormats[key] ??= new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", ...parts });
  const moment = Date.parse(date);
  return Number.isNaN(moment) ? date : dateFormats[key].format(moment).replace(",", "");
}

/** @param {string} date */
export const longDate = (date) =>
  dateText(date, { day: "numeric", month: "long", year: "numeric" });

/** @param {number} number @param {string} noun */
export const count = (number, noun) => `${WHOLE.format(number)} ${noun}${number === 1 ? "" : "s"}`;

/** "a, b and c", or "a, b, c, d and 30 more". @param {string[]} names */
export function listed(names) {
  const shown = names.slice(0, MOST_LISTED);
  if (names.length > MOST_LISTED) shown.push(`${names.length - MOST_LISTED} more`);
  return [shown.slice(0, -1).join(", "), shown.at(-1)].filter(Boolean).join(" and ");
}

/** @param {unknown[]} parts Those that are absent are passed over. */
export const facts = (...parts) => parts.filter(Boolean).join(" · ");

/** @param {string} text */
export const capitalised = (text) =>
  text.charAt(0).toUpperCase() + text.slice(1).replaceAll("_", " ");

/** Some tags are facts for the planner, and no kind of place. @param {string} tag */
export const isKind = (tag) =>
  !/^(lit|(in|out)doors|outside.only|restricted|(no.)?wheelchair.*|min.age.*)$/.test(tag);

/** @param {string[]} [tags] */
export const kindOf = (tags) => capitalised(tags?.find(isKind) ?? "");

/** @param {string} name A catalog's, such as sao-paulo. */
export const titleCase = (name) => name.split(/[-_]/).map(capitalised).join(" ");

/** Such as 90, 2h, 1.5 hours, 1h30 or 1:30. Any other text is returned as it is. @param {string} text */
export function readMinutes(text) {
  const amount = String.raw`(\d+(?:\.\d+)?)\s*`;
  const pattern = new RegExp(
    `^(?:${amount}(?:h|hrs?|hours?|:)\\s*)?(?:${amount}(?:m|mins?|minutes?)?)?$`,
    "i",
  );
  const [found, hours = 0, minutes = 0] = text.replace(",", ".").match(pattern) ?? [];
  return found ? Number(hours) * 60 + Number(minutes) : text;
}
