// Moves pins off each other, and shows each name on whichever side has room for it.

const GAP = 3;
/** A small pin has to clear one of this width. */
const USUAL_PIN = 26;
/** Where a pin may stand, in parts of its size from its place: the nearest first. */
const OFFSETS = [0, 0.45, 0.9].flatMap((reach) =>
  Array.from({ length: reach ? 8 : 1 }, (_, spoke) => {
    const angle = (spoke * Math.PI) / 4;
    return [reach * Math.cos(angle), reach * Math.sin(angle)];
  }),
);

/** @typedef {{x: number, y: number, width: number, height: number}} Box `x` and `y` are its middle. */

/** @param {Box} one @param {Box} other */
const overlap = (one, other) =>
  Math.abs(one.x - other.x) < (one.width + other.width) / 2 &&
  Math.abs(one.y - other.y) < (one.height + other.height) / 2;

/** @param {Box} inner @param {Box} outer */
const isWithin = (inner, outer) =>
  Math.abs(inner.x - outer.x) < (outer.width - inner.width) / 2 &&
  Math.abs(inner.y - outer.y) < (outer.height - inner.height) / 2;

/** @param {Element | null} node @returns {Box} */
function boxOf(node) {
  const { x, y, width, height } = /** @type {Element} */ (node).getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2, width, height };
}

/** @param {HTMLElement} container */
export function placeLabels(container) {
  const frame = boxOf(container);
  // All is measured before anything is changed, so that the page is laid out once.
  const pins = [.../** @type {NodeListOf<HTMLElement>} */ (container.querySelectorAll(".pin"))]
    .sort((one, other) => Number(one.dataset.rank) - Number(other.dataset.rank))
    .map((pin) => {
      const { x, y } = boxOf(pin.parentElement);
      return { pin, head: { ...boxOf(pin), x, y }, label: boxOf(pin.lastElementChild) };
    });
  const controls = [...document.querySelectorAll(".map :is(.leaflet-control, .tool, .credit)")].map(
    boxOf,
  );
  /** @type {Box[]} */
  const taken = [];
  for (const { pin, head } of pins) {
    const [dx, dy] = freeOffset(head, taken);
    pin.style.translate = `${dx}px ${dy}px`;
    taken.push(Object.assign(head, { x: head.x + dx, y: head.y + dy }));
  }
  taken.push(...controls);
  for (const { pin, head, label } of pins) {
    const best = sidesOf(head, label)
      .filter((box) => !taken.some((other) => overlap(box, other)))
      .find((box) => overlap(head, frame) && isWithin(box, frame));
    pin.dataset.side = best?.side ?? "none";
    if (best) taken.push(best);
  }
}

/** @param {Box} head @param {Box[]} others */
function freeOffset({ x, y, width }, others) {
  const offsets = OFFSETS.map((offset) => offset.map((part) => part * Math.max(width, USUAL_PIN)));
  /** @param {number[]} offset */
  const isFree = ([dx, dy]) =>
    others.every(
      (other) => Math.hypot(x + dx - other.x, y + dy - other.y) > (width + other.width) * 0.42,
    );
  return offsets.find(isFree) ?? [0, 0];
}

/** @param {Box} head @param {Box} label */
function sidesOf({ x, y, width, height }, label) {
  const [across, down] = [(width + label.width) / 2 + GAP, (height + label.height) / 2 + 1];
  return [
    { ...label, side: "right", x: x + across, y },
    { ...label, side: "left", x: x - across, y },
    { ...label, side: "above", x, y: y - down },
    { ...label, side: "below", x, y: y + down },
  ];
}
