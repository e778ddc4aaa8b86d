// A place under the pointer in a list stands out on the map.

/** A row that goes from under the pointer is never left, so the next one clears its mark. @param {string} [id] */
function mark(id = "") {
  document.querySelector(".pointed-at")?.classList.remove("pointed-at");
  document.querySelector(`.pin[data-place="${CSS.escape(id)}"]`)?.classList.add("pointed-at");
}

/** The handlers for a place's row. @param {string} id */
export const pointsAt = (id) => ({ onpointerenter: () => mark(id), onpointerleave: () => mark() });
