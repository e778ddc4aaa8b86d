// The trip's name, and what can be done with the whole of it.

import { canUndo, redo, undo } from "../trip/navigation.js";
import { tripName } from "../trip/recent.js";
import { state, update } from "../trip/state.js";
import { button, iconButton } from "./controls.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { openShare } from "./share-dialog.js";

export function header() {
  const hasPlan = Boolean(state.job?.result);
  /** @param {import("./icons.js").IconName} name @param {string} text @param {() => unknown} act @param {string} [look] */
  const action = (name, text, act, look) =>
    button([icon(name), h("span.wide", {}, text)], act, { "aria-label": text, class: look });
  return h(
    "header",
    {},
    h("img.logo", { src: "static/page/icon.svg", alt: "", width: 30, height: 30 }),
    h("h1", { dir: "auto" }, state.job ? tripName(state.trip) : "Tripsmith"),
    hasPlan && [
      iconButton("undo", "Undo", undo, { "aria-disabled": !canUndo() }),
      state.redo.length > 0 && iconButton("redo", "Redo", redo),
    ],
    action("trips", "Trips", () => update({ dialog: { kind: "trips" } }), "quiet"),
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
  (event.shiftKey ? redo : undo)();
});
