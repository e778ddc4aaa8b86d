// Starts the planning page.

import { drawMap } from "./map/map.js";
import { getClient, getSettings } from "./service/api.js";
import { loadCatalogList } from "./trip/catalog.js";
import { openLocation } from "./trip/navigation.js";
import { refresh, sendWaiting } from "./trip/outbox.js";
import { bringOver } from "./trip/released.js";
import { onUpdate, report, state, update } from "./trip/state.js";
import { outlastsTheTab } from "./trip/storage.js";
import { app, pageTitle } from "./view/app.js";
import { render } from "./view/dom.js";
import { acceptDroppedFiles } from "./view/source.js";

const root = /** @type {HTMLElement} */ (document.getElementById("app"));

onUpdate(() => {
  render(root, app());
  document.title = pageTitle();
  drawMap();
});

try {
  const [settings, client] = await Promise.all([getSettings(), getClient(), loadCatalogList()]);
  update({ settings, client });
  await bringOver();
  addEventListener("popstate", openLocation);
  await openLocation();
  acceptDroppedFiles();
  for (const event of ["visibilitychange", "focus", "storage"]) addEventListener(event, refresh);
  addEventListener("beforeunload", (event) => {
    if (state.unsent.length && !outlastsTheTab()) event.preventDefault();
  });
  sendWaiting();
} catch (error) {
  report(error);
}
