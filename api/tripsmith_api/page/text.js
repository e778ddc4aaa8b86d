export const figure = (number) => number.toLocaleString("en", { maximumFractionDigits: 2 });

export function duration(seconds) {
  const minutes = Math.round(seconds / 60);
  const parts = [[Math.floor(minutes / 60), "h"], [minutes % 60, "min"]];
  return parts.filter(([size]) => size).flat().join(" ") || "0 min";
}

/** The API's "25:30:00" is "01:30+1". */
export function clock(time) {
  const [hours, minutes] = time.split(":");
  const days = Math.floor(hours / 24);
  return `${String(hours % 24).padStart(2, "0")}:${minutes}${days ? `+${days}` : ""}`;
}

export function shortDate(isoDate) {
  const style = { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" };
  return new Date(isoDate).toLocaleDateString("en-GB", style);
}
