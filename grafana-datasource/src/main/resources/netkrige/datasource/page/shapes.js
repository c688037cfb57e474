// The map's routers, and how it tells LANs, providers and areas apart.
import { byId, html } from './dom.js';
import { svg } from './drawing.js';
import { lacksMembers } from './format.js';

const BACKBONES = ['area 0', 'level 2'];
const AREA_COLOURS = 6;

/** A bar for a LAN, a diamond for a provider, and else a dot. */
function symbol(role, { x, y }, r) {
  if (role === 'segment') {
    return svg('rect', { class: 'node', x: x - 1.7 * r, y: y - r / 2, width: 3.4 * r, height: r, rx: r / 4 });
  }
  const reach = 1.4 * r;
  return role === 'upstream'
    ? svg('path', { class: 'node', d: `M${x - reach},${y}L${x},${y - reach}L${x + reach},${y}L${x},${y + reach}z` })
    : svg('circle', { class: 'node', cx: x, cy: y, r });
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

/** A router's name at the best place that `claim` gives, or nothing. */
export function drawName(router, point, neighbours, weight, claim) {
  const text = (router.state === 'down' ? '✕ ' : '') + router.router;
  const place = namePlaces(point, neighbours, 3.5 * text.length, 10 + 8 * weight).find(({ x, y }) => claim(x, y, text));
  return place && svg('text', { x: place.x, y: place.y }, text);
}

/** Any but a plain router stays large enough for its shape to be seen. */
export function drawRouter(router, point, weight, name, isFound) {
  const isOutside = ['segment', 'upstream'].includes(router.role);
  const isSilent = router.state === 'down';
  const what = isOutside && router.state === 'unpolled' ? router.role : router.state;
  const radius = 2 + 5.5 * (isOutside || isSilent ? Math.max(0.8, weight) : name ? Math.max(0.6, weight) : weight);
  const ring = (style, gap) => svg('circle', { class: style, cx: point.x, cy: point.y, r: radius + gap });
  return svg(
    'g',
    { class: `router ${router.state} ${router.role}`, 'data-router': router.router },
    svg('title', {}, `${router.router}: ${router.problem ?? what}${router.overload ? '; overload bit' : ''}`),
    isFound && ring('found', 9),
    router.overload && ring('overload', 4),
    symbol(router.role, point, radius),
    isSilent && svg('path', { class: 'cross', d: `M${point.x - 3},${point.y - 3}l6,6m0,-6l-6,6` }),
    name,
  );
}

/** The areas and levels other than the backbone, in the order of their colours. */
export function outerAreas(links) {
  const names = new Set(links.map((link) => link.area).filter((area) => area && !BACKBONES.includes(area)));
  return [...names].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
}

/** One path, so that an area has one tint where its cables meet. */
export function drawArea(area, position, links, points, weight) {
  const cables = links
    .filter((link) => link.area === area)
    .map(({ src, dst }) => [points.get(src), points.get(dst)])
    .map(([from, to]) => `M${from.x},${from.y}L${to.x},${to.y}`);
  return svg(
    'path',
    { class: `area ${areaClass(position)}`, d: cables.join(''), 'stroke-width': 44 * weight },
    svg('title', {}, area),
  );
}

const areaClass = (position) => `area${position % AREA_COLOURS}`;

/** Explains only the shapes that this network has. */
export function showLegend(routers, links) {
  const entry = (style, text) => html('span', {}, html('i', { class: `symbol ${style}` }), text);
  const has = (test) => routers.some(test);
  const areas = outerAreas(links);
  byId('shapes').replaceChildren(
    ...[
      has(({ role, state }) => state === 'unpolled' && !['segment', 'upstream'].includes(role)) &&
        entry('unpolled', 'router that is not polled'),
      has(({ state }) => state === 'down') && html('span', {}, '✕ silent router'),
      links.some(({ state }) => state === 'overloaded') && html('span', {}, '▲ overloaded'),
      has(({ role }) => role === 'segment') && entry('segment', 'LAN'),
      has(({ role }) => role === 'upstream') && entry('upstream', 'provider'),
      has(({ overload }) => overload) && entry('overload', 'overload bit'),
      links.some(lacksMembers) && html('span', {}, '⚠ bundle lacks members'),
      ...areas.slice(0, AREA_COLOURS).map((area, i) => entry(`area ${areaClass(i)}`, area)),
      areas.length > AREA_COLOURS && html('span', {}, `and ${areas.length - AREA_COLOURS} more areas`),
    ].filter(Boolean),
  );
}
