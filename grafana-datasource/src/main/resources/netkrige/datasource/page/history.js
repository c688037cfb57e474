// A chart with its choice of range, its legend, and the notices that came with its data.
import { Chart } from './chart.js';
import { html, refill } from './dom.js';
import { sentence } from './format.js';

const RANGES = [
  { label: '1h', hours: 1, horizon: '15m' },
  { label: '6h', hours: 6, horizon: '1h' },
  { label: '24h', hours: 24, horizon: '6h' },
  { label: '7d', hours: 7 * 24, horizon: '1d' },
  { label: '30d', hours: 30 * 24, horizon: '1d' },
];

export class History {
  #range = RANGES[0];
  #figure = html('div', { class: 'chart' });
  #legend = html('div', { class: 'legend' });
  #notices = html('div', { class: 'note notices' });
  #chart;

  /** The buttons go into the heading of the holder's card. */
  constructor(holder, onRangeChange) {
    const buttons = RANGES.map((range) => {
      const click = ({ target }) => {
        this.#range = range;
        buttons.forEach((button) => button.setAttribute('aria-pressed', button === target));
        onRangeChange();
      };
      return html('button', { 'aria-pressed': range === this.#range, click }, range.label);
    });
    holder.parentElement.querySelector('.heading').append(html('div', { class: 'buttons' }, ...buttons));
    holder.append(this.#figure, this.#legend, this.#notices);
  }

  /** The chosen range, up to a slot's time or else up to now. */
  rangeTo(end) {
    const to = end ? Date.parse(end) : Date.now();
    const points = Math.max(400, Math.round(this.#figure.clientWidth / 2));
    return { ...this.#range, from: to - 3_600_000 * this.#range.hours, to, points };
  }

  show(directions, events, range, notices) {
    this.#chart ??= new Chart(this.#figure, this.#legend);
    this.#chart.show(directions, events, range);
    refill(this.#notices, ...[...new Set(notices)].map((text) => html('p', {}, `⚠ ${sentence(text)}`)));
  }
}
