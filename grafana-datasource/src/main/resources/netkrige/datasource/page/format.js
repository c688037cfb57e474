const NONE = '–';
const PREFIXES = ['', 'k', 'M', 'G', 'T'];
const LOAD_BOUNDS = [0.1, 0.25, 0.5, 0.8];

const powerOf = (bps) => Math.min(PREFIXES.length - 1, Math.floor(Math.log10(Math.max(1, bps * 1.0005)) / 3));

function scaled(bps, power) {
  const value = bps / 1000 ** power;
  return value.toFixed(value >= 99.95 || power === 0 ? 0 : value >= 9.995 ? 1 : 2);
}

export const rate = (bps) => (bps == null ? NONE : `${scaled(bps, powerOf(bps))} ${PREFIXES[powerOf(bps)]}b/s`);

/** With no needless zeros, for axes and capacities. */
export const roundRate = (bps) =>
  rate(bps)
    .replace(/\.0+ /, ' ')
    .replace(/(\.\d)0 /, '$1 ');

export const band = ({ lower, upper }) =>
  lower == null || upper == null ? NONE : `${scaled(lower, powerOf(upper))} – ${rate(upper)}`;

export const percent = (share) => (share == null ? NONE : `${Math.round(100 * share)}%`);

/** An estimate is always marked as one. */
export const marked = (link, text) => (link.kind === 'measured' || text === NONE ? text : `≈${text}`);

export const linkName = (name) => name.replace('->', ' → ');

export const cableName = (link) => linkName(link.link).replace(' → ', ' ↔ ');

export const isUnknown = (link) => link.state === 'unknown';

/** A figure of a link, unless there is none to trust. */
export const figure = (link, text) => (link.down ? 'down' : isUnknown(link) ? 'unknown' : marked(link, text));

/** A slow link is virtual, but rests on readings of its own. */
export const kindOf = (link) => (link.kind === 'virtual' && link.evidence === 'slow' ? 'slow' : link.kind);

/** Of a link or a port. */
export const loadClass = ({ state, utilization }) =>
  utilization == null || ['unknown', 'down'].includes(state)
    ? 'unknown'
    : `load${LOAD_BOUNDS.filter((bound) => utilization >= bound).length}`;

export const count = (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;

export const perSecond = (value) => (value == null ? NONE : `${Number(value.toPrecision(3))}/s`);

export const words = (label) => label.replaceAll('_', ' ');

export const sentence = (text) => text.replace(/\.?$/, '.');

/** In the reader's time zone, with the date only if it is not today. */
export function time(value) {
  if (value == null) {
    return NONE;
  }
  const date = new Date(value);
  const day = date.toDateString() === new Date().toDateString() ? {} : { month: 'short', day: 'numeric' };
  return date.toLocaleString([], { ...day, hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23' });
}

export const lacksMembers = (link) => link.capacity_bps < link.full_capacity_bps;

/** With the full capacity, if a bundle has lost some. */
export const capacity = (link) =>
  roundRate(link.capacity_bps) + (lacksMembers(link) ? ` left of ${roundRate(link.full_capacity_bps)}` : '');
