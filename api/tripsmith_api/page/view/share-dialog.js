// A link that shows the plan to a companion who has no key.

import { createShare, deleteShare, getShare } from "../service/api.js";
import { asProblem } from "../service/connection.js";
import { recentTripOf, rememberShare } from "../trip/recent.js";
import { state, update } from "../trip/state.js";
import { button, outsideLink } from "./controls.js";
import { dialogFrame } from "./dialog.js";
import { focusOn, h } from "./dom.js";
import { icon } from "./icons.js";
import { longDate } from "./text.js";

/** @param {Share | null} share @param {string} [message] */
function show(share, message = "") {
  if (state.dialog?.kind !== "share") return;
  return update({ dialog: { kind: "share", share, isLoaded: true, message } });
}

export async function openShare() {
  update({ dialog: { kind: "share", share: null, isLoaded: false, message: "" } });
  if (state.job) show(await getShare(state.job.id).catch(() => null));
}

/** @param {Extract<Dialog, {kind: "share"}>} dialog @param {Job} job */
export function shareDialog({ share, isLoaded, message }, { id }) {
  const earlier = recentTripOf(id)?.sharedJob;
  /** @param {string} [replaces] */
  const create = async (replaces) => {
    try {
      await show(await createShare(id, replaces), replaces ? "Your link now shows this plan." : "");
      rememberShare(id, id);
      focusOn("#share-link");
    } catch (error) {
      show(null, asProblem(error).message);
    }
  };
  const offers =
    earlier && earlier !== id
      ? [
          h("p", {}, "The link that you made shows another version of this trip."),
          button("Update the link", () => create(earlier), { class: "primary" }),
          button("Make a new link", () => create()),
        ]
      : button("Make a link", () => create(), { class: "primary" });
  return dialogFrame("Share this plan", [
    h("p.hint", {}, "Anyone with the link can read the plan and download it, but not change it."),
    isLoaded && (share ? linkView(share, id) : offers),
    h("p.hint", { role: "status" }, message),
  ]);
}

/** @param {Share} share @param {string} jobId */
function linkView(share, jobId) {
  const select = () => /** @type {HTMLInputElement} */ (focusOn("#share-link")).select();
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(share.url);
      show(share, "Copied.");
    } catch {
      // Only a page that came by HTTPS, or from this machine, may write to the clipboard.
      select();
      show(share, "The link is selected. Copy it from there.");
    }
  };
  const revoke = async () => {
    try {
      await deleteShare(jobId);
      rememberShare(jobId, undefined);
      show(null, "The link no longer works.");
    } catch (error) {
      show(share, asProblem(error).message);
    }
  };
  return [
    h(
      "div.field",
      {},
      h("label", { for: "share-link" }, `Link, until ${longDate(share.expires_at)}`),
      h("input", { id: "share-link", readonly: true, value: share.url, onclick: select }),
    ),
    h(
      "div.chips",
      {},
      button("Copy", copy, { class: "primary" }),
      outsideLink([icon("link"), "Open"], share.url, { class: "button" }),
      button("Stop sharing", revoke, { class: "quiet" }),
    ),
  ];
}
