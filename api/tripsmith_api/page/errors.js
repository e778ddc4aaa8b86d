// Messages beside the fields that they are about.

import { element } from "./elements.js";

let serial = 0;

export function showError(control, message) {
  const note = element("p", { className: "error", id: `error-${++serial}`, role: "alert" }, message);
  control.closest(".field").append(note);
  control.ariaInvalid = "true";
  describe(control, (ids) => [...ids, note.id]);
}

export function clearErrors(area) {
  for (const note of area.querySelectorAll(".error")) note.remove();
  for (const control of area.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    describe(control, (ids) => ids.filter((id) => !id.startsWith("error-")));
  }
}

/** Shows each fault at the control whose `data-pointer` is its JSON Pointer's longest prefix. */
export function showFaults(form, faults) {
  const controls = [...form.querySelectorAll("[data-pointer]")]
    .filter((control) => !control.closest("[hidden]"))
    .sort((a, b) => b.dataset.pointer.length - a.dataset.pointer.length);
  for (const { pointer, detail } of faults) {
    const covers = (control) => `${pointer}/`.startsWith(`${control.dataset.pointer}/`);
    showError(controls.find(covers) ?? controls.at(-1), detail);
  }
  form.querySelector("[aria-invalid]").focus();
}

function describe(control, change) {
  const ids = control.getAttribute("aria-describedby")?.split(" ") ?? [];
  control.setAttribute("aria-describedby", change(ids).join(" "));
}
