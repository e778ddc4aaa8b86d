// The trip's name, and what can be done with the whole of it.

import { canGo, go } from "../trip/planner.js";
import { tripName } from "../trip/request.js";
import { state, update } from "../trip/state.js";
import { button, iconButton } from "./controls.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { openShare } from "./share-dialog.js";
import { openTrips } from "./trips-dialog.js";

export function header() {
  const hasPlan = Boolean(state.saved?.result);
  /** @param {import("./icons.js").IconName} name @param {string} text @param {() => unknown} act @param {string} [look] */
  const action = (name, text, act, look) =>
    button([icon(name), h("span.wide", {}, text)], act, { "aria-label": text, class: look });
  return h(
    "header",
    {},
    h("img.logo", { src: "static/page/icon.svg", alt: "", width: 30, height: 30 }),
    h("h1", { dir: "auto" }, state.saved ? tripName(state.trip) : "Tripsmith"),
    hasPlan && [
      iconButton("undo", "Undo", () => go("undo"), { "aria-disabled": !canGo("undo") }),
      Boolean(state.saved?.redo) && iconButton("redo", "Redo", () => go("redo")),
    ],
    action("trips", "Trips", () => openTrips(), "quiet"),
    hasPlan && [
      action(
        "download",
        "Export",
        () => update({ dialog: { kind: "export", message: "" } }),
        "quiet",
      ),
      action("share", "Share", openShare, "primary"),
    ],
  );
}

addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof Element && event.target.matches("input, textarea");
  const isShortcut = (event.ctrlKey || event.metaKey) && event.key?.toLowerCase() === "z";
  if (!isShortcut || isTyping || state.dialog) return;
  event.preventDefault();
  go(event.shiftKey ? "redo" : "undo");
});
