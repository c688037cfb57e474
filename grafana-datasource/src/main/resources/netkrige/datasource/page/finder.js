// The search for a router, and the line that leads from the one found to its cables.
import { byId, html, refill } from './dom.js';
import { figure, percent } from './format.js';

export class Finder {
  #network;
  #names = [];
  #found;

  /** `onChoice` gets the `router` that was asked for. */
  constructor(onChoice) {
    const search = () => {
      const text = byId('router-search').value.trim();
      const folded = text.toLowerCase();
      const tests = [
        (name) => name === text,
        (name) => name.toLowerCase().startsWith(folded),
        (name) => name.toLowerCase().includes(folded),
      ];
      const router = text && tests.map((test) => this.#names.find(test)).find(Boolean);
      if (router) {
        onChoice({ router });
      } else {
        this.find(text);
      }
    };
    byId('finder').onsubmit = (event) => {
      event.preventDefault();
      search();
    };
    // A pick from the browser's list comes as an input of no type, or as a replacement.
    byId('router-search').oninput = ({ inputType }) =>
      (!inputType || inputType === 'insertReplacementText') && search();
  }

  show(network) {
    const names = network.linkedRouters.map(({ router }) => router).sort((a, b) => a.length - b.length);
    if (names.join('\n') !== this.#names.join('\n')) {
      refill(byId('router-names'), ...names.map((value) => html('option', { value })));
    }
    this.#names = names;
    this.#network = network;
    this.find(this.#found);
  }

  find(router) {
    this.#found = router;
    const links = this.#network
      .linksFrom(router)
      .flatMap((link, i) => [
        i > 0 ? ', ' : ' to ',
        this.#network.anchor(link.link, link.link.slice(`${router}->`.length)),
        ` ${figure(link, percent(link.utilization))}`,
      ]);
    const line = links.length > 0 ? [html('b', {}, router), ...links] : [`No router on the map matches “${router}”.`];
    refill(byId('found'), ...(router ? line : []));
  }
}
