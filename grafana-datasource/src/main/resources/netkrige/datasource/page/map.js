// The weathermap: what is in view, and which names and labels get the room.
import { drawLink, isTroubled, lanes, tooltip } from './arrows.js';
import { byId } from './dom.js';
import { redraw, svg } from './drawing.js';
import { layOut } from './layout.js';
import { drawArea, drawName, drawRouter, outerAreas, showLegend } from './shapes.js';
import { Viewport } from './viewport.js';

const MARGIN = { x: 52, y: 34 };
const CHAR_PIXELS = 7;

/** The room that each router has, as the side of a square, at which all is drawn at full size. */
const AMPLE_PIXELS = 130;
const LEAST_PIXELS_FOR_LOADS = 105;

/** More names than one to this area would hide the map. */
const SQUARE_PIXELS_PER_NAME = 7500;

/** Lets a label in only where no earlier one is. */
function labelSpace(width, height) {
  const taken = [];
  return (x, y, text) => {
    const half = (text.length * CHAR_PIXELS) / 2 + 2;
    const isFree =
      x > half &&
      x < width - half &&
      y > 7 &&
      y < height - 7 &&
      !taken.some((other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 14);
    return isFree && taken.push({ x, y, half });
  };
}

/** Silent routers, the ends of links in trouble, providers, and then by capacity, which does not flicker as traffic does. */
function namingOrder(network, found) {
  const claims = new Map(
    network.linkedRouters.map((router) => {
      const links = network.linksFrom(router.router);
      const urgency = [
        router.role === 'upstream',
        links.some((link) => isTroubled(link) || isTroubled(link.reverse)),
        router.state === 'down',
        router.router === found,
      ].lastIndexOf(true);
      return [router, { urgency, bps: links.reduce((sum, link) => sum + link.full_capacity_bps, 0) }];
    }),
  );
  return [...claims].sort(([, a], [, b]) => b.urgency - a.urgency || b.bps - a.bps).map(([router]) => router);
}

export class Weathermap {
  #element = byId('map');
  #viewport;
  #network;
  #shape = '';
  #places = new Map();
  #selected;
  #found;
  #frame = 0;
  #layers = [];
  #drawnSize = '';

  /** `onChoice` gets the `link` or `router` that was clicked. */
  constructor(onChoice) {
    const click = (target) => {
      const choice = target.closest('[data-link], [data-router]')?.dataset;
      return choice && onChoice({ ...choice });
    };
    this.#viewport = new Viewport(this.#element, () => this.#drawSoon(), click);
    // One title for all links, since thousands of their own would be most of a redraw.
    this.#element.addEventListener('pointermove', ({ target }) => {
      const link = this.#network?.link(target.closest('[data-link]')?.dataset.link);
      this.#element.parentElement.title = link ? tooltip(link) : '';
    });
    this.#element.onpointerleave = () => (this.#element.parentElement.title = '');
    new ResizeObserver(() => this.#size() !== this.#drawnSize && this.#drawSoon()).observe(this.#element);
  }

  show(network) {
    const { linkedRouters, links } = network;
    this.#network = network;
    showLegend(linkedRouters, links);
    const shape = JSON.stringify([
      linkedRouters.map((r) => [r.router, r.latitude, r.longitude]),
      links.map((l) => l.link),
    ]);
    if (shape !== this.#shape) {
      this.#shape = shape;
      this.#places = layOut(linkedRouters, links);
    }
    this.#drawSoon();
  }

  select(link) {
    this.#selected = link;
    this.#drawSoon();
  }

  /** Marks a router, and on a large network zooms in on it. */
  find(router) {
    const { width, height } = this.#element.getBoundingClientRect();
    const zoom = Math.max(this.#viewport.view.zoom, AMPLE_PIXELS / this.#roomPixels(width, height, 1));
    const point = this.#onScreen(width, height, { zoom, x: 0, y: 0 }).get(router);
    this.#found = router;
    this.#viewport.set(point ? { zoom, x: width / 2 - point.x, y: height / 2 - point.y } : this.#viewport.view);
  }

  #roomPixels(width, height, zoom) {
    return zoom * Math.sqrt((width * height) / this.#places.size);
  }

  #size() {
    return `${this.#element.clientWidth} ${this.#element.clientHeight}`;
  }

  #drawSoon() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#network && this.#draw());
  }

  /** Fits the layout to the screen. One axis may be stretched a little to use the room. */
  #onScreen(width, height, view) {
    const [x, y] = ['x', 'y'].map((axis) => {
      const values = [...this.#places.values()].map((point) => point[axis]);
      const [least, most] = [Math.min(...values), Math.max(...values)];
      const room = (axis === 'x' ? width : height) - 2 * MARGIN[axis];
      return { middle: (least + most) / 2, scale: room / Math.max(most - least, 1e-9) };
    });
    const scale = (own) => view.zoom * Math.min(own.scale, 2.2 * Math.min(x.scale, y.scale));
    return new Map(
      [...this.#places].map(([name, point]) => [
        name,
        {
          x: width / 2 + view.x + (point.x - x.middle) * scale(x),
          y: height / 2 + view.y + (point.y - y.middle) * scale(y),
        },
      ]),
    );
  }

  #draw() {
    const network = this.#network;
    const { width, height } = this.#element.getBoundingClientRect();
    this.#drawnSize = this.#size();
    const points = this.#onScreen(width, height, this.#viewport.view);
    const roomPixels = this.#roomPixels(width, height, this.#viewport.view.zoom);
    const weight = Math.max(0.3, Math.min(1, roomPixels / AMPLE_PIXELS));
    const claim = labelSpace(width, height);
    const isInView = (a, b = a) =>
      Math.max(a.x, b.x) > 0 && Math.min(a.x, b.x) < width && Math.max(a.y, b.y) > 0 && Math.min(a.y, b.y) < height;
    const links = [...lanes(network.links)].filter(([{ src, dst }]) => isInView(points.get(src), points.get(dst)));
    const arrows = (isChosen, claimOf) =>
      links
        .filter(([link]) => isChosen(link))
        .map(([link, lane]) =>
          drawLink(
            link,
            points.get(link.src),
            points.get(link.dst),
            { lane, isSelected: link.link === this.#selected },
            weight,
            claimOf,
          ),
        );

    // Room goes to trouble first, then to names, and last to the loads of the other links.
    const troubled = arrows(isTroubled, claim);
    let namesLeft = Math.max(12, (width * height) / SQUARE_PIXELS_PER_NAME / (roomPixels > 60 ? 1 : 2));
    const routers = namingOrder(network, this.#found)
      .filter(({ router }) => isInView(points.get(router)))
      .map((router) => {
        const point = points.get(router.router);
        const neighbours = network.linksFrom(router.router).map(({ dst }) => points.get(dst));
        const name = namesLeft > 0 && drawName(router, point, neighbours, weight, claim);
        namesLeft -= name ? 1 : 0;
        return drawRouter(router, point, weight, name, router.router === this.#found);
      });
    const calm = arrows((link) => !isTroubled(link), roomPixels > LEAST_PIXELS_FOR_LOADS ? claim : () => false);
    const areas = outerAreas(network.links).map((area, i) => drawArea(area, i, network.links, points, weight));
    const drawn = [...calm, ...troubled];
    const pills = drawn.map(({ pill }) => pill).filter(Boolean);
    const layers = [areas, drawn.map(({ arrow }) => arrow), routers.reverse(), pills].map((all) =>
      svg('g', {}, ...all),
    );
    redraw(this.#element, layers, this.#layers);
    this.#layers = layers;
  }
}
