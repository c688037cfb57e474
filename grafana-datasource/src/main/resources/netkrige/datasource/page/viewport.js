// Zooms and moves the map, by mouse, finger and keyboard.
import { byId } from './dom.js';

const STEP = 1.6;
const KEY_PIXELS = 80;
const WHOLE = { zoom: 1, x: 0, y: 0 };

export class Viewport {
  /** The offset is that of the map's middle from the element's, in pixels. */
  view = WHOLE;
  #element;
  #onChange;

  /** `onClick` gets the element that was pressed. */
  constructor(element, onChange, onClick) {
    this.#element = element;
    this.#onChange = onChange;
    byId('zoom-in').onclick = () => this.#zoom(STEP);
    byId('zoom-out').onclick = () => this.#zoom(1 / STEP);
    byId('zoom-fit').onclick = () => this.set(WHOLE);
    // A plain wheel scrolls the page. A pinch on a trackpad arrives with the control key.
    element.addEventListener(
      'wheel',
      (event) => {
        if (event.ctrlKey || event.metaKey) {
          event.preventDefault();
          const box = element.getBoundingClientRect();
          this.#zoom(Math.exp(-event.deltaY / 300), event.x - box.x - box.width / 2, event.y - box.y - box.height / 2);
        }
      },
      { passive: false },
    );
    element.onpointerdown = (down) => this.#drag(down, onClick);
    element.onkeydown = (event) => this.#press(event);
  }

  set(view) {
    this.view = view.zoom > 1 ? view : WHOLE;
    this.#element.classList.toggle('zoomed', view.zoom > 1);
    this.#onChange();
  }

  #zoom(factor, x = 0, y = 0) {
    const zoom = Math.min(100, this.view.zoom * factor);
    const ratio = zoom / this.view.zoom;
    this.set({ zoom, x: x + (this.view.x - x) * ratio, y: y + (this.view.y - y) * ratio });
  }

  /** A press that does not move is a click. */
  #drag(down, onClick) {
    const start = this.view;
    let hasMoved = false;
    this.#element.setPointerCapture(down.pointerId);
    this.#element.onpointermove = (move) => {
      hasMoved ||= Math.hypot(move.x - down.x, move.y - down.y) > 5;
      if (hasMoved && start.zoom > 1) {
        this.set({ ...start, x: start.x + move.x - down.x, y: start.y + move.y - down.y });
      }
    };
    this.#element.onlostpointercapture = () => (this.#element.onpointermove = null);
    this.#element.onpointerup = () => hasMoved || onClick(down.target);
  }

  #press(event) {
    const factor = { '+': STEP, '=': STEP, '-': 1 / STEP }[event.key];
    const move = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) {
      return;
    }
    if (factor) {
      this.#zoom(factor);
    } else if (move && this.view.zoom > 1) {
      event.preventDefault();
      this.set({ ...this.view, x: this.view.x + KEY_PIXELS * move[0], y: this.view.y + KEY_PIXELS * move[1] });
    }
  }
}
