// Two directions over time, the second mirrored below the axis: readings, estimates, bands, forecasts and events.
import uPlot from './uplot.js';
import { html, refill } from './dom.js';
import { band, linkName, marked, rate, roundRate, time, words } from './format.js';

const SIGNS = [1, -1];
const color = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(name);
const isEstimate = (row) => row?.kind === 'filled' || row?.kind === 'virtual';
const dashes = (...lengths) => lengths.map((length) => length * devicePixelRatio);
const font = () => `${11 * devicePixelRatio}px system-ui, sans-serif`;

/** An estimate's line reaches to the readings on either side, so that one filled slot is seen. */
const estimateAt = (row, i, rows) => ([rows[i - 1], row, rows[i + 1]].some(isEstimate) && row.kind ? row.bps : null);

/** The first four are the edges of two bands. */
const LINES = [
  { of: (row) => (row.kind ? row.upper : null), key: 'band', label: '95% band' },
  { of: (row) => (row.kind ? row.lower : null) },
  { of: (row) => (row.isForecast ? row.upper : null) },
  { of: (row) => (row.isForecast ? row.lower : null) },
  {
    of: (row) => (isEstimate(row) ? row.truth_bps : null),
    key: 'truth',
    label: 'simulated truth',
    style: { stroke: color('--truth'), width: 1 },
  },
  {
    of: (row, i, rows, hasMeans) => (hasMeans && row.kind === 'measured' ? row.peak_bps : null),
    key: 'peak',
    label: 'peak',
    style: { stroke: color('--peak'), width: 1 },
  },
  {
    of: (row) => row.slow_bps,
    key: 'steps',
    label: 'slow readings',
    // A row is stamped with its end, so its value holds for the time before it.
    style: { stroke: color('--slow'), width: 2.5, paths: uPlot.paths.stepped({ align: -1 }) },
  },
  {
    of: (row) => (row.kind === 'measured' ? row.bps : null),
    key: 'reading',
    label: 'measured',
    style: { stroke: color('--accent'), width: 1.8, points: { show: true, size: 4, filter: lonePoints } },
  },
  {
    of: estimateAt,
    key: 'estimate',
    label: 'estimate',
    style: { stroke: color('--accent'), width: 2, dash: dashes(6, 3) },
  },
  {
    of: (row) => (row.isForecast ? row.bps : null),
    key: 'forecast',
    label: 'forecast',
    style: { stroke: color('--forecast'), width: 2, dash: dashes(2, 3) },
  },
];

/** A reading between two gaps has no line. */
function lonePoints({ data }, series) {
  const values = data[series];
  return [...values.keys()].filter((i) => values[i] != null && values[i - 1] == null && values[i + 1] == null);
}

function describe(name, row) {
  return [
    `${name}: ${row.kind ?? 'forecast'} ${marked(row, rate(row.bps))}`,
    row.lower != null && `${row.kind === 'measured' ? 'expected' : 'band'} ${band(row)}`,
    row.slow_bps != null && `slow reading ${rate(row.slow_bps)}`,
    row.truth_bps != null && isEstimate(row) && `truth ${rate(row.truth_bps)}`,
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

/** Both halves have one scale, and the quieter keeps room for its name. */
function rateRange(plot, least, most) {
  const floor = Math.max(most, -least, 1000) / 4;
  return [-1.15 * Math.max(-least, floor), 1.15 * Math.max(most, floor)];
}

export class Chart {
  #seconds = [];
  #directions = [];
  #events = [];
  #range = [0, 1];
  #names = [html('div', { class: 'name above' }), html('div', { class: 'name below' })];
  #readout = html('div', { class: 'readout', role: 'status' });
  #legend;
  #plot;

  constructor(holder, legend) {
    this.#legend = legend;
    const axis = {
      stroke: color('--muted'),
      font: '12px system-ui, sans-serif',
      ticks: { show: false },
      grid: { stroke: color('--line'), width: 1 },
    };
    const series = SIGNS.flatMap(() => LINES.map(({ style }) => ({ width: 0, points: { show: false }, ...style })));
    const bands = SIGNS.flatMap((sign, side) =>
      ['--band', '--forecast-band'].map((name, i) => {
        const edges = [1, 2].map((edge) => side * LINES.length + 2 * i + edge);
        return { series: sign > 0 ? edges : edges.reverse(), fill: color(name) };
      }),
    );
    this.#plot = new uPlot(
      {
        width: 300,
        height: 200,
        legend: { show: false },
        cursor: { y: false, drag: { x: false }, points: { show: false } },
        scales: { x: { range: () => this.#range }, y: { range: rateRange } },
        axes: [
          { ...axis, size: 28, space: 70, values: timeTicks },
          { ...axis, size: 72, space: 32, values: (plot, ticks) => ticks.map((bps) => roundRate(Math.abs(bps))) },
        ],
        series: [{}, ...series],
        bands,
        hooks: {
          drawAxes: [(plot) => this.#shadeEvents(plot)],
          draw: [(plot) => this.#drawLevels(plot)],
          setCursor: [(plot) => this.#showReadout(plot.cursor.idx)],
        },
      },
      [[], ...series.map(() => [])],
      holder,
    );
    this.#plot.over.append(...this.#names, this.#readout);
    Object.assign(holder, {
      tabIndex: 0,
      role: 'group',
      ariaLabel: 'Chart. The left and right arrow keys read it out.',
    });
    holder.onkeydown = (event) => this.#moveCursor(event);
    holder.onblur = () => this.#plot.setCursor({ left: -10, top: -10 });
    new ResizeObserver(
      () => holder.clientWidth && this.#plot.setSize({ width: holder.clientWidth, height: holder.clientHeight }),
    ).observe(holder);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#plot.redraw());
  }

  #moveCursor(event) {
    const step = { ArrowLeft: -1, ArrowRight: 1, PageUp: -20, PageDown: 20 }[event.key];
    if (step && this.#seconds.length > 0) {
      event.preventDefault();
      const newest = this.#directions[0].rows.findLastIndex((row) => row.kind);
      const wanted = this.#plot.cursor.idx == null ? newest : this.#plot.cursor.idx + step;
      const position = Math.max(0, Math.min(this.#seconds.length - 1, wanted));
      this.#plot.setCursor({ left: Math.max(0, this.#plot.valToPos(this.#seconds[position], 'x')), top: 0 });
    }
  }

  #showReadout(position) {
    const lines = this.#directions
      .filter(({ rows }) => rows[position]?.bps != null)
      .map(({ name, rows }) => describe(linkName(name), rows[position]));
    const text = lines.length > 0 ? [time(1000 * this.#seconds[position]), ...lines].join('\n') : '';
    if (text !== this.#readout.textContent) {
      this.#readout.textContent = text;
    }
  }

  #shadeEvents({ ctx, bbox, valToPos }) {
    const x = (moment) => Math.max(bbox.left, valToPos(Date.parse(moment) / 1000, 'x', true));
    const newest = this.#directions[0]?.history.at(-1)?.time;
    ctx.save();
    ctx.font = font();
    ctx.textAlign = 'right';
    for (const event of this.#events) {
      const left = x(event.start);
      const right = x(event.end ?? newest ?? event.start);
      // A cut is of the whole cable, and anything else of one direction.
      const zero = valToPos(0, 'y', true);
      const isIn = this.#directions.map(({ name }) => name === event.link || event.type === 'link_down');
      const top = isIn[0] ? bbox.top : zero;
      const height = (isIn[1] ? bbox.top + bbox.height : zero) - top;
      ctx.fillStyle = color('--event')();
      ctx.fillRect(left, top, right - left, height);
      ctx.fillStyle = color('--bad')();
      ctx.fillRect(left, top, devicePixelRatio, height);
      ctx.fillText(
        words(event.type),
        left - 3 * devicePixelRatio,
        isIn[0] ? top + 8 * devicePixelRatio : top + height - 8 * devicePixelRatio,
      );
    }
    ctx.restore();
  }

  /** The zero line, and each direction's 95th percentile. */
  #drawLevels({ ctx, bbox, valToPos }) {
    ctx.save();
    ctx.fillStyle = color('--muted')();
    ctx.font = font();
    ctx.textAlign = 'right';
    ctx.fillRect(bbox.left, valToPos(0, 'y', true), bbox.width, devicePixelRatio);
    this.#directions.forEach(({ summary, isEstimate }, side) => {
      if (summary?.p95_bps > 0) {
        const y = valToPos(SIGNS[side] * summary.p95_bps, 'y', true);
        ctx.fillStyle = color('--text')();
        ctx.fillRect(bbox.left, y, bbox.width, devicePixelRatio / 2);
        ctx.fillText(isEstimate ? '≈95th' : '95th', bbox.left + bbox.width, y - 8 * SIGNS[side] * devicePixelRatio);
      }
    });
    ctx.restore();
  }

  /** Each of two directions has a `name`, rows of `history` and `forecast`, and may have a `summary`. */
  show(directions, events, { from, to }) {
    const byTime = directions.map(({ history, forecast }) => {
      const rows = [...forecast.map((row) => ({ ...row, isForecast: true })), ...history];
      return new Map(rows.map((row) => [Date.parse(row.time) / 1000, row]));
    });
    this.#seconds = [...new Set(byTime.flatMap((rows) => [...rows.keys()]))].sort((a, b) => a - b);
    this.#directions = directions.map((each, side) => ({
      ...each,
      rows: this.#seconds.map((second) => byTime[side].get(second) ?? {}),
    }));
    this.#events = events;
    this.#range = [from / 1000, Math.max(to / 1000, this.#seconds.at(-1) ?? 0)];
    const hasMeans = directions.some(({ history }) => history.some((row) => row.peak_bps > 1.001 * row.bps));
    const values = this.#directions.map(({ rows }, side) =>
      LINES.map((line) =>
        rows.map((row, i) => line.of(row, i, rows, hasMeans)).map((bps) => (bps == null ? null : SIGNS[side] * bps)),
      ),
    );
    this.#plot.setData([this.#seconds, ...values.flat()]);
    directions.forEach(({ name }, side) => (this.#names[side].textContent = `${side ? '↓' : '↑'} ${linkName(name)}`));

    const drawn = LINES.filter(({ key }, i) => key && values.some((lines) => lines[i].some((bps) => bps !== null)));
    refill(
      this.#legend,
      ...[...drawn, ...(events.length > 0 ? [{ key: 'event', label: 'event' }] : [])].map(({ key, label }) =>
        html('span', {}, html('i', { class: `sample ${key}` }), label),
      ),
      drawn.length === 0 && 'No rate is stored for this range.',
    );
  }
}
