// The map's links. Each direction of a cable is an arrow from its source to the cable's middle.
import { svg } from './drawing.js';
import {
  band,
  capacity,
  figure,
  isUnknown,
  kindOf,
  lacksMembers,
  linkName,
  loadClass,
  marked,
  percent,
  rate,
} from './format.js';

const PARALLEL_GAP = 15;

/** Trouble keeps about its full size on a large network. */
const LEAST_TROUBLE_WEIGHT = 0.7;

/** On a denser map, wider targets for the mouse would only cover each other. */
const LEAST_WEIGHT_FOR_REACH = 0.4;

/** A change too small to see then leaves an arrow as it is. */
const tenths = (pixels) => Math.round(10 * pixels) / 10;

export const isTroubled = (link) => link.down || link.state === 'overloaded';

/** For each link, how many gaps it lies to the side of the line between its routers. */
export function lanes(links) {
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
function drawPill(link, [x, y], text) {
  const width = 7 + 7 * text.length;
  return svg(
    'g',
    { class: `pill ${link.down ? 'down' : loadClass(link)}`, 'data-link': link.link },
    svg('rect', { x: x - width / 2, y: y - 8, width, height: 16, rx: 8 }),
    svg('text', { x, y }, text),
  );
}

function label(link) {
  const load = isUnknown(link) ? '?' : marked(link, percent(link.utilization));
  return (link.state === 'overloaded' ? '▲' : '') + (lacksMembers(link) ? '⚠ ' : '') + load;
}

export const tooltip = (link) =>
  `${linkName(link.link)} (${link.kind})\n${figure(link, rate(link.bps))}` +
  (link.kind === 'measured' || link.down ? '' : `, 95% band ${band(link)}`) +
  `\nCapacity ${capacity(link)}${link.area ? `, ${link.area}` : ''}`;

/** Not a path, whose outline is a style that the browser would have to work out for each arrow. */
const line = (style, [x1, y1], [x2, y2], width) => svg('line', { class: style, x1, y1, x2, y2, 'stroke-width': width });

/** An `arrow`, and a `pill` if `claim` gives it room. The two pills of a down cable lie on each other. */
export function drawLink(link, from, to, { lane, isSelected }, mapWeight, claim) {
  const weight = isTroubled(link) ? Math.max(LEAST_TROUBLE_WEIGHT, mapWeight) : mapWeight;
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const [ux, uy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const at = (along, aside = 0) => [
    tenths(from.x + ux * along - uy * (aside + lane * PARALLEL_GAP * mapWeight)),
    tenths(from.y + uy * along + ux * (aside + lane * PARALLEL_GAP * mapWeight)),
  ];
  const width = tenths(weight * (link.down ? 4 : isUnknown(link) ? 2 : 2.5 + 6 * Math.min(1, link.utilization)));
  const end = length / 2 - weight;
  const neck = link.down ? length / 2 : Math.max(0, end - width - 5 * weight);
  const wing = width / 2 + 3 * weight;
  const place = at(link.down ? neck : Math.max(neck * 0.58, neck - 40));
  const text = link.down ? (length > 70 ? '✕ down' : '✕') : label(link);
  const hasRoom = (isTroubled(link) || neck > 28 + 12 * Math.abs(ux)) && claim(...place, text);
  const style = link.down ? 'down' : `${kindOf(link)} ${loadClass(link)} ${isTroubled(link) ? 'full' : ''}`;
  return {
    arrow: svg(
      'g',
      { class: `link ${style} ${isSelected ? 'selected' : ''}`, 'data-link': link.link },
      (weight >= LEAST_WEIGHT_FOR_REACH || isSelected) && line('reach', at(0), at(neck), width + 13 * weight),
      line('shaft', at(neck), at(0), width),
      !link.down && svg('polygon', { class: 'tip', points: `${at(end)} ${at(neck, wing)} ${at(neck, -wing)}` }),
    ),
    pill: (hasRoom || link.down) && drawPill(link, place, text),
  };
}
