// Whichever dialog is open. A missing key comes before any other.

import { state } from "../trip/state.js";
import { drawWith, field } from "./controls.js";
import { dayDialog } from "./day-dialog.js";
import { confirmDialog, dialogFrame } from "./dialog.js";
import { h } from "./dom.js";
import { exportDialog } from "./export-dialog.js";
import { placeDialog } from "./place-dialog.js";
import { rideDialog } from "./ride-dialog.js";
import { shareDialog } from "./share-dialog.js";
import { tripsDialog } from "./trips-dialog.js";

export function dialogView() {
  const { dialog, keyPrompt, saved, pointing } = state;
  drawWith(dialog && "faults" in dialog ? dialog.faults : []);
  if (keyPrompt) return keyDialog(keyPrompt);
  if (pointing) return null;
  switch (dialog?.kind) {
    case "place":
      return placeDialog(dialog);
    case "day":
      return dayDialog(dialog);
    case "ride":
      return rideDialog(dialog);
    case "share":
      return saved && shareDialog(dialog.message, saved);
    case "export":
      return saved && exportDialog(dialog.message, saved);
    case "trips":
      return tripsDialog(dialog);
    case "confirm":
      return confirmDialog(dialog);
    default:
      return null;
  }
}

/** @param {NonNullable<State["keyPrompt"]>} prompt */
function keyDialog({ wasRefused, submit }) {
  drawWith(wasRefused ? [{ pointer: "/key", cause: "The server does not know this key." }] : []);
  const hint = "Ask whoever runs this server for one. It is kept until you close this tab.";
  const typed = () => /** @type {HTMLInputElement} */ (document.getElementById("field-key")).value;
  const content = [
    field({ pointer: "/key", label: "API key", hint }, "input", { type: "password" }),
    h("button.button.primary", {}, "Continue"),
  ];
  return dialogFrame("This server needs a key", content, {
    submit: () => submit(typed()),
    isNeeded: true,
  });
}
