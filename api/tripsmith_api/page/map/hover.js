// A place under the pointer in a list stands out on the map.

/** @param {string} id @param {boolean} isPointedAt */
function mark(id, isPointedAt) {
  const pin = document.querySelector(`.pin[data-place="${CSS.escape(id)}"]`);
  pin?.classList.toggle("pointed-at", isPointedAt);
}

/** The handlers for a place's row. @param {string} id */
export const pointsAt = (id) => ({
  onpointerenter: () => mark(id, true),
  onpointerleave: () => mark(id, false),
});
