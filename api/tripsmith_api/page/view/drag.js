// Drags a stop onto another day, by mouse or by touch. Any element with `data-day` takes it.

import { element, h } from "./dom.js";

const LEAST_PIXELS = 6;
const EDGE_PIXELS = 70;
const SCROLL_PIXELS = 12;

/** @param {PointerEvent} press @param {string} name @param {number} ownDay @param {(day: number) => void} drop */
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
    target = day && Number(day.dataset.day) !== ownDay ? day : null;
    target?.setAttribute("data-drop", "");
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
    const day = target?.dataset.day;
    end();
    if (day) drop(Number(day));
  }

  addEventListener("pointermove", onMove, { signal });
  addEventListener("pointerup", onRelease, { signal });
  addEventListener("pointercancel", end, { signal });
  addEventListener("keydown", ({ key }) => key === "Escape" && end(), { signal });
}

/** The view scrolls on a desktop, and the whole page on a phone. @param {number} y */
function scrollNearEdge(y) {
  const top = document.querySelector(".day-bar")?.getBoundingClientRect().bottom ?? 0;
  const direction = Number(y > innerHeight - EDGE_PIXELS) - Number(y < top + EDGE_PIXELS / 2);
  for (const scroller of [document.getElementById("view"), window]) {
    scroller?.scrollBy(0, direction * SCROLL_PIXELS);
  }
}
