// The browser's local storage, which may be full or turned off. The page then only forgets more.

/** @param {string} name */
export function load(name) {
  try {
    return JSON.parse(localStorage.getItem(`tripsmith-${name}`) ?? "null");
  } catch {
    return null;
  }
}

/** @param {string} name @param {unknown} value */
export function save(name, value) {
  try {
    localStorage.setItem(`tripsmith-${name}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
