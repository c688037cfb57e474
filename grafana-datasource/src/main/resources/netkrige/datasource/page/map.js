// The weathermap. Each direction of a cable is an arrow from its source to the cable's middle.
import { byId, svg } from './dom.js';
import { band, capacity, lacksMembers, linkName, loadClass, marked, percent, rate } from './format.js';
import { layOut } from './layout.js';
import { drawArea, outerAreas, showLegend, symbol } from './shapes.js';

const MARGIN = { x: 52, y: 34 };
const PARALLEL_GAP = 15;

/** Lets a label in only where no earlier one is. */
function labelSpace(width, height) {
  const taken = [];
  return (x, y, text, charWidth) => {
    const half = (text.length * charWidth) / 2 + 2;
    const isFree =
      x > half &&
      x < width - half &&
      y > 7 &&
      y < height - 7 &&
      !taken.some((other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 14);
    return isFree && taken.push({ x, y, half });
  };
}

/** For each link, how many gaps it lies to the side of the line between its routers. */
function lanes(links) {
  const groups = new Map();
  for (const link of links) {
    const key = JSON.stringify([link.src, link.dst]);
    groups.set(key, [...(groups.get(key) ?? []), link]);
  }
  const lane = new Map();
  for (const group of groups.values()) {
    group.forEach((link, i) => lane.set(link, (i - (group.length - 1) / 2) * (link.src < link.dst ? 1 : -1)));
  }
  return lane;
}

/** A label on the arrow itself, so that it cannot be taken for a neighbour's. */
function pill(x, y, text) {
  const width = 7 + 7 * text.length;
  return [svg('rect', { x: x - width / 2, y: y - 8, width, height: 16, rx: 8 }), svg('text', { x, y }, text)];
}

function drawLink(link, from, to, lane, weight, claim) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const [ux, uy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const at = (along, aside = 0) => [
    from.x + ux * along - uy * (aside + lane * PARALLEL_GAP * weight),
    from.y + uy * along + ux * (aside + lane * PARALLEL_GAP * weight),
  ];
  const width = weight * (link.down ? 1.5 : 2.5 + 6 * Math.min(1, link.utilization ?? 0));
  const end = length / 2 - weight;
  const neck = Math.max(0, end - width - 5 * weight);
  const wing = width / 2 + 3 * weight;
  const text = link.down ? '✕ down' : (lacksMembers(link) ? '⚠ ' : '') + marked(link, percent(link.utilization));
  const [x, y] = at(Math.max(neck * 0.58, neck - 40));
  const hasRoom = neck > 28 + 12 * Math.abs(ux) && claim(x, y, text, 7);
  return svg(
    'g',
    { class: `link ${link.kind} ${loadClass(link)} ${link.down ? 'down' : ''}`, 'data-link': link.link },
    svg(
      'title',
      {},
      `${linkName(link.link)} (${link.kind})\n${marked(link, rate(link.bps))}`,
      link.kind === 'measured' ? '' : `, 95% band ${band(link.lower, link.upper)}`,
      `\nCapacity ${capacity(link)}${link.area ? `, ${link.area}` : ''}`,
    ),
    svg('path', { class: 'reach', d: `M${at(0)}L${at(neck)}`, 'stroke-width': width + 13 * weight }),
    svg('path', { class: 'shaft', d: `M${at(neck)}L${at(0)}`, 'stroke-width': width }),
    svg('path', { class: 'tip', d: `M${at(end)}L${at(neck, wing)}L${at(neck, -wing)}z` }),
    ...(hasRoom ? pill(x, y, text) : []),
  );
}

/** Places for a router's name, beginning with those that the fewest of its cables cross. */
function namePlaces(point, neighbours, halfWidth, rise) {
  const angles = neighbours.map((other) => Math.atan2(other.y - point.y, other.x - point.x));
  const along = angles.flatMap((angle) =>
    [14, 24, 34, 46, 60].map((far) => [far * Math.cos(angle), far * Math.sin(angle)]),
  );
  return [0, 8 - halfWidth, halfWidth - 8]
    .flatMap((dx) => [rise, -rise].map((dy) => ({ dx, dy })))
    .map(({ dx, dy }) => ({
      x: point.x + dx,
      y: point.y + dy,
      crossings: along.filter(([x, y]) => Math.abs(x - dx) < halfWidth + 3 && Math.abs(y - dy) < 11).length,
    }))
    .sort((a, b) => a.crossings - b.crossings);
}

function drawRouter(router, point, neighbours, weight, claim) {
  const what =
    ['segment', 'upstream'].includes(router.role) && router.state === 'unpolled' ? router.role : router.state;
  const text = (router.state === 'down' ? '✕ ' : '') + router.router;
  const place = namePlaces(point, neighbours, 3.5 * text.length, 10 + 8 * weight).find(({ x, y }) =>
    claim(x, y, text, 7),
  );
  return svg(
    'g',
    { class: `router ${router.state} ${router.role}` },
    svg('title', {}, `${router.router}: ${router.problem ?? what}${router.overload ? '; overload bit' : ''}`),
    router.overload && svg('circle', { class: 'overload', cx: point.x, cy: point.y, r: 4 + 8 * weight }),
    symbol(router.role, point, 2 + 5.5 * weight),
    place && svg('text', { x: place.x, y: place.y }, text),
  );
}

export class Weathermap {
  #element = byId('map');
  #view = { zoom: 1, x: 0, y: 0 };
  #shape = '';
  #places = new Map();
  #routers = [];
  #links = [];
  #selected;
  #frame = 0;

  constructor(onSelect) {
    byId('zoom-in').onclick = () => this.#zoom(1.6);
    byId('zoom-out').onclick = () => this.#zoom(1 / 1.6);
    byId('zoom-fit').onclick = () => this.#zoom(0);
    new ResizeObserver(() => this.#drawSoon()).observe(this.#element);
    // A plain wheel scrolls the page. A pinch on a trackpad arrives with the control key.
    this.#element.addEventListener(
      'wheel',
      (event) => {
        if (event.ctrlKey || event.metaKey) {
          event.preventDefault();
          const box = this.#element.getBoundingClientRect();
          this.#zoom(Math.exp(-event.deltaY / 300), event.x - box.x - box.width / 2, event.y - box.y - box.height / 2);
        }
      },
      { passive: false },
    );
    this.#element.onpointerdown = (down) => this.#drag(down, onSelect);
  }

  /** A press that does not move is a click. */
  #drag(down, onSelect) {
    const pressed = down.target.closest('.link')?.dataset.link;
    const start = { ...this.#view };
    let hasMoved = false;
    this.#element.setPointerCapture(down.pointerId);
    this.#element.onpointermove = (move) => {
      hasMoved ||= Math.hypot(move.x - down.x, move.y - down.y) > 5;
      if (hasMoved && start.zoom > 1) {
        this.#view = { ...start, x: start.x + move.x - down.x, y: start.y + move.y - down.y };
        this.#drawSoon();
      }
    };
    this.#element.onlostpointercapture = () => (this.#element.onpointermove = null);
    this.#element.onpointerup = () => pressed && !hasMoved && onSelect(pressed);
  }

  #zoom(factor, x = 0, y = 0) {
    const zoom = Math.max(1, Math.min(100, this.#view.zoom * factor));
    const ratio = zoom / this.#view.zoom;
    this.#view =
      zoom === 1
        ? { zoom, x: 0, y: 0 }
        : { zoom, x: x + (this.#view.x - x) * ratio, y: y + (this.#view.y - y) * ratio };
    this.#element.classList.toggle('zoomed', zoom > 1);
    this.#drawSoon();
  }

  show(routers, links) {
    const linked = new Set(links.map((link) => link.src));
    this.#routers = routers.filter((router) => linked.has(router.router));
    // The two lists come from two requests, and a reload may fall between them.
    const known = new Set(routers.map((router) => router.router));
    this.#links = links.filter((link) => known.has(link.src) && known.has(link.dst));
    showLegend(this.#routers, this.#links);
    const shape = JSON.stringify([
      this.#routers.map((r) => [r.router, r.latitude, r.longitude]),
      links.map((l) => l.link),
    ]);
    if (shape !== this.#shape) {
      this.#shape = shape;
      this.#places = layOut(this.#routers, this.#links);
    }
    this.#drawSoon();
  }

  select(name) {
    this.#selected = name;
    for (const link of this.#element.querySelectorAll('.link')) {
      link.classList.toggle('selected', link.dataset.link === name);
    }
  }

  #drawSoon() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#draw());
  }

  /** Fits the layout to the screen. One axis may be stretched a little to use the room. */
  #onScreen(width, height) {
    const [x, y] = ['x', 'y'].map((axis) => {
      const values = [...this.#places.values()].map((point) => point[axis]);
      const [least, most] = [Math.min(...values), Math.max(...values)];
      const room = (axis === 'x' ? width : height) - 2 * MARGIN[axis];
      return { middle: (least + most) / 2, scale: room / Math.max(most - least, 1e-9) };
    });
    const scale = (own) => this.#view.zoom * Math.min(own.scale, 1.7 * Math.min(x.scale, y.scale));
    return new Map(
      [...this.#places].map(([name, point]) => [
        name,
        {
          x: width / 2 + this.#view.x + (point.x - x.middle) * scale(x),
          y: height / 2 + this.#view.y + (point.y - y.middle) * scale(y),
        },
      ]),
    );
  }

  #draw() {
    const { width, height } = this.#element.getBoundingClientRect();
    const points = this.#onScreen(width, height);
    const roomPerRouter = this.#view.zoom * Math.sqrt((width * height) / this.#routers.length);
    const weight = Math.max(0.25, Math.min(1, roomPerRouter / 130));
    const claim = labelSpace(width, height);
    const neighbours = new Map(this.#routers.map(({ router }) => [router, []]));
    this.#links.forEach(({ src, dst }) => neighbours.get(src).push(points.get(dst)));
    // Where names would hide the map, only silent routers get one until the reader zooms in.
    const routers = [...this.#routers]
      .sort((a, b) => (b.state === 'down') - (a.state === 'down'))
      .map((router) =>
        drawRouter(
          router,
          points.get(router.router),
          neighbours.get(router.router),
          weight,
          roomPerRouter > 60 || router.state === 'down' ? claim : () => false,
        ),
      );
    const links = [...lanes(this.#links)].map(([link, lane]) =>
      drawLink(
        link,
        points.get(link.src),
        points.get(link.dst),
        lane,
        weight,
        roomPerRouter > 80 ? claim : () => false,
      ),
    );
    const areas = outerAreas(this.#links).map((area, i) => drawArea(area, i, this.#links, points, weight));
    this.#element.replaceChildren(...areas, ...links, ...routers);
    this.select(this.#selected);
  }
}
