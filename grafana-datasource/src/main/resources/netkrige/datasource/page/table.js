// A table that sorts by any column, and shows long lists a part at a time.
import { html, refill } from './dom.js';

const collator = new Intl.Collator(undefined, { numeric: true });

/** On a phone a row wraps, and a cell that `isLabelled` repeats its column's title. */
function row(columns, item, isSelected) {
  const cells = columns.map(({ title, cell, value, style = '', isLabelled }) => {
    const content = (cell ?? value)(item);
    const attributes = { class: content == null ? `${style} none` : style, 'data-label': isLabelled ? title : null };
    return html('td', attributes, content ?? '–');
  });
  return html('tr', isSelected ? { class: 'selected', 'aria-current': true } : {}, ...cells);
}

const plainHeading = ({ title, style }) => html('th', { class: `${style ?? ''} plain` }, title);

export const table = (columns, items, heading = plainHeading, isSelected) =>
  html(
    'table',
    {},
    html('thead', {}, html('tr', {}, ...columns.map(heading))),
    html('tbody', {}, ...items.map((item) => row(columns, item, isSelected?.(item)))),
  );

export class Table {
  #holder;
  #columns;
  #options;
  #rows = [];
  #empty;

  /**
   * A column has a `title`, a `value` to sort by, and may have a `cell` to show and a `style`.
   * The options are the first column to `sortBy`, `isDescending`, `pageRows` and `isSelected`.
   * With `reload`, the server sorts: it is called when `sort` or `shownRows` has changed.
   */
  constructor(holder, columns, options) {
    this.#holder = holder;
    this.#columns = columns;
    this.#options = options;
    this.shownRows = options.pageRows;
    this.sort = { column: columns.find(({ title }) => title === options.sortBy), sign: options.isDescending ? -1 : 1 };
  }

  /** Rows with no value go last, whichever way the rest run. */
  #compare(first, second) {
    const a = this.sort.column.value(first);
    const b = this.sort.column.value(second);
    if (a == null || b == null) {
      return (a == null) - (b == null);
    }
    return this.sort.sign * (typeof a === 'string' ? collator.compare(a, b) : a - b);
  }

  #update() {
    return this.#options.reload ? this.#options.reload() : this.show(this.#rows, this.#empty);
  }

  #heading(column) {
    const isSorted = column === this.sort.column;
    const click = () => {
      this.sort = { column, sign: isSorted ? -this.sort.sign : column.style?.includes('number') ? -1 : 1 };
      this.#update();
    };
    const order = this.sort.sign > 0 ? 'ascending' : 'descending';
    return html(
      'th',
      { class: column.style, 'aria-sort': isSorted ? order : null },
      html('button', { click }, column.title),
    );
  }

  /** The text stands in for a table with no rows. */
  show(rows, empty) {
    this.#rows = rows;
    this.#empty = empty;
    if (rows.length === 0) {
      refill(this.#holder, html('p', { class: 'muted' }, empty));
      return;
    }
    const { reload, isSelected } = this.#options;
    const body = (reload ? rows : [...rows].sort((a, b) => this.#compare(a, b))).slice(0, this.shownRows);
    const click = () => {
      this.shownRows *= 4;
      this.#update();
    };
    const more = reload ? 'Show more' : `Show more (${body.length} of ${rows.length})`;
    refill(
      this.#holder,
      table(this.#columns, body, (column) => this.#heading(column), isSelected),
      body.length < rows.length && html('button', { class: 'more', click, 'data-key': 'more' }, more),
    );
  }
}
