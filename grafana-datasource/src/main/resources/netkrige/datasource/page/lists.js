// The page's tables, its findings, and its row of health checks.
import { byId, html, linkHref } from './dom.js';
import { band, capacity, linkName, loadClass, marked, percent, rate, time } from './format.js';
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

const linkColumn = {
  title: 'Link',
  value: (row) => row.link,
  cell: (row) => html('a', { href: linkHref(row.link) }, linkName(row.link)),
};

const verdict = (isGood, text) =>
  html('span', { class: isGood ? 'good' : 'bad' }, `${isGood ? '✓' : '✕'}${text ? ` ${text}` : ''}`);

function utilization(link) {
  const fill = html('i');
  fill.style.width = percent(Math.min(1, link.utilization ?? 0));
  const text = link.down ? verdict(false, 'down') : marked(link, percent(link.utilization));
  return html('span', {}, text, html('span', { class: `bar ${loadClass(link)}` }, fill));
}

export const linkTable = (isSelected) =>
  new Table(
    byId('links'),
    [
      linkColumn,
      { title: 'Utilisation', style: 'number', value: (link) => link.utilization, cell: utilization },
      { title: 'Rate', style: 'number', value: (link) => link.bps, cell: (link) => marked(link, rate(link.bps)) },
      {
        title: '95% band',
        style: 'number',
        value: (link) => (link.kind === 'measured' || link.upper == null ? null : link.upper - link.lower),
        cell: (link) => (link.kind === 'measured' ? '' : band(link.lower, link.upper)),
      },
      {
        title: 'Kind',
        value: (link) => link.kind,
        cell: (link) => html('span', {}, html('i', { class: `sample ${link.kind}` }), link.kind),
      },
      { title: 'Evidence', style: 'minor', value: (link) => link.evidence, cell: (link) => link.evidence ?? '' },
      {
        title: 'Capacity',
        style: 'number minor',
        value: (link) => link.capacity_bps,
        cell: capacity,
      },
    ],
    { sortBy: 'Utilisation', isDescending: true, pageRows: 30, empty: 'No link matches.', isSelected },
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
        cell: (router) => (router.reply_seconds == null ? null : `${Math.round(1000 * router.reply_seconds)} ms`),
      },
      { title: 'Ports', style: 'number minor', value: (router) => router.interfaces },
      {
        title: 'Last answer',
        style: 'minor',
        value: (router) => router.last_answer,
        cell: (router) => time(router.last_answer),
      },
      { title: 'Problem', style: 'prose', value: (router) => router.problem },
    ],
    { sortBy: 'State', pageRows: 10, empty: 'No router is polled.' },
  );

export const eventTable = () =>
  new Table(
    byId('events'),
    [
      { title: 'Start', value: (event) => event.start, cell: (event) => time(event.start) },
      {
        title: 'End',
        value: (event) => event.end,
        cell: (event) => (event.open ? html('span', { class: 'bad' }, 'open') : time(event.end)),
      },
      linkColumn,
      { title: 'Type', value: (event) => event.type.replace('_', ' ') },
      {
        title: 'Expected',
        style: 'number',
        value: (event) => event.expected_bps,
        cell: (event) => rate(event.expected_bps),
      },
      { title: 'Seen', style: 'number', value: (event) => event.seen_bps, cell: (event) => rate(event.seen_bps) },
    ],
    { sortBy: 'Start', isDescending: true, pageRows: 10, empty: 'None.' },
  );

export function showFindings(findings) {
  byId('finding-card').hidden = findings.length === 0;
  byId('findings').replaceChildren(
    ...findings.map(({ type, subject, message, since }) =>
      html(
        'li',
        {},
        html('b', {}, linkName(subject)),
        `: ${message} `,
        html('span', { class: 'muted' }, `(${type}, since ${time(since)})`),
      ),
    ),
  );
}

export function showHealth(checks) {
  byId('health').replaceChildren(
    ...checks.map((check) =>
      html(
        'li',
        { class: check.ok ? null : 'failing' },
        check.detail === 'not configured' ? '–' : verdict(check.ok),
        html('b', {}, COMPONENTS[check.component] ?? check.component),
        html('span', { class: 'muted' }, check.detail),
      ),
    ),
  );
}
