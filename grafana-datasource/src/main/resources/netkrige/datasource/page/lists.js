// The tables of links, routers and events, and the daemon's health.
import { byId, href, html, refill, verdict } from './dom.js';
import {
  band,
  capacity,
  figure,
  isUnknown,
  kindOf,
  linkName,
  loadClass,
  percent,
  rate,
  time,
  words,
} from './format.js';
import { Table } from './table.js';

const COMPONENTS = {
  slots: 'Slots',
  routers: 'Routers',
  store: 'Local store',
  influxdb: 'InfluxDB',
  model: 'Model',
  findings: 'Findings',
  routing: 'Routing',
};

export const componentName = ({ component }) => COMPONENTS[component] ?? component;

/** For a link or a port. */
export function withBar(item, text) {
  const style = loadClass(item);
  const fill = html('i');
  fill.style.width = percent(style === 'unknown' ? 0 : Math.min(1, item.utilization));
  return html('span', {}, text, html('span', { class: `bar ${style}` }, fill));
}

export const utilization = (link) =>
  link.down
    ? verdict(false, 'down')
    : html('span', { class: link.state }, link.state === 'overloaded' && '▲ ', figure(link, percent(link.utilization)));

/** What is not known has no rank. */
const ranked = (link, value) => (isUnknown(link) ? null : value);

export const LINK_COLUMNS = {
  name: {
    title: 'Link',
    value: (link) => link.link,
    cell: (link) => html('a', { href: href({ link: link.link }) }, linkName(link.link)),
  },
  rate: {
    title: 'Rate',
    style: 'number',
    value: (link) => ranked(link, link.bps),
    cell: (link) => (link.down || isUnknown(link) ? '' : figure(link, rate(link.bps))),
  },
  band: {
    title: '95% band',
    style: 'number',
    isLabelled: true,
    value: (link) => (link.kind === 'measured' || link.upper == null ? null : link.upper - link.lower),
    cell: (link) => (link.kind === 'measured' || link.down ? '' : band(link)),
  },
  kind: {
    title: 'Kind',
    value: (link) => link.kind,
    cell: (link) => html('span', {}, html('i', { class: `sample ${kindOf(link)}` }), link.kind),
  },
};

export const linkTable = (isSelected) =>
  new Table(
    byId('links'),
    [
      LINK_COLUMNS.name,
      {
        title: 'Utilisation',
        style: 'number',
        value: (link) => (link.down ? Number.MAX_VALUE : ranked(link, link.utilization)),
        cell: (link) => withBar(link, utilization(link)),
      },
      LINK_COLUMNS.rate,
      LINK_COLUMNS.band,
      LINK_COLUMNS.kind,
      { title: 'Evidence', style: 'minor', value: (link) => link.evidence, cell: (link) => link.evidence ?? '' },
      { title: 'Capacity', style: 'number minor', value: (link) => link.capacity_bps, cell: capacity },
    ],
    { sortBy: 'Utilisation', isDescending: true, pageRows: 30, isSelected },
  );

export const routerTable = () =>
  new Table(
    byId('routers'),
    [
      { title: 'Router', value: (router) => router.router },
      {
        title: 'State',
        value: (router) => router.state + (router.problem ? '' : ' well'),
        cell: (router) => (router.state === 'starting' ? router.state : verdict(router.state === 'up', router.state)),
      },
      {
        title: 'Reply',
        style: 'number',
        value: (router) => router.reply_seconds,
        cell: (router) => (router.reply_seconds == null ? '' : `${Math.round(1000 * router.reply_seconds)} ms`),
      },
      { title: 'Ports', style: 'number minor', value: (router) => router.interfaces },
      {
        title: 'Last answer',
        isLabelled: true,
        value: (router) => router.last_answer,
        cell: (router) => time(router.last_answer),
      },
      { title: 'Problem', style: 'prose', value: (router) => router.problem, cell: (router) => router.problem ?? '' },
    ],
    { sortBy: 'State', pageRows: 10 },
  );

const rateColumn = (title, key) => ({
  title,
  style: 'number',
  isLabelled: true,
  value: (event) => event[key],
  cell: (event) => rate(event[key]),
});

export const eventTable = (anchor) =>
  new Table(
    byId('events'),
    [
      { title: 'Link', value: (event) => event.link, cell: (event) => anchor(event.link) },
      { title: 'Type', value: (event) => words(event.type) },
      { title: 'Start', isLabelled: true, value: (event) => event.start, cell: (event) => time(event.start) },
      {
        title: 'End',
        isLabelled: true,
        value: (event) => event.end,
        cell: (event) => (event.open ? html('span', { class: 'bad' }, 'open') : time(event.end)),
      },
      rateColumn('Expected', 'expected_bps'),
      rateColumn('Seen', 'seen_bps'),
    ],
    { sortBy: 'Start', isDescending: true, pageRows: 10 },
  );

export function showHealth(checks) {
  refill(
    byId('health'),
    ...checks.map((check) =>
      html(
        'li',
        {},
        check.detail === 'not configured' ? '–' : verdict(check.ok),
        html('b', {}, componentName(check)),
        html('span', { class: 'muted' }, check.detail),
      ),
    ),
  );
}
