// The card of the chosen link, with both directions of its cable.
import { newestOnly, tryGet } from './api.js';
import { byId, html, refill } from './dom.js';
import { band, cableName, capacity, kindOf, linkName, rate, sentence } from './format.js';
import { History } from './history.js';
import { LINK_COLUMNS, utilization } from './lists.js';
import { portAnchor } from './ports.js';
import { table } from './table.js';

const EVIDENCE = {
  slow: 'its own slow readings',
  history: 'its own earlier readings',
  survey: 'the traffic survey',
  typical: 'the typical rate in the config',
  topology: 'the topology alone, so it is a shape and not a number to plan on',
};
const WHY_ESTIMATED = {
  slow: 'Virtual: this link is read less often than the slots.',
  virtual: 'Virtual: nobody polls this link.',
  filled: 'Filled: its readings are missing now.',
};

function basis(link) {
  if (link.bps == null || link.down) {
    return '';
  }
  return link.kind === 'measured'
    ? 'Measured. The band is what the other links lead us to expect of it.'
    : `${WHY_ESTIMATED[kindOf(link)]} Estimated from the measured links${link.evidence ? ` and ${EVIDENCE[link.evidence]}` : ''}.`;
}

/** What holds for both directions is said once. */
function captions(links) {
  const texts = links.map((link) =>
    [basis(link), link.note && `Note: ${sentence(link.note)}`].filter(Boolean).join(' '),
  );
  const named = texts.map((text, i) => text && `${linkName(links[i].link)}: ${text}`);
  return (texts[0] === texts[1] ? [texts[0]] : named).filter(Boolean).map((text) => html('p', {}, text));
}

/** The ports that a direction leaves by; the config's name stands in for those that nobody reads. */
function cableEnd(link, ports) {
  const own = ports.filter((port) => port.link === link.link);
  const described = own.flatMap((port, i) => [
    i > 0 && '; ',
    portAnchor(port),
    port.description && ` ${port.description}`,
  ]);
  const named = [
    html('b', {}, link.src),
    link.src_interface ? ` ${link.src_interface} (not read)` : ' (port not named)',
  ];
  return html('p', { class: 'end' }, ...(own.length > 0 ? described : named));
}

function directionTable(directions, range) {
  const ofRange = (title, key) => ({
    title: `${title}, ${range.label}`,
    style: 'number',
    isLabelled: true,
    cell: (link) => {
      const { summary, isEstimate } = directions.find(({ name }) => name === link.link);
      const text = (isEstimate && summary?.[key] != null ? '≈' : '') + rate(summary?.[key]);
      const doubt = isEstimate && key === 'p95_bps' && summary?.p95_upper > summary?.p95_lower;
      return html(
        'span',
        {},
        text,
        doubt && html('small', {}, band({ lower: summary.p95_lower, upper: summary.p95_upper })),
      );
    },
  });
  const stacked = (first, second) => (link) => html('span', {}, first(link), html('small', {}, second(link)));
  const { name, kind, rate: now, band: doubt } = LINK_COLUMNS;
  return table(
    [
      { title: 'Direction', cell: stacked(name.cell, kind.cell) },
      { title: 'Now, and 95% band', style: 'number', cell: stacked(now.cell, doubt.cell) },
      { title: 'Utilisation', style: 'number', cell: stacked(utilization, (link) => `of ${capacity(link)}`) },
      ofRange('95th', 'p95_bps'),
      ofRange('Peak', 'peak_bps'),
    ],
    directions.map(({ link }) => link),
  );
}

async function load(chosen, range) {
  const { from, points, horizon } = range;
  const links = [chosen, chosen.reverse];
  const names = links.map(({ link }) => link);
  const [ports, events, summaries, ...series] = await Promise.all([
    tryGet('interfaces', { link: chosen.link }),
    tryGet('events', { link: names, from }),
    tryGet('percentiles', { link: names, from }),
    ...names.map((link) => tryGet('traffic', { link, from, points })),
    ...names.map((link) => tryGet('forecast', { link, horizon })),
  ]);
  const directions = links.map((link, i) => ({
    link,
    name: link.link,
    history: series[i],
    forecast: series[2 + i],
    summary: summaries[i],
    isEstimate: series[i].some(({ kind }) => kind && kind !== 'measured'),
  }));
  // The captions give each link's own note.
  const notices = [events, summaries, ...series.slice(0, 2)]
    .flatMap((answer) => answer.notices)
    .filter((text) => !names.some((name) => text.startsWith(`${name}: `)));
  return { links, directions, ports, events, notices };
}

/** Returns the function that shows a link. */
export function cableCard(onRangeChange) {
  const history = new History(byId('cable-history'), onRangeChange);
  const show = newestOnly(load, ({ links, directions, ports, events, notices }, chosen, range) => {
    const shortfall = directions[0].forecast.notices.map((text) => html('p', {}, sentence(linkName(text))));
    byId('cable-name').textContent = cableName(chosen);
    refill(byId('directions'), directionTable(directions, range));
    refill(byId('cable-notes'), ...links.map((link) => cableEnd(link, ports)), ...captions(links), ...shortfall);
    history.show(directions, events, range, notices);
  });
  return (link) => show(link, history.rangeTo(link.time));
}
