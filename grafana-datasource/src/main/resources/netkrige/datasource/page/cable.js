// The card of the chosen link.
import { get } from './api.js';
import { Chart } from './chart.js';
import { byId, html } from './dom.js';
import { band, linkName, marked, percent, rate, roundRate } from './format.js';

const RANGES = [
  { label: '1h', hours: 1, horizon: '15m' },
  { label: '6h', hours: 6, horizon: '1h' },
  { label: '24h', hours: 24, horizon: '6h' },
  { label: '7d', hours: 7 * 24, horizon: '1d' },
  { label: '30d', hours: 30 * 24, horizon: '1d' },
];

const EVIDENCE = {
  slow: 'its own slow readings',
  history: "this link's own earlier readings",
  survey: 'the traffic survey',
  typical: 'the typical rate in the config',
  topology: 'the topology alone, so it is a shape and not a number to plan on',
};

function caption(link) {
  if (!link.note) {
    return basis(link);
  }
  return link.bps == null ? `No rate: ${link.note}.` : `${basis(link)} Note: ${link.note}.`;
}

function basis(link) {
  if (link.kind === 'measured') {
    return 'Measured over SNMP. The band is what the other links lead us to expect of it.';
  }
  const how = link.evidence === 'slow' ? 'this link is read less often than the slots' : 'nobody polls this link';
  const why = link.kind === 'virtual' ? `Virtual: ${how}.` : 'Filled: its readings are missing now.';
  return `${why} Estimated from the measured links${link.evidence ? ` and ${EVIDENCE[link.evidence]}` : ''}.`;
}

function facts(link) {
  const isMeasured = link.kind === 'measured';
  return [
    [isMeasured ? 'Measured' : 'Estimate', link.down ? 'down' : marked(link, rate(link.bps))],
    [isMeasured ? 'Expected' : '95% band', band(link.lower, link.upper)],
    [`Of ${roundRate(link.capacity_bps)}`, marked(link, percent(link.utilization))],
    ...(link.truth_bps == null || isMeasured ? [] : [['Simulated truth', rate(link.truth_bps)]]),
  ].map(([name, value]) => html('div', {}, html('dt', {}, name), html('dd', {}, value)));
}

export class Detail {
  #chart = new Chart();
  #range = RANGES[0];
  #requests = 0;

  constructor(onRangeChange) {
    const buttons = RANGES.map((range) =>
      html(
        'button',
        {
          'aria-pressed': range === this.#range,
          click: ({ target }) => {
            this.#range = range;
            buttons.forEach((button) => button.setAttribute('aria-pressed', button === target));
            onRangeChange();
          },
        },
        range.label,
      ),
    );
    byId('ranges').append(...buttons);
  }

  async show(link) {
    const request = ++this.#requests;
    const from = Date.parse(link.time ?? new Date().toISOString()) - 3_600_000 * this.#range.hours;
    let parts = [[], [], []];
    try {
      parts = await Promise.all([
        get('traffic', { link: link.link, from, points: Math.max(100, Math.round(byId('chart').clientWidth / 3)) }),
        get('forecast', { link: link.link, horizon: this.#range.horizon }),
        get('events', { link: link.link, from }),
      ]);
    } finally {
      // The name changes together with the chart, and a slow answer never replaces a newer one.
      if (request === this.#requests) {
        byId('detail-name').textContent = linkName(link.link);
        byId('facts').replaceChildren(...facts(link));
        byId('basis').textContent = caption(link);
        this.#chart.show(...parts, from);
      }
    }
  }
}
