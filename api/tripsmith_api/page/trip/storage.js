// What the browser keeps, for each client apart. Where its storage is full or off, this tab does.

import { state } from "./state.js";

/** @type {Map<string, unknown>} */
const unstored = new Map();

export const outlastsTheTab = () => unstored.size === 0;

/** @param {string} name */
const keyOf = (name) => `tripsmith/${state.client.name}/${name}`;

/** @param {string} name @returns {any} */
export function load(name, key = keyOf(name)) {
  try {
    return unstored.has(key) ? unstored.get(key) : JSON.parse(localStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/** @param {string} name @param {unknown} value Null forgets it. */
export function save(name, value, key = keyOf(name)) {
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
    unstored.delete(key);
  } catch {
    unstored.set(key, value);
  }
}
