// Makes elements. Strings become text nodes, so no name is ever read as markup.
export function html(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name, value);
    } else if (value != null) {
      element.setAttribute(name, value);
    }
  }
  element.append(...children.filter((child) => child != null && child !== false));
  return element;
}

export const byId = (id) => document.getElementById(id);

/** The address of the page with a `link`, a `router`, or a router's `interface` chosen. */
export const href = (choice) => `#${new URLSearchParams(choice)}`;

/** Replaces an element's children. A refresh must not take the keyboard's place away. */
export function refill(holder, ...children) {
  const controls = () => [...holder.querySelectorAll('a, button')];
  const key = (control) => control.getAttribute('href') ?? control.dataset.key ?? control.textContent;
  const focused = document.activeElement;
  const position = holder.contains(focused) ? controls().indexOf(focused) : -1;
  holder.replaceChildren(...children.filter(Boolean));
  if (position >= 0) {
    const fresh = controls();
    const same = [fresh[position], ...fresh].find((control) => control && key(control) === key(focused));
    (same ?? fresh[position] ?? fresh.at(-1))?.focus({ preventScroll: true });
  }
}

export const verdict = (isGood, text) =>
  html('span', { class: isGood ? 'good' : 'bad' }, `${isGood ? '✓' : '✕'}${text ? ` ${text}` : ''}`);
