// Keeps an SVG element like a description of it. A large map has 10,000 elements, and making them all
// anew for each slot or step of a drag takes half a second.
const NAMESPACE = 'http://www.w3.org/2000/svg';
const NOTHING = { attributes: {}, children: [] };

/** Describes an element. Its children are one string, which stays text, or else descriptions. */
export const svg = (tag, attributes, ...children) => ({
  tag,
  attributes,
  element: null,
  children: children.filter(Boolean),
});

/** Takes over the element of `old`, if that is of the same kind. */
function realise(shape, old) {
  const before = old?.tag === shape.tag ? old : NOTHING;
  const element = (shape.element = before.element ?? document.createElementNS(NAMESPACE, shape.tag));
  for (const name in before.attributes) {
    if (!(name in shape.attributes)) {
      element.removeAttribute(name);
    }
  }
  for (const name in shape.attributes) {
    if (shape.attributes[name] !== before.attributes[name]) {
      element.setAttribute(name, shape.attributes[name]);
    }
  }
  const text = shape.children[0];
  if (typeof text !== 'string') {
    redraw(element, shape.children, before.children);
  } else if (text !== before.children[0]) {
    element.textContent = text;
  }
  return element;
}

/** Changes the children of `parent` from those described by `before` to `shapes`. */
export function redraw(parent, shapes, before) {
  shapes.forEach((shape, i) => {
    const element = realise(shape, before[i]);
    if (!before[i]) {
      parent.append(element);
    } else if (element !== before[i].element) {
      before[i].element.replaceWith(element);
    }
  });
  before.slice(shapes.length).forEach(({ element }) => element.remove());
}
