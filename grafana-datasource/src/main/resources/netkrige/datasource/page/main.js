// Keeps the page in step with the daemon, and with the choice in its address.
import { get, NeedsToken, setToken } from './api.js';
import { cableCard } from './cable.js';
import { byId, href } from './dom.js';
import { Finder } from './finder.js';
import { count, isUnknown, kindOf, linkName, time } from './format.js';
import { eventTable, linkTable, routerTable, showHealth } from './lists.js';
import { Weathermap } from './map.js';
import { Network } from './network.js';
import { showPlanning } from './planning.js';
import { Ports } from './ports.js';
import { readSlot } from './slot.js';
import { showTrouble } from './trouble.js';

const REFRESH_MILLIS = 3000;

/** A plain collector has no link to tell that there is a new slot, and long slots leave routers and findings to change. */
const LONGEST_UNREAD_MILLIS = 11_000;
const MOST_ROUTERS_OF_SMALL_NETWORK = 30;

const main = document.querySelector('main');
let present;
let selected;
let chosenName;
let shown;
let timer;

const map = new Weathermap(choose);
const finder = new Finder(choose);
const ports = new Ports();
const showCable = cableCard(showSelected);
const tables = {
  links: linkTable((link) => link === selected),
  routers: routerTable(),
  events: eventTable((name) => present.network.anchor(name)),
};

const isSmall = (network) => network.linkedRouters.length <= MOST_ROUTERS_OF_SMALL_NETWORK;

function showLinkTable() {
  const text = byId('link-filter').value.trim().toLowerCase();
  const kind = byId('kind-filter').value;
  const matches = (link) => `${link.link}\n${linkName(link.link)}`.toLowerCase().includes(text);
  tables.links.show(
    present.network.links.filter((link) => matches(link) && (!kind || link.kind === kind)),
    'No link matches.',
  );
}

/** Trouble first. Then an estimate, since other tools show the readings, and of equals the busiest. */
function mostTelling(links) {
  const interest = (link) =>
    [
      !isUnknown(link),
      !isUnknown(link) && link.kind === 'virtual',
      !isUnknown(link) && kindOf(link) === 'slow',
      link.state === 'overloaded',
      link.down,
    ].lastIndexOf(true);
  return [...links].sort((a, b) => interest(b) - interest(a) || b.utilization - a.utilization)[0];
}

async function showSelected() {
  const { network } = present;
  selected = network.link(chosenName) ?? network.link(selected?.link) ?? mostTelling(network.links);
  if (chosenName && selected?.link !== chosenName) {
    warn(`There is no link ${linkName(chosenName)}.`);
  }
  map.select(selected?.link);
  showLinkTable();
  if (selected) {
    await showCable(selected);
    // It may take seconds, and the next slot need not wait for it.
    showPlanning(selected, selected.link === chosenName || isSmall(network));
  }
}

/** Shows what the address names, and takes the eye and the keyboard there. */
async function follow() {
  const { link, router, interface: port } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const visit = (card) => {
    byId(card).querySelector('h2').focus({ preventScroll: true });
    byId(card).scrollIntoView({ block: byId(card).offsetHeight > innerHeight ? 'start' : 'nearest' });
  };
  if (port && router) {
    ports.choose({ router, interface: port });
    visit('port');
    await ports.show();
  } else if (router) {
    finder.find(router);
    map.find(router);
    visit('weathermap');
  } else if (link) {
    chosenName = link;
    warn(null);
    visit('cable');
    await showSelected();
  }
}

function choose(choice) {
  history.pushState(null, '', href(choice));
  follow();
}

function setFullWidth(isFull) {
  main.classList.toggle('full-map', isFull);
  byId('map-width').ariaPressed = isFull;
}

function showSummary({ links, routers }) {
  const kinds = ['measured', 'filled', 'virtual']
    .map((kind) => [links.filter((link) => link.kind === kind).length, kind])
    .filter(([number]) => number > 0);
  const portCount = routers.reduce((sum, router) => sum + router.interfaces, 0);
  byId('summary').textContent = links.length
    ? `${count(links.length, 'link')}: ${kinds.map(([number, kind]) => `${number.toLocaleString('en')} ${kind}`).join(', ')}`
    : `Collector: ${count(routers.length, 'router')}, ${count(portCount, 'port')}`;
  byId('updated').textContent = links[0]?.time ? `Last slot ${time(links[0].time)}` : `Updated ${time(Date.now())}`;
  byId('simulated').hidden = !links.some((link) => link.truth_bps != null);
  main.classList.toggle('no-links', links.length === 0);
}

async function showSlot(checks) {
  const millis = performance.now();
  const { health, links, routers, findings, troubledPorts, events } = await readSlot(checks);
  const isFirst = !present;
  const network = new Network(routers, links);
  present = { network, health, findings, troubledPorts, events };
  report(null);
  main.hidden = false;
  showSummary(network);
  showTrouble(present);
  showHealth(health);
  if (isFirst) {
    setFullWidth(!isSmall(network));
  }
  map.show(network);
  finder.show(network);
  tables.routers.show(
    routers.filter((router) => router.state !== 'unpolled'),
    'No router is polled.',
  );
  tables.events.show(events, events.hasFailed ? `Cannot read them: ${events.notices[0]}` : 'None.');
  await Promise.all([isFirst && follow(), showSelected(), ports.show(links.length === 0)]);
  shown = { slot: links[0]?.time, millis };
}

async function refresh() {
  if (!shown) {
    return showSlot();
  }
  // One link tells whether there is a new slot, before a large network is fetched whole.
  const { slot, millis } = shown;
  const [health, [newest]] = await Promise.all([get('health'), get('links', { top: 1 })]);
  const hasChanged = newest?.time !== slot || health.some((check, i) => check.ok !== present.health[i]?.ok);
  return hasChanged || performance.now() - millis > LONGEST_UNREAD_MILLIS ? showSlot(health) : showHealth(health);
}

function warn(text) {
  byId('warning').hidden = !text;
  byId('warning').textContent = text;
}

function report(error) {
  const needsToken = error instanceof NeedsToken;
  const reason = error?.name === 'TimeoutError' ? 'it does not answer' : error?.message;
  byId('login').hidden = !needsToken;
  warn(needsToken ? error.message : error && `Cannot read from the daemon, so what is shown may be old: ${reason}`);
  main.classList.toggle('stale', Boolean(error));
  shown = error ? undefined : shown;
  return error;
}

async function keepRefreshing() {
  clearTimeout(timer);
  const error = document.hidden && shown ? null : await refresh().catch(report);
  if (!(error instanceof NeedsToken)) {
    clearTimeout(timer);
    timer = setTimeout(keepRefreshing, REFRESH_MILLIS);
  }
}

byId('link-filter').oninput = showLinkTable;
byId('kind-filter').onchange = showLinkTable;
byId('map-width').onclick = () => setFullWidth(!main.classList.contains('full-map'));
byId('login').onsubmit = (event) => {
  event.preventDefault();
  setToken(byId('token').value.trim());
  keepRefreshing();
};
addEventListener('hashchange', () => present && follow());
// The same choice again changes no address, but must still lead there.
main.addEventListener('click', ({ target }) => target.closest('a')?.hash === location.hash && follow());
keepRefreshing();
