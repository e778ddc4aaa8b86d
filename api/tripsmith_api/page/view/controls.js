// Buttons and labelled fields, each field with the faults that point at it.

import { h } from "./dom.js";
import { icon } from "./icons.js";
import { duration, readMinutes } from "./text.js";

/** The faults that the page being drawn shows beside a field. @type {Set<Fault>} */
export const placedFaults = new Set();

/** @param {string} pointer */
export const idOf = (pointer) => `field${pointer.replaceAll("/", "-")}`;

/** @type {Fault[]} */
let drawnFaults = [];

/** The page and a dialog each have their own. @param {Fault[]} faults */
export function drawWith(faults) {
  drawnFaults = faults;
  placedFaults.clear();
}

/** @param {string} pointer */
export function faultsAt(pointer) {
  const own = drawnFaults.filter((fault) => `${fault.pointer}/`.startsWith(`${pointer}/`));
  for (const fault of own) placedFaults.add(fault);
  return own.map(({ cause }) => cause).join(" ");
}

/** @param {string} message @param {string} [id] */
export const errorText = (message, id) => message && h("p.error", { id, role: "alert" }, message);

/** What ties a control to its error and its hint. @param {string} id @param {string} error @param {string} [hint] */
export const describedBy = (id, error, hint) => ({
  "aria-invalid": error ? true : undefined,
  "aria-describedby":
    [error && `${id}-error`, hint && `${id}-hint`].filter(Boolean).join(" ") || null,
});

/**
 * @typedef {{pointer: string, label: string, hint?: string}} Labelled
 * @param {Labelled} about @param {string} tag @param {View["props"]} props @param {Child[]} children
 */
export function field({ pointer, label, hint }, tag, props, ...children) {
  const [id, error] = [idOf(pointer), faultsAt(pointer)];
  return h(
    "div.field",
    { key: id },
    h("label", { for: id }, label),
    h(tag, { id, ...describedBy(id, error, hint), ...props }, children),
    errorText(error, `${id}-error`),
    hint && h("p.hint", { id: `${id}-hint` }, hint),
  );
}

/** An empty field is undefined.
 * @param {Labelled & View["props"] & {set: (text: string | undefined) => void}} about */
export function textField({ pointer, label, hint, set, tag = "input", ...props }) {
  /** @param {InputChange} event */
  const onchange = ({ target }) => set(target.value.trim() || undefined);
  const handlers = ["date", "time"].includes(props.type) ? onceTyped(set) : { onchange };
  return field({ pointer, label, hint }, tag, { autocomplete: "off", ...props, ...handlers });
}

/** @type {WeakMap<Element, string>} */
const beforeTyping = new WeakMap();

/** A date or a time changes with every digit, so one that is typed counts on Enter or on leaving it.
 * @param {(text: string | undefined) => void} set */
function onceTyped(set) {
  /** @param {HTMLInputElement} input */
  const take = ({ value, validity }) => set((validity.valid && value) || undefined);
  /** @param {InputChange} event */
  const onblur = ({ target }) => {
    const before = beforeTyping.get(target) ?? target.value;
    beforeTyping.delete(target);
    if (before !== target.value) take(target);
  };
  return {
    onblur,
    onchange: (/** @type {InputChange} */ { target }) => beforeTyping.has(target) || take(target),
    onkeydown: (/** @type {InputChange & KeyboardEvent} */ event) => {
      if (event.key === "Enter") onblur(event);
      else if (!beforeTyping.has(event.target)) beforeTyping.set(event.target, event.target.value);
    },
  };
}

/** What is no length goes to the server as it was typed, and comes back as a fault.
 * @param {Labelled & View["props"] & {set: (minutes: any) => void}} about */
export const lengthField = ({ set, value, ...about }) =>
  textField({
    ...about,
    value: typeof value === "number" ? duration(value * 60) : value,
    set: (text) => set(text && readMinutes(text)),
  });

/** @param {Labelled & View["props"] & {set: (number: number | undefined) => void}} about */
export const numberField = ({ set, ...about }) =>
  textField({
    type: "number",
    inputmode: "decimal",
    step: "any",
    min: 0,
    ...about,
    set: (text) => set(text === undefined ? undefined : Number(text)),
  });

/** The option whose value is "" is undefined.
 * @param {Labelled & {value: unknown, options: string[][], set: (value: string | undefined) => void}} about */
export function selectField({ value, options, set, ...about }) {
  const chosen = String(value ?? "");
  // A request made elsewhere may hold what the menu does not offer.
  const all = options.some(([each]) => each === chosen) ? options : [...options, [chosen, chosen]];
  /** @param {InputChange} event */
  const onchange = ({ target }) => set(target.value || undefined);
  const items = all.map(([each, text]) => h("option", { key: each, value: each }, text));
  return field(about, "select", { value: chosen, onchange }, items);
}

/** @param {string} label @param {unknown} checked @param {(isChecked: boolean) => void} set */
export function checkbox(label, checked, set) {
  /** @param {InputChange} event */
  const onchange = ({ target }) => set(target.checked);
  return h("label.check", {}, h("input", { type: "checkbox", checked, onchange }), label);
}

/** @param {string} legend @param {Child[]} content */
export const fieldset = (legend, ...content) =>
  h("fieldset.field", {}, h("legend", {}, legend), content);

/** @param {string} legend @param {Child[]} chips */
export const chipSet = (legend, chips) =>
  chips.length > 0 && fieldset(legend, h("div.chips", {}, chips));

/** Radio buttons, drawn as cards.
 * @param {Labelled & {value: unknown, options: [string, Child][], set: (value: string) => void}} about */
export function choices({ pointer, label, hint, value, options, set }) {
  const [id, error] = [idOf(pointer), faultsAt(pointer)];
  const cards = options.map(([each, content]) => {
    const radio = { type: "radio", name: id, checked: each === value, onchange: () => set(each) };
    const input = h("input", { ...radio, ...describedBy(id, error, hint) });
    return h("label.choice", { key: each }, input, content);
  });
  return fieldset(
    label,
    h("div.choices", {}, cards),
    errorText(error, `${id}-error`),
    hint && h("p.hint", { id: `${id}-hint` }, hint),
  );
}

/** The second click of a double one would hit the row that has moved up. @param {() => unknown} act
 * @returns {(event?: MouseEvent) => unknown} */
export const singly = (act) => (event) => (event?.detail ?? 0) > 1 || act();

/** @param {Child} content @param {() => unknown} onclick @param {View["props"]} [props] */
export const button = (content, onclick, props = {}) =>
  h("button.button", { type: "button", onclick, ...props }, content);

/** @param {import("./icons.js").IconName} name @param {string} label @param {() => unknown} onclick @param {View["props"]} [props] */
export const iconButton = (name, label, onclick, props = {}) =>
  h(
    "button.tool",
    { type: "button", "aria-label": label, title: label, onclick, ...props },
    icon(name),
  );

/** @param {string} text @param {boolean} isOn @param {() => unknown} onclick */
export const chip = (text, isOn, onclick) =>
  h("button.chip", { key: text, type: "button", "aria-pressed": isOn, onclick }, text);

/** A section that opens itself when one of its fields has a fault. @param {string} title @param {() => Child} content */
export function folded(title, content) {
  const before = placedFaults.size;
  const body = content();
  /** @param {HTMLDetailsElement} details */
  const open = (details) => details.parentElement?.setAttribute("open", "");
  const opener = placedFaults.size > before && h("span", { hidden: true, mounted: open });
  return h("details.folded", {}, h("summary", {}, title), h("div.stack", {}, body), opener);
}

/** @param {Child} content @param {string} href @param {View["props"]} [props] */
export const outsideLink = (content, href, props = {}) =>
  /^https?:\/\//i.test(href) &&
  h("a", { href, target: "_blank", rel: "noreferrer", ...props }, content);
