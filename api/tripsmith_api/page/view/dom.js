// Describes elements, and brings the document in line with a description.
//
// Text only ever becomes a text node or an attribute's value, so no name can become markup.

const SVG = "http://www.w3.org/2000/svg";

/** @type {WeakMap<Node, {key: string, props: View["props"]}>} */
const drawn = new WeakMap();

/**
 * `tag` may carry classes, as in "li.stop". Besides attributes and `on…` handlers, `props` takes:
 * `key`, which keeps an element when its list changes; `style`, an object; `mounted`, called with a
 * new element; and `opaque`, which leaves the children to someone else.
 * @param {string} tag @param {View["props"]} [props] @param {Child[]} children @returns {View}
 */
export const h = (tag, props = {}, ...children) => ({ tag, props, children });

/** @param {Element} parent @param {Child} content */
export function render(parent, content) {
  const wanted = flattened(content, "", []);
  const keys = new Set(wanted.map(([key]) => key));
  const nodes = new Map();
  for (const node of [...parent.childNodes]) {
    const key = drawn.get(node)?.key ?? "";
    if (keys.has(key) && !nodes.has(key)) nodes.set(key, node);
    else node.remove();
  }
  let next = parent.firstChild;
  for (const [key, view] of wanted) {
    const node = patched(nodes.get(key), key, view, parent);
    nodes.delete(key);
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

/** An element of its own, for a library that wants one. @param {View} view */
export function element(view) {
  const holder = document.createElement("div");
  render(holder, view);
  return /** @type {HTMLElement} */ (holder.firstElementChild);
}

/** Without a key, a child is known by its position, absent siblings included.
 * @param {Child} child @param {string} position @param {[string, View | string][]} found */
function flattened(child, position, found) {
  if (Array.isArray(child)) {
    for (const [index, each] of child.entries()) flattened(each, `${position}.${index}`, found);
  } else if (typeof child === "object" && child) {
    found.push([`${child.tag} ${child.props.key ?? position}`, child]);
  } else if (child !== "" && (typeof child === "string" || typeof child === "number")) {
    found.push([position || ".", String(child)]);
  }
  return found;
}

/** @param {any} old @param {string} key @param {View | string} view @param {Element} parent */
function patched(old, key, view, parent) {
  if (typeof view === "string") {
    const text = old ?? document.createTextNode(view);
    if (text.data !== view) text.data = view;
    drawn.set(text, { key, props: {} });
    return text;
  }
  const [name, ...classes] = view.tag.split(".");
  const isSvg = name === "svg" || parent.namespaceURI === SVG;
  const node = old ?? (isSvg ? document.createElementNS(SVG, name) : document.createElement(name));
  const className = [...classes, view.props.class].filter(Boolean).join(" ");
  /** @type {View["props"]} */
  const props = { ...view.props, class: className || undefined };
  const before = drawn.get(node)?.props ?? {};
  if (!props.opaque) render(node, view.children);
  for (const prop of Object.keys({ ...before, ...props })) {
    setProp(node, prop, props[prop], before[prop]);
  }
  drawn.set(node, { key, props });
  if (!old && props.mounted) queueMicrotask(() => props.mounted(node));
  return node;
}

/** @param {any} node @param {string} name @param {any} value @param {any} before */
function setProp(node, name, value, before) {
  if (["key", "mounted", "opaque"].includes(name)) return;
  if (name.startsWith("on")) {
    node[name] = value ?? null;
  } else if (name === "checked") {
    node.checked = Boolean(value);
  } else if (name === "value" && node.matches("input, select, textarea")) {
    // What is being typed is not overwritten, unless the value was changed from outside.
    const text = String(value ?? "");
    const isTyping = node === document.activeElement && !node.matches("select");
    if (node.value !== text && (value !== before || !isTyping)) node.value = text;
  } else if (name === "style") {
    // The content policy forbids a style attribute, but not its properties.
    for (const property of Object.keys({ ...before, ...value })) {
      node.style.setProperty(property, value?.[property] ?? "");
    }
  } else if (value !== before) {
    const isFlag = typeof value === "boolean" && !name.startsWith("aria-");
    if (value === undefined || value === null || (isFlag && !value)) node.removeAttribute(name);
    else node.setAttribute(name, isFlag ? "" : value);
  }
}

/** @param {string} selector @param {FocusOptions} [options] */
export function focusOn(selector, options) {
  const found = /** @type {HTMLElement | null} */ (document.querySelector(selector));
  found?.focus(options);
  return found;
}
