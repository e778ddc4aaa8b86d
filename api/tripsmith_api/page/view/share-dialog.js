// The link that shows a trip to a companion who has no key.

import { createShare, deleteShare, getTrip } from "../service/api.js";
import { asProblem } from "../service/connection.js";
import { show } from "../trip/outbox.js";
import { state, update } from "../trip/state.js";
import { button, field, outsideLink } from "./controls.js";
import { dialogFrame } from "./dialog.js";
import { focusOn, h } from "./dom.js";
import { icon } from "./icons.js";
import { longDate } from "./text.js";

const WHAT_IT_SHOWS =
  "Anyone with the link sees the whole plan, with your hotel, dates and notes, and every later " +
  "change. They can download it, but not change it.";

/** @param {string} message */
const say = (message) =>
  state.dialog?.kind === "share" && update({ dialog: { kind: "share", message } });

/** Another device may have made or ended the link. @param {string} id @param {Promise<unknown>} [call] */
async function showAfter(id, call, message = "") {
  try {
    await call;
    show(await getTrip(id));
    await say(message);
    if (call) focusOn("#field-link, dialog .primary");
  } catch (error) {
    say(asProblem(error).cause);
  }
}

export function openShare() {
  update({ dialog: { kind: "share", message: "" } });
  if (state.saved) showAfter(state.saved.id);
}

/** @param {string} message @param {Saved} trip */
export const shareDialog = (message, { id, share }) =>
  dialogFrame("Share this plan", [
    h("p.hint", {}, WHAT_IT_SHOWS),
    share
      ? linkView(share, id)
      : button("Make a link", () => showAfter(id, createShare(id)), { class: "primary" }),
    h("p.hint", { role: "status" }, message),
  ]);

/** @param {Api.Share} share @param {string} id */
function linkView({ url, expires_at }, id) {
  const select = () => /** @type {HTMLInputElement} */ (focusOn("#field-link")).select();
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(url);
      say("Copied.");
    } catch {
      // Only a page that came by HTTPS, or from this machine, may write to the clipboard.
      select();
      say("The link is selected. Copy it from there.");
    }
  };
  const label = `Link, until ${expires_at ? longDate(expires_at) : "you end it"}`;
  const revoke = () => showAfter(id, deleteShare(id), "The link no longer works.");
  return [
    field({ pointer: "/link", label }, "input", { readonly: true, value: url, onclick: select }),
    h(
      "div.chips",
      {},
      button("Copy", copy, { class: "primary" }),
      outsideLink([icon("link"), "Open"], url, { class: "button" }),
      button("Stop sharing", revoke, { class: "quiet" }),
    ),
  ];
}
