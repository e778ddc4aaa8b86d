// Reads a position, and a name if there is one, from coordinates or from a link to a map.

const DEGREES = String.raw`([-+]?\d{1,3}(?:\.\d+)?)`;

/** A place's own pin comes before the middle of the view. */
const POSITIONS = [
  `^.*!3d${DEGREES}!4d${DEGREES}`, // Google
  `[?&]mlat=${DEGREES}&mlon=${DEGREES}`, // OpenStreetMap
  String.raw`[?&](?:q|query|destination|daddr|coordinate)=(?:loc:)?${DEGREES},\s*${DEGREES}`,
  String.raw`/(?:place|search)/${DEGREES},\s*${DEGREES}`,
  `[?&](?:s?ll|cp)=${DEGREES}[,~]${DEGREES}`, // Apple, Bing, Waze
  `/@${DEGREES},${DEGREES}`,
  `#map=[\\d.]+/${DEGREES}/${DEGREES}`,
  `^geo:${DEGREES},${DEGREES}`,
].map((pattern) => new RegExp(pattern, "i"));

const PAIR = /^\(?([-+]?\d{1,3}[.,]\d+)°?\s*([NS])?[,;\s]+([-+]?\d{1,3}[.,]\d+)°?\s*([EW])?\)?$/i;
const SEXAGESIMAL = /(\d+)°\s*(\d+)['′]\s*([\d.]+)["″]\s*([NSEW])/gi;

/** @param {string} text */
export const isLink = (text) => /^(https?:\/\/|geo:|www\.|maps\.)/i.test(text.trim());

/** @param {string} text @returns {{name?: string, lat: number, lon: number} | null} */
export function readMapLink(text) {
  const plain = decoded(text.trim().replaceAll("−", "-"));
  const [lat, lon] = (isLink(plain) ? linked(plain) : typed(plain)) ?? [NaN, NaN];
  if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 180)) return null;
  const [, name] = text.match(/(?:\/place\/|[?&](?:name|q)=)([^/&?#]+)/) ?? [];
  const label = decoded(name ?? "").trim();
  const isName = /\p{L}/u.test(label) && !typed(label) && !label.startsWith("loc:");
  return { name: isName ? label : undefined, lat, lon };
}

/** @param {string} link */
function linked(link) {
  const match = POSITIONS.map((pattern) => link.match(pattern)).find(Boolean);
  if (!match) return null;
  const pair = [Number(match[1]), Number(match[2])];
  return /\/\/[^/]*yandex\./.test(link) ? pair.reverse() : pair;
}

/** @param {string} text */
function typed(text) {
  /** @param {number} degrees @param {string} [side] */
  const signed = (degrees, side = "") => (/[SW]/i.test(side) ? -degrees : degrees);
  const parts = [...text.matchAll(SEXAGESIMAL)].map(([, degrees, minutes, seconds, side]) =>
    signed(Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600, side),
  );
  if (parts.length === 2) return parts;
  const pair = text.match(PAIR);
  return pair && [1, 3].map((at) => signed(Number(pair[at].replace(",", ".")), pair[at + 1]));
}

/** @param {string} text */
function decoded(text) {
  const spaced = text.replaceAll("+", " ").trim();
  try {
    return decodeURIComponent(spaced);
  } catch {
    return spaced;
  }
}
