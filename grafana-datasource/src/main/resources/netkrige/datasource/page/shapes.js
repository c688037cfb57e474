// How the weathermap tells LANs, providers and areas apart.
import { byId, html, svg } from './dom.js';
import { lacksMembers } from './format.js';

const BACKBONES = ['area 0', 'level 2'];
const AREA_COLOURS = 6;

/** A bar for a LAN, a diamond for a provider, and else a dot. */
export function symbol(role, { x, y }, r) {
  if (role === 'segment') {
    return svg('rect', { class: 'node', x: x - 1.7 * r, y: y - r / 2, width: 3.4 * r, height: r, rx: r / 4 });
  }
  const reach = 1.4 * r;
  return role === 'upstream'
    ? svg('path', { class: 'node', d: `M${x - reach},${y}L${x},${y - reach}L${x + reach},${y}L${x},${y + reach}z` })
    : svg('circle', { class: 'node', cx: x, cy: y, r });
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
      has(({ role }) => role === 'segment') && entry('segment', 'LAN'),
      has(({ role }) => role === 'upstream') && entry('upstream', 'provider'),
      has(({ overload }) => overload) && entry('overload', 'overload bit'),
      links.some(lacksMembers) && html('span', {}, '⚠ bundle lacks members'),
      ...areas.slice(0, AREA_COLOURS).map((area, i) => entry(`area ${areaClass(i)}`, area)),
      areas.length > AREA_COLOURS && html('span', {}, `and ${areas.length - AREA_COLOURS} more areas`),
    ].filter(Boolean),
  );
}
