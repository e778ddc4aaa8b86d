// Builds the page from nodes, never from markup, so users' text stays text.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// The colours of the exports (tripsmith/exports/colours.py).
const FIRST_WEEK = ["#0b63c5", "#c8401a", "#12794f", "#8a3ab9", "#b0246c", "#8a6500", "#0a7385"];

export function inDayColour(number, node) {
  const colour = FIRST_WEEK[number - 1] ?? `hsl(${(number * 0.381966) % 1}turn 70% 27%)`;
  node.style.setProperty("--day", colour);
  return node;
}
