// Drags a stop, by mouse or by touch, within its day or onto anything with another `data-day`.

import { element, h } from "./dom.js";

const LEAST_PIXELS = 6;
const EDGE_PIXELS = 70;
const SCROLL_PIXELS = 12;

/** @param {PointerEvent} press @param {string} name @param {number} ownDay
 * @param {(day: number, position?: number) => void} drop */
export function startDrag(press, name, ownDay, drop) {
  // A finger on the name scrolls the page. Only one on the grip drags.
  const isOnGrip = press.target instanceof Element && press.target.closest(".grip");
  if (press.button !== 0 || (press.pointerType !== "mouse" && !isOnGrip)) return;
  const ghost = element(h("div.ghost", {}, name));
  const listeners = new AbortController();
  const { signal } = listeners;
  let { clientX: x, clientY: y } = press;
  /** @type {HTMLElement | null} */
  let target = null;
  /** @type {number | undefined} */
  let position;
  const dragged = /** @type {Element} */ (press.target).closest(".visit");

  function follow() {
    if (signal.aborted) return;
    ghost.style.translate = `${x}px ${y}px`;
    const under = document.elementFromPoint(x, y);
    if (!under?.closest(".day-bar")) scrollNearEdge(y);
    aimAt(under);
    requestAnimationFrame(follow);
  }

  /** @param {Element | null} under */
  function aimAt(under) {
    const day = /** @type {HTMLElement | null} */ (under?.closest("[data-day]"));
    target?.removeAttribute("data-drop");
    [target, position] = [day, undefined];
    if (Number(day?.dataset.day) !== ownDay) return target?.setAttribute("data-drop", "day");
    const visits = [
      .../** @type {NodeListOf<HTMLElement>} */ (day?.querySelectorAll(".visit") ?? []),
    ];
    const others = visits.filter((each) => each !== dragged);
    const above = others.filter((each) => middleOf(each) < y).length;
    const isNewPlace = visits.length > 0 && visits[above] !== dragged;
    [target, position] = [isNewPlace ? (others[above] ?? others[above - 1]) : null, above + 1];
    target?.setAttribute("data-drop", others[above] ? "before" : "after");
  }

  function end() {
    listeners.abort();
    aimAt(null);
    ghost.remove();
    document.body.classList.remove("dragging");
  }

  /** @param {PointerEvent} event */
  function onMove(event) {
    ({ clientX: x, clientY: y } = event);
    if (ghost.isConnected || Math.hypot(x - press.clientX, y - press.clientY) < LEAST_PIXELS)
      return;
    document.body.append(ghost);
    document.body.classList.add("dragging");
    follow();
  }

  function onRelease() {
    if (ghost.isConnected) aimAt(document.elementFromPoint(x, y));
    const [found, at] = [target, position];
    end();
    if (found) drop(Number(found.dataset.day ?? ownDay), at);
  }

  addEventListener("pointermove", onMove, { signal });
  addEventListener("pointerup", onRelease, { signal });
  addEventListener("pointercancel", end, { signal });
  addEventListener("keydown", ({ key }) => key === "Escape" && end(), { signal });
}

/** @param {Element} node */
function middleOf(node) {
  const { top, bottom } = node.getBoundingClientRect();
  return (top + bottom) / 2;
}

/** The view scrolls on a desktop, and the whole page on a phone. @param {number} y */
function scrollNearEdge(y) {
  const top = document.querySelector(".day-bar")?.getBoundingClientRect().bottom ?? 0;
  const direction = Number(y > innerHeight - EDGE_PIXELS) - Number(y < top + EDGE_PIXELS / 2);
  for (const scroller of [document.getElementById("view"), window]) {
    scroller?.scrollBy(0, direction * SCROLL_PIXELS);
  }
}
