// Keeps the page in step with the daemon.
import { get, NeedsToken, setToken } from './api.js';
import { Detail } from './detail.js';
import { byId, linkHref } from './dom.js';
import { linkName, time } from './format.js';
import { eventTable, linkTable, routerTable, showFindings, showHealth } from './lists.js';
import { Weathermap } from './map.js';

const REFRESH_MILLIS = 3000;
const DAY_MILLIS = 86_400_000;

const main = document.querySelector('main');
let links = [];
let selected;
let shownSlot;
let timer;

const map = new Weathermap((name) => (location.hash = linkHref(name)));
const detail = new Detail(() => showSelected().catch(reportHistory));
const tables = { links: linkTable((link) => link === selected), routers: routerTable(), events: eventTable() };

function showLinkTable() {
  const text = byId('link-filter').value.trim().toLowerCase();
  const kind = byId('kind-filter').value;
  const matches = (link) => `${link.link}\n${linkName(link.link)}`.toLowerCase().includes(text);
  tables.links.show(links.filter((link) => matches(link) && (!kind || link.kind === kind)));
}

/** The link in the address; else the one already shown; else the busiest that is estimated, slow ones first. */
async function showSelected() {
  const named = (name) => links.find((link) => link.link === name);
  const interest = (link) =>
    (link.kind === 'virtual' && link.bps != null ? 1000 : 0) + (link.evidence === 'slow' ? 1000 : 0) + link.utilization;
  selected =
    named(new URLSearchParams(location.hash.slice(1)).get('link')) ??
    named(selected?.link) ??
    [...links].sort((a, b) => interest(b) - interest(a))[0];
  map.select(selected?.link);
  showLinkTable();
  if (selected) {
    await detail.show(selected);
  }
}

function showSummary() {
  const counts = ['measured', 'filled', 'virtual']
    .map((kind) => [links.filter((link) => link.kind === kind).length, kind])
    .filter(([count]) => count > 0);
  byId('summary').textContent = links.length
    ? `${links.length} links: ${counts.map((pair) => pair.join(' ')).join(', ')}`
    : '';
  byId('updated').textContent = links[0]?.time ? `Last slot ${time(links[0].time)}` : '';
  byId('simulated').hidden = !links.some((link) => link.truth_bps != null);
  main.classList.toggle('no-links', links.length === 0);
}

async function showPast() {
  const from = Date.now() - DAY_MILLIS;
  const [events] = await Promise.all([get('events', { from, to: from + 2 * DAY_MILLIS }), showSelected()]);
  tables.events.show(events);
}

async function refresh() {
  // One link tells whether there is a new slot, before a large network is fetched whole.
  const [health, [newest]] = await Promise.all([get('health'), get('links', { top: 1 })]);
  main.hidden = false;
  showHealth(health);
  if (!newest?.time || newest.time !== shownSlot) {
    const [routers, current, findings] = await Promise.all([get('routers'), get('links'), get('findings')]);
    links = current;
    showSummary();
    showFindings(findings);
    map.show(routers, links);
    tables.routers.show(routers.filter((router) => router.state !== 'unpolled'));
    report(null);
    shownSlot = newest?.time;
    // The present is shown even if the store cannot give the past.
    await showPast().catch(reportHistory);
  }
}

function warn(text) {
  byId('trouble').hidden = !text;
  byId('trouble').textContent = text;
}

function reportHistory(error) {
  warn(`Cannot read the history: ${error.message}`);
}

function report(error) {
  const needsToken = error instanceof NeedsToken;
  byId('login').hidden = !needsToken;
  warn(
    needsToken ? error.message : error && `Cannot read from the daemon, so what is shown may be old: ${error.message}`,
  );
  main.classList.toggle('stale', Boolean(error));
  shownSlot = error ? undefined : shownSlot;
  return error;
}

async function keepRefreshing() {
  clearTimeout(timer);
  const error = document.hidden && shownSlot ? null : await refresh().catch(report);
  if (!(error instanceof NeedsToken)) {
    clearTimeout(timer);
    timer = setTimeout(keepRefreshing, REFRESH_MILLIS);
  }
}

byId('link-filter').oninput = showLinkTable;
byId('kind-filter').onchange = showLinkTable;
byId('login').onsubmit = (event) => {
  event.preventDefault();
  setToken(byId('token').value.trim());
  keepRefreshing();
};
addEventListener('hashchange', () => {
  byId('detail').scrollIntoView({ behavior: 'smooth', block: 'nearest' });
  showSelected().catch(reportHistory);
});
keepRefreshing();
