// The frame that every dialog shares, and what those with a form have in common.

import { pause } from "../service/connection.js";
import { state, update } from "../trip/state.js";
import { button, errorText, iconButton, placedFaults } from "./controls.js";
import { focusOn, h } from "./dom.js";
import { faultLines } from "./status.js";

/** The browser then gives focus back to whatever opened it. */
export function closeDialog() {
  document.querySelector("dialog")?.close();
  return update({ dialog: null, picker: null });
}

/** @param {string} title @param {Child} content @param {{submit?: () => unknown, isNeeded?: boolean}} [options] */
export function dialogFrame(title, content, { submit, isNeeded } = {}) {
  /** @param {Event & {target: HTMLDialogElement}} event */
  const onclose = ({ target }) => {
    // Escape, pressed twice, cannot be prevented.
    if (target.isConnected) isNeeded ? target.showModal() : closeDialog();
  };
  /** @param {SubmitEvent & {target: HTMLFormElement}} event */
  const onsubmit = (event) => {
    event.preventDefault();
    const halfTyped = [...event.target.querySelectorAll("input")].find(
      ({ validity }) => validity.badInput,
    );
    halfTyped ? halfTyped.reportValidity() : submit?.();
  };
  /** @param {HTMLDialogElement} dialog */
  const mounted = (dialog) => dialog.isConnected && dialog.showModal();
  return h(
    "dialog",
    { key: title, "aria-labelledby": "dialog-title", onclose, mounted },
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
      errorText(state.outage || (state.notice?.isError ? state.notice.text : "")),
    ),
  );
}

/** For what cannot be undone. @param {string} title @param {string} text @param {string} label @param {() => unknown} act */
export const confirm = (title, text, label, act) =>
  update({ dialog: { kind: "confirm", title, text, label, act } });

/** @param {Extract<Dialog, {kind: "confirm"}>} dialog */
export const confirmDialog = ({ title, text, label, act }) =>
  dialogFrame(title, [
    h("p", {}, text),
    h(
      "div.pair",
      {},
      button("Keep it", closeDialog, { autofocus: true }),
      button(label, () => closeDialog().then(act), { class: "danger" }),
    ),
  ]);

/** The dialog's own copy, which the trip takes only on saving. @param {Record<string, any>} fields */
export function changeFields(fields) {
  const { dialog } = state;
  const given = Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [name, value ?? null]),
  );
  if (dialog && "fields" in dialog)
    update({ dialog: Object.assign({ ...dialog }, { fields: { ...dialog.fields, ...given } }) });
}

/** Draw it after the fields. @param {Fault[]} faults @param {string} label */
export const saveRow = (faults, label) => [
  errorText(faultLines(faults.filter((fault) => !placedFaults.has(fault)))),
  h("button.button.primary.save", { "aria-disabled": state.dialog === saving }, label),
];

/** @type {Dialog | null} */
let saving = null;

/** Closes the dialog if its edit is taken, and else shows why not. If it was closed meanwhile, the
 * page does. @param {() => Promise<Fault[]>} edit */
export async function finishWith(edit) {
  const { dialog } = state;
  if (dialog === saving || !dialog || !("faults" in dialog)) return;
  saving = dialog;
  update({});
  const outcome = edit();
  /** @type {Fault[] | undefined} */
  let faults;
  do {
    faults = await Promise.race([outcome, pause(0.2)]);
    // An edit that must wait is pending like any other.
    if (state.saved && (state.outage || state.fraction !== null)) faults ??= [];
  } while (!faults);
  if (state.dialog !== dialog) return;
  if (!faults.length) return closeDialog();
  await update({ faults: [], dialog: { ...dialog, faults } });
  focusOn('dialog [aria-invalid="true"]');
}
