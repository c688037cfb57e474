// One link over time: readings, estimates with their band, the forecast and events.
import uPlot from './uplot.js';
import { byId, html } from './dom.js';
import { band, marked, rate, roundRate, time } from './format.js';

const color = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(name);
const isEstimate = (row) => row?.kind === 'filled' || row?.kind === 'virtual';
const dashes = (...lengths) => lengths.map((length) => length * devicePixelRatio);

/** An estimate's line reaches to the readings on either side, so that one filled slot is seen. */
const estimateAt = (row, i, rows) => ([rows[i - 1], row, rows[i + 1]].some(isEstimate) && row.kind ? row.bps : null);

const LINES = [
  { of: (row) => (row.kind ? row.upper : null) },
  { of: (row) => (row.kind ? row.lower : null) },
  { of: (row) => (row.isForecast ? row.upper : null) },
  { of: (row) => (row.isForecast ? row.lower : null) },
  {
    of: (row) => (isEstimate(row) ? row.truth_bps : null),
    key: 'truth',
    label: 'simulated truth',
    stroke: color('--truth'),
    width: 1,
  },
  {
    of: (row) => row.slow_bps,
    key: 'slow',
    label: 'slow readings',
    stroke: color('--slow'),
    width: 2.5,
    // A row is stamped with its end, so its value holds for the time before it.
    paths: uPlot.paths.stepped({ align: -1 }),
  },
  {
    of: (row) => (row.kind === 'measured' ? row.bps : null),
    key: 'reading',
    label: 'measured',
    stroke: color('--accent'),
    width: 1.8,
  },
  { of: estimateAt, key: 'estimate', label: 'estimate', stroke: color('--accent'), width: 2, dash: dashes(6, 3) },
  {
    of: (row) => (row.isForecast ? row.bps : null),
    key: 'forecast',
    label: 'forecast',
    stroke: color('--forecast'),
    width: 2,
    dash: dashes(2, 3),
  },
];

function describe(row) {
  if (row?.bps == null) {
    return '';
  }
  const bandName = row.kind === 'measured' ? 'expected' : 'band';
  return [
    `${time(row.time)} ${row.kind ?? 'forecast'} ${marked(row, rate(row.bps))}`,
    row.lower != null && `${bandName} ${band(row.lower, row.upper)}`,
    row.slow_bps != null && `slow reading ${rate(row.slow_bps)}`,
    row.truth_bps != null && `truth ${rate(row.truth_bps)}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function timeTicks(plot, seconds, axis, space, step) {
  return seconds.map((each) => {
    const date = new Date(1000 * each);
    return step >= 86_400 || date.getHours() + date.getMinutes() === 0
      ? date.toLocaleDateString([], { month: 'short', day: 'numeric' })
      : date.toLocaleTimeString([], { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' });
  });
}

export class Chart {
  #rows = [];
  #events = [];
  #range = [0, 1];
  #plot;

  constructor() {
    const holder = byId('chart');
    const readout = html('div', { class: 'readout' });
    const axis = {
      stroke: color('--muted'),
      font: '12px system-ui, sans-serif',
      ticks: { show: false },
      grid: { stroke: color('--line'), width: 1 },
    };
    this.#plot = new uPlot(
      {
        width: 300,
        height: 200,
        legend: { show: false },
        cursor: { y: false, drag: { x: false }, points: { show: false } },
        scales: { x: { range: () => this.#range }, y: { range: (plot, least, most) => [0, 1.08 * most || 1000] } },
        axes: [
          { ...axis, size: 28, space: 70, values: timeTicks },
          { ...axis, size: 72, space: 44, values: (plot, ticks) => ticks.map(roundRate) },
        ],
        series: [
          {},
          ...LINES.map(({ stroke, width = 0, dash, paths }) => ({
            stroke,
            width,
            dash,
            ...(paths && { paths }),
            points: { show: false },
          })),
        ],
        bands: [
          { series: [1, 2], fill: color('--band') },
          { series: [3, 4], fill: color('--forecast-band') },
        ],
        hooks: {
          drawAxes: [(plot) => this.#shadeEvents(plot)],
          setCursor: [(plot) => (readout.textContent = describe(this.#rows[plot.cursor.idx]))],
        },
      },
      [[], ...LINES.map(() => [])],
      holder,
    );
    this.#plot.over.append(readout);
    new ResizeObserver(
      () => holder.clientWidth && this.#plot.setSize({ width: holder.clientWidth, height: holder.clientHeight }),
    ).observe(holder);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#plot.redraw());
  }

  #shadeEvents({ ctx, bbox, valToPos }) {
    const x = (moment) => Math.max(bbox.left, valToPos(Date.parse(moment) / 1000, 'x', true));
    ctx.save();
    for (const event of this.#events) {
      const left = x(event.start);
      const right = x(event.end ?? this.#rows.findLast((row) => !row.isForecast)?.time ?? event.start);
      ctx.fillStyle = color('--event')();
      ctx.fillRect(left, bbox.top, right - left, bbox.height);
      ctx.fillStyle = color('--bad')();
      ctx.fillRect(left, bbox.top, devicePixelRatio, bbox.height);
      ctx.font = `${11 * devicePixelRatio}px system-ui, sans-serif`;
      ctx.textAlign = 'left';
      ctx.fillText(event.type.replace('_', ' '), left + 4 * devicePixelRatio, bbox.top + 10 * devicePixelRatio);
    }
    ctx.restore();
  }

  show(history, forecast, events, fromMillis) {
    const ahead = forecast.map((row) => ({ ...row, isForecast: true }));
    const rows = [...history, ...ahead.filter((row) => !(row.time <= history.at(-1)?.time))];
    const seconds = rows.map((row) => Date.parse(row.time) / 1000);
    const values = LINES.map((line) => rows.map((row, i) => line.of(row, i, rows) ?? null));
    this.#rows = rows;
    this.#events = events;
    this.#range = [fromMillis / 1000, seconds.at(-1) ?? Date.now() / 1000];
    this.#plot.setData([seconds, ...values]);

    const isDrawn = (i) => values[i].some((value) => value !== null);
    const bandLabel = history.some((row) => row.kind === 'measured') ? '95% band, from the other links' : '95% band';
    const entries = [
      ...LINES.filter((line, i) => line.key && isDrawn(i)),
      isDrawn(0) && { key: 'band', label: bandLabel },
      events.length > 0 && { key: 'event', label: 'event' },
    ];
    byId('chart-legend').replaceChildren(
      ...entries
        .filter(Boolean)
        .map(({ key, label }) => html('span', {}, html('i', { class: `sample ${key}` }), label)),
      ahead.length > 0 ? '' : html('span', {}, 'No forecast: it needs a working link with enough history.'),
    );
  }
}
