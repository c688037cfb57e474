// A table that sorts by any column, and shows long lists a part at a time.
import { html } from './dom.js';

const collator = new Intl.Collator(undefined, { numeric: true });

export class Table {
  #holder;
  #columns;
  #options;
  #rows = [];
  #sort;
  #shown;

  /**
   * A column has a `title`, a `value` to sort by, and may have a `cell` to show and a `style`.
   * The options are the first column to `sortBy`, `isDescending`, `pageRows`, a text for `empty`,
   * and `isSelected`.
   */
  constructor(holder, columns, options) {
    this.#holder = holder;
    this.#columns = columns;
    this.#options = options;
    this.#shown = options.pageRows;
    this.#sort = { column: columns.find(({ title }) => title === options.sortBy), sign: options.isDescending ? -1 : 1 };
  }

  /** Rows with no value go last, whichever way the rest run. */
  #compare(first, second) {
    const [a, b] = [first, second].map(this.#sort.column.value);
    if (a == null || b == null) {
      return (a == null) - (b == null);
    }
    return this.#sort.sign * (typeof a === 'string' ? collator.compare(a, b) : a - b);
  }

  #heading(column) {
    const isSorted = column === this.#sort.column;
    const click = () => {
      this.#sort = { column, sign: isSorted ? -this.#sort.sign : column.style?.includes('number') ? -1 : 1 };
      this.show(this.#rows);
    };
    const order = this.#sort.sign > 0 ? 'ascending' : 'descending';
    return html(
      'th',
      { class: column.style, 'aria-sort': isSorted ? order : null },
      html('button', { click }, column.title),
    );
  }

  #row(row) {
    const cells = this.#columns.map((column) =>
      html('td', { class: column.style }, (column.cell ?? column.value)(row) ?? '–'),
    );
    return html('tr', { class: this.#options.isSelected?.(row) ? 'selected' : null }, ...cells);
  }

  show(rows) {
    this.#rows = rows;
    if (rows.length === 0) {
      this.#holder.replaceChildren(html('p', { class: 'muted' }, this.#options.empty));
      return;
    }
    const controls = () => [...this.#holder.querySelectorAll('a, button')];
    const focused = controls().indexOf(document.activeElement);
    const scrolled = this.#holder.firstChild?.scrollLeft ?? 0;
    const body = [...rows].sort((a, b) => this.#compare(a, b)).slice(0, this.#shown);
    const showMore = () => {
      this.#shown *= 4;
      this.show(this.#rows);
    };
    const head = html('thead', {}, html('tr', {}, ...this.#columns.map((column) => this.#heading(column))));
    this.#holder.replaceChildren(
      html(
        'div',
        { class: 'scroller' },
        html('table', {}, head, html('tbody', {}, ...body.map((row) => this.#row(row)))),
      ),
      body.length < rows.length
        ? html('button', { class: 'more', click: showMore }, `Show more (${body.length} of ${rows.length})`)
        : '',
    );
    // A refresh must not take the reader's place away.
    this.#holder.firstChild.scrollLeft = scrolled;
    controls()[focused]?.focus({ preventScroll: true });
  }
}
