// Describes elements as plain values, and changes the document only where it differs.
// A string always becomes a text node, so nobody's text can become markup.

const SVG = "http://www.w3.org/2000/svg";
const drawn = new WeakMap();

class Tag {
  constructor(name, attributes, children) {
    Object.assign(this, { name, attributes, children });
  }
}

const tidy = (children) => [children].flat(Infinity).filter((child) => child || child === 0);

/** h("td.up", { title: "…" }, "text", …). The attributes may be left out. */
export function h(selector, ...rest) {
  const [name, ...classes] = selector.split(".");
  const attributes = rest[0]?.constructor === Object ? { ...rest.shift() } : {};
  attributes.class = [...classes, attributes.class].filter(Boolean).join(" ") || null;
  return new Tag(name, attributes, tidy(rest));
}

export function patch(parent, children) {
  const wanted = tidy(children);
  const nodes = [...parent.childNodes];
  wanted.forEach((child, at) => {
    let node = nodes[at];
    if (!fits(node, child)) {
      const made = make(parent, child);
      node ? node.replaceWith(made) : parent.append(made);
      node = made;
    }
    update(node, child);
  });
  nodes.slice(wanted.length).forEach((node) => node.remove());
}

// An element with another key is made afresh, so that a click begun on one row never ends on another.
function fits(node, child) {
  if (!(child instanceof Tag)) return node?.nodeType === Node.TEXT_NODE;
  return node?.localName === child.name && drawn.get(node)?.key === child.attributes.key;
}

function make(parent, child) {
  if (!(child instanceof Tag)) return document.createTextNode("");
  const isSvg = child.name === "svg" || parent.namespaceURI === SVG;
  return isSvg ? document.createElementNS(SVG, child.name) : document.createElement(child.name);
}

function update(node, child) {
  if (!(child instanceof Tag)) {
    if (node.data !== String(child)) node.data = child;
    return;
  }
  const before = drawn.get(node) ?? {};
  for (const name in { ...before, ...child.attributes }) {
    if (before[name] !== child.attributes[name]) set(node, name, child.attributes[name]);
  }
  drawn.set(node, child.attributes);
  patch(node, child.children);
}

function set(node, name, value) {
  if (name.startsWith("on")) node[name] = value ?? null;
  else if (name === "style") node.style.cssText = value ?? "";
  else if (value === null || value === undefined || value === false) node.removeAttribute(name);
  else if (name !== "key") node.setAttribute(name, value === true ? "" : value);
}
