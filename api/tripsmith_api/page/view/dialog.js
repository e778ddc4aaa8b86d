// The frame that every dialog shares.

import { state, update } from "../trip/state.js";
import { errorText, iconButton, placedFaults } from "./controls.js";
import { h } from "./dom.js";
import { plain } from "./text.js";

/** The browser then gives focus back to whatever opened it. */
export function closeDialog() {
  document.querySelector("dialog")?.close();
  return update({ dialog: null, picker: null });
}

/** @param {string} title @param {Child} content @param {{submit?: () => unknown, isNeeded?: boolean}} [options] */
export function dialogFrame(title, content, { submit, isNeeded } = {}) {
  /** @param {Event} event */
  const oncancel = (event) => {
    if (event.target !== event.currentTarget) return;
    event.preventDefault();
    if (!isNeeded) closeDialog();
  };
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    submit?.();
  };
  /** @param {HTMLDialogElement} dialog */
  const mounted = (dialog) => dialog.isConnected && dialog.showModal();
  return h(
    "dialog",
    { key: title, "aria-labelledby": "dialog-title", oncancel, mounted },
    h(
      "form.stack",
      { onsubmit, novalidate: true },
      h(
        "div.heading",
        {},
        h("h2", { id: "dialog-title", dir: "auto" }, title),
        !isNeeded && iconButton("close", "Close", closeDialog),
      ),
      content,
      // The page behind is out of reach, and with it the usual notice.
      errorText(state.outage),
    ),
  );
}

/** Draw it after the fields. @param {Fault[]} faults @param {string} label */
export function saveRow(faults, label) {
  const unplaced = faults.filter((fault) => !placedFaults.has(fault));
  return [
    errorText([...new Set(unplaced.map(({ detail }) => plain(detail)))].join(" ")),
    h("button.button.primary.save", { "aria-disabled": Boolean(state.progress) }, label),
  ];
}

/** Closes the dialog if its edit is taken, and else shows why not. @param {Promise<Fault[]>} edit */
export async function finishWith(edit) {
  const faults = await edit;
  const { dialog } = state;
  if (!dialog || !("faults" in dialog)) return;
  if (!faults.length) return closeDialog();
  await update({ dialog: { ...dialog, faults } });
  /** @type {HTMLElement | null} */ (
    document.querySelector('dialog [aria-invalid="true"]')
  )?.focus();
}
