// The table of ports, and the card of the chosen one. The daemon searches and sorts, since there may be 100,000.
import { newestOnly, tryGet } from './api.js';
import { byId, href, html, verdict } from './dom.js';
import { perSecond, percent, rate, roundRate, time, words } from './format.js';
import { History } from './history.js';
import { withBar } from './lists.js';
import { TROUBLED_STATES } from './slot.js';
import { Table } from './table.js';

const TYPING_MILLIS = 150;

const portName = (port) => `${port.router} ${port.interface}`;
const isSame = (a, b) => a.router === b?.router && a.interface === b.interface;

export const portAnchor = (port) =>
  html('a', { href: href({ router: port.router, interface: port.interface }) }, portName(port));

export function describePort(port) {
  const trouble = {
    overloaded: `${percent(port.utilization)} of ${roundRate(port.speed_bps)}`,
    errors: `errors, ${perSecond(port.errors_ps)}`,
  };
  return (trouble[port.state] ?? words(port.state)) + (port.description ? ` (${port.description})` : '');
}

const number = (title, key, format, style = '') => ({
  title,
  key,
  style: `number ${style}`,
  isLabelled: true,
  cell: (port) => (port[key] == null ? null : format(port[key], port)),
});

const state = ({ state }) =>
  TROUBLED_STATES.includes(state) ? verdict(false, words(state)) : html('span', { class: 'muted' }, state);

const COLUMNS = [
  { title: 'Port', key: 'router', cell: portAnchor },
  { title: 'Description', key: 'description', style: 'prose', cell: (port) => port.description ?? '' },
  { title: 'State', key: 'state', cell: state },
  number('Utilisation', 'utilization', (share, port) => withBar(port, percent(share))),
  number('In', 'in_bps', rate),
  number('Out', 'out_bps', rate),
  number('Speed', 'speed_bps', roundRate),
  number('Errors', 'errors_ps', perSecond),
  number('Discards', 'discards_ps', perSecond),
];

/** Over the chart's range, since a burst is over by the time that someone looks. */
function describeErrors(rows) {
  const last = rows.findLast((row) => row.errors_ps > 0);
  if (!last) {
    return rows.some((row) => row.errors_ps === 0) ? 'no errors seen' : 'errors are not read';
  }
  return `errors up to ${perSecond(Math.max(...rows.map((row) => row.errors_ps ?? 0)))}, last at ${time(last.time)}`;
}

function facts(port, rows) {
  const peak = (key) =>
    rate(rows.some((row) => row[key] != null) ? Math.max(...rows.map((row) => row[key] ?? 0)) : null);
  return [
    port?.description,
    port ? words(port.state) : 'not recorded',
    port?.speed_bps && roundRate(port.speed_bps),
    port?.in_bps != null && `in ${rate(port.in_bps)}, out ${rate(port.out_bps)} at ${time(port.time)}`,
    `peak in ${peak('peak_in_bps')}, out ${peak('peak_out_bps')}`,
    describeErrors(rows),
  ]
    .filter(Boolean)
    .join(' · ');
}

const direction = (name, rows) => ({
  name,
  history: rows.map((row) => ({
    time: row.time,
    kind: row[`${name}_bps`] == null ? null : 'measured',
    bps: row[`${name}_bps`],
    peak_bps: row[`peak_${name}_bps`],
  })),
  forecast: [],
});

export class Ports {
  #chosen;
  #chartsFirst = false;
  #history = new History(byId('port-history'), () => this.#showChosen());
  #table = new Table(byId('ports'), COLUMNS, {
    sortBy: 'State',
    pageRows: 20,
    isSelected: (port) => isSame(port, this.#chosen),
    reload: () => this.#showTable(),
  });

  constructor() {
    let timer;
    byId('port-search').oninput = () => {
      clearTimeout(timer);
      timer = setTimeout(this.#showTable, TYPING_MILLIS);
    };
  }

  #showTable = newestOnly(
    async () => {
      const { sort, shownRows } = this.#table;
      const search = byId('port-search').value.trim();
      const query = {
        sort: (sort.sign < 0 ? '-' : '') + sort.column.key,
        top: shownRows + 1,
        ...(search && { search }),
      };
      return { search, ports: await tryGet('interfaces', query) };
    },
    ({ search, ports }) => {
      const none = search
        ? 'No port matches.'
        : "No port has been read. A router's interfaces key says which to record.";
      this.#table.show(ports, ports.hasFailed ? ports.notices[0] : none);
      if (this.#chartsFirst && !this.#chosen && ports.length > 0) {
        this.choose(ports[0]);
        this.show(true);
      }
    },
  );

  #showPort = newestOnly(
    (chosen, { from, to, points }) =>
      Promise.all([tryGet('interfaces', chosen), tryGet('interface-traffic', { ...chosen, from, to, points })]),
    ([ports, rows], chosen, range) => {
      byId('port-name').textContent = portName(chosen);
      byId('port-facts').textContent = facts(
        ports.find((port) => isSame(port, chosen)),
        rows,
      );
      this.#history.show([direction('in', rows), direction('out', rows)], [], range, rows.notices);
    },
  );

  #showChosen() {
    return this.#chosen && this.#showPort(this.#chosen, this.#history.rangeTo());
  }

  /** Takes a `router` and an `interface`. */
  choose(port) {
    this.#chosen = { router: port.router, interface: port.interface };
    byId('port').hidden = false;
  }

  /** A plain collector has no other chart, so there the first port stands in until one is chosen. */
  show(chartsFirst) {
    this.#chartsFirst = chartsFirst;
    return Promise.all([this.#showTable(), this.#showChosen()]);
  }
}
