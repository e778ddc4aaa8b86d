// Starts the planning page.

import { drawMap } from "./map/map.js";
import { getSettings } from "./service/api.js";
import { openLocation } from "./trip/navigation.js";
import { onUpdate, update } from "./trip/state.js";
import { app, pageTitle } from "./view/app.js";
import { render } from "./view/dom.js";
import { acceptDroppedFiles } from "./view/source.js";

const root = /** @type {HTMLElement} */ (document.getElementById("app"));

onUpdate(() => {
  render(root, app());
  document.title = pageTitle();
  drawMap();
});
addEventListener("popstate", openLocation);
acceptDroppedFiles();

update({ settings: await getSettings() });
await openLocation();
