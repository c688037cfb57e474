// The top of the page: a tile for each kind of trouble that there is, and a line for the rest.
import { byId, html, refill, verdict } from './dom.js';
import { band, cableName, count, figure, isUnknown, percent, rate, roundRate, time, words } from './format.js';
import { componentName } from './lists.js';
import { describePort, portAnchor } from './ports.js';
import { MAX_PORTS } from './slot.js';

const isPhone = matchMedia('(max-width: 700px)');
const opened = new Set();
const since = (start) => (start ? `since ${time(start)}` : '');
const isSource = (check) => check.component.startsWith('source ');
const checkLine = (check) => [html('b', {}, componentName(check)), check.detail];

function daemon({ health }) {
  // Routers, sources and findings have tiles of their own.
  const own = health.filter((check) => !isSource(check) && !['routers', 'findings'].includes(check.component));
  const lines = own.filter((check) => !check.ok).map(checkLine);
  return { lines, title: `${count(lines.length, 'fault')} in the daemon`, calm: 'Daemon is well' };
}

function downCables({ network, events }) {
  const starts = new Map(events.filter((e) => e.open && e.type === 'link_down').map((e) => [e.link, e.start]));
  const lines = network.cables
    .filter((link) => link.down)
    .map((link) => [
      network.anchor(link.link, cableName(link)),
      since(starts.get(link.link) ?? starts.get(link.reverse.link)),
    ]);
  return {
    lines,
    title: `${count(lines.length, 'cable')} down`,
    calm: network.links[0] && 'No cable is known to be down',
  };
}

const linksIn = (network, state) =>
  network.links
    .filter((link) => link.state === state)
    .sort((a, b) => b.utilization - a.utilization)
    .map((link) => [
      network.anchor(link.link),
      `${figure(link, percent(link.utilization))} of ${roundRate(link.capacity_bps)}` +
        (link.kind === 'measured' ? '' : `, band ${band(link)}`),
    ]);

function overloaded({ network }) {
  const lines = linksIn(network, 'overloaded');
  const calm = network.links.some((link) => !isUnknown(link)) && 'No overload seen';
  return { lines, title: `${count(lines.length, 'link')} overloaded`, calm };
}

function atRisk({ network }) {
  const lines = linksIn(network, 'at_risk');
  return { lines, title: `${count(lines.length, 'link')} may be overloaded`, isMild: true };
}

function silent({ network, health }) {
  const sources = health.filter((check) => isSource(check) && !check.ok).map(checkLine);
  const routers = network.routers
    .filter(({ state }) => state === 'down')
    .map(({ router, problem }) => [network.anchor(router, router), problem]);
  const parts = [
    sources.length && `${count(sources.length, 'source')} failing`,
    routers.length && `${count(routers.length, 'router')} silent`,
  ];
  const answering = network.routers.filter(({ state }) => state === 'up').length;
  return {
    lines: [...sources, ...routers],
    title: parts.filter(Boolean).join(', '),
    calm: answering > 0 && `${count(answering, 'router')} answering`,
  };
}

function warnings({ network }) {
  const lines = network.routers
    .filter(({ state, problem }) => state === 'up' && problem)
    .map(({ router, problem }) => [network.anchor(router, router), problem]);
  return { lines, title: `${count(lines.length, 'router')} with a warning`, isMild: true };
}

function ports({ network, troubledPorts }) {
  // Its link already shows that a cable's port is down or full.
  const isShown = (link) => [link, link?.reverse].some((each) => ['down', 'overloaded'].includes(each?.state));
  const lines = troubledPorts
    .filter((port) => port.state === 'errors' || !isShown(network.link(port.link)))
    .map((port) => [portAnchor(port), describePort(port)]);
  const title = troubledPorts.length > MAX_PORTS ? `Over ${MAX_PORTS} ports` : count(lines.length, 'port');
  return {
    lines,
    title: `${title} in trouble`,
    calm:
      network.routers.some(({ interfaces }) => interfaces > 0) &&
      `No ${network.links.some(isShown) ? 'other ' : ''}port is known to be in trouble`,
  };
}

function describeEvent({ type, start, expected_bps: expected, seen_bps: seen }) {
  const rates =
    type === 'capacity_drop'
      ? `${roundRate(seen)} left of ${roundRate(expected)}`
      : `${rate(seen)}, expected ${rate(expected)}`;
  return `${words(type)} ${since(start)}${seen == null || expected == null ? '' : `: ${rates}`}`;
}

function openEvents({ network, events }) {
  const lines = events
    .filter((event) => event.open && event.type !== 'link_down')
    .map((event) => [network.anchor(event.link), describeEvent(event)]);
  const hasAny = events.some((event) => event.open);
  const calm = network.links[0] && !events.hasFailed && (hasAny ? 'No other open event' : 'No open event');
  return { lines, title: count(lines.length, 'open event'), calm, isMild: true };
}

function findings({ network, findings }) {
  const lines = findings.map((finding) => [
    network.anchor(finding.subject),
    `${finding.message} (${finding.type}, ${since(finding.since)})`,
  ]);
  return { lines, title: count(lines.length, 'finding'), calm: 'No finding', isMild: true };
}

const KINDS = {
  daemon,
  down: downCables,
  overloaded,
  silent,
  ports,
  'at-risk': atRisk,
  events: openEvents,
  findings,
  warnings,
};

function tile({ kind, title, lines, isMild }, fewest, redraw) {
  const isOpen = opened.has(kind);
  const click = () => {
    opened[isOpen ? 'delete' : 'add'](kind);
    redraw();
  };
  return html(
    'div',
    { class: `tile ${isMild ? 'mild' : ''} ${isOpen ? 'open' : ''}`, 'data-kind': kind },
    html(
      'div',
      { class: 'heading' },
      html('h2', {}, `${isMild ? '⚠' : '✕'} ${title}`),
      html('button', { click, 'aria-expanded': isOpen, 'data-key': kind }, isOpen ? 'Show less' : 'Show all'),
    ),
    html(
      'ul',
      {},
      ...lines.slice(0, isOpen ? Infinity : fewest).map(([name, text]) => html('li', {}, name, ' ', text)),
    ),
  );
}

/** Takes the `network`, `health`, `events`, `findings` and `troubledPorts`. */
export function showTrouble(present) {
  const all = Object.entries(KINDS).map(([kind, describe]) => ({ kind, ...describe(present) }));
  const troubled = all.filter(({ lines }) => lines.length > 0);
  // Every tile must fit on the first screen.
  const fewest = isPhone.matches && troubled.length > 3 ? 1 : 3;
  refill(byId('trouble'), ...troubled.map((each) => tile(each, fewest, () => showTrouble(present))));
  [...byId('trouble').children].forEach((element, i) => {
    const isCut = [...element.querySelectorAll('li')].some((line) => line.scrollWidth > line.clientWidth);
    element.querySelector('button').hidden =
      !isCut && troubled[i].lines.length <= fewest && !opened.has(troubled[i].kind);
  });

  const isCurrent = present.health.some((check) => check.component === 'slots' && check.ok);
  const unknown = present.network.links.filter(isUnknown).length;
  const calm = isCurrent
    ? [
        ...all.filter(({ lines, calm }) => calm && lines.length === 0).map(({ calm }) => verdict(true, calm)),
        unknown > 0 && `? ${count(unknown, 'link')} unknown`,
      ]
    : ['? No slot has come lately, so what is shown may be old.'];
  refill(byId('calm'), ...calm.filter(Boolean).map((text) => html('li', {}, text)));
}
