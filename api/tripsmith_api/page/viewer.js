// Shows or prints a trip's HTML export, for a client whose key a plain link could not carry.

import { getExport } from "./service/api.js";
import { pause } from "./service/connection.js";
import { onUpdate, state } from "./trip/state.js";

/** How long printing waits for the map. */
const TILE_SECONDS = 10;

onUpdate(() => {
  const advice = "Open this from the planner, which has your key.";
  if (state.keyPrompt || state.outage) document.body.textContent = state.outage || advice;
});

try {
  const query = new URLSearchParams(location.search);
  const file = await getExport(query.get("trip") ?? "", "html");
  const itinerary = new DOMParser().parseFromString(await file.text(), "text/html");
  document.documentElement.replaceWith(itinerary.documentElement);
  if (query.has("print")) {
    const tiles = [...document.images].map((tile) =>
      Object.assign(tile, { loading: "eager" }).decode(),
    );
    await Promise.race([Promise.allSettled(tiles), pause(TILE_SECONDS)]);
    print();
  }
} catch (problem) {
  document.body.textContent = /** @type {Error} */ (problem).message;
}
