// The routers and links of one slot, joined up.
import { href, html } from './dom.js';
import { linkName } from './format.js';

export class Network {
  #linksByName;
  #linksByRouter = new Map();

  /** The API lists the two directions of each cable together. */
  constructor(routers, links) {
    links.forEach((link, i) => (link.reverse = links[i ^ 1]));
    this.routers = routers;
    // The two lists come from two requests, and a reload may fall between them.
    const known = new Set(routers.map(({ router }) => router));
    this.links = links.filter(({ src, dst }) => known.has(src) && known.has(dst));
    this.cables = this.links.filter((link, i) => i % 2 === 0);
    this.#linksByName = new Map(this.links.map((link) => [link.link, link]));
    this.links.forEach((link) => this.#linksByRouter.set(link.src, [...this.linksFrom(link.src), link]));
    this.linkedRouters = routers.filter(({ router }) => this.#linksByRouter.has(router));
  }

  link(name) {
    return this.#linksByName.get(name);
  }

  linksFrom(router) {
    return this.#linksByRouter.get(router) ?? [];
  }

  /** A name, which leads to its chart or its place on the map if it has one. */
  anchor(name, text = linkName(name)) {
    const choice = this.link(name) ? { link: name } : this.#linksByRouter.has(name) && { router: name };
    return choice ? html('a', { href: href(choice) }, text) : html('b', {}, text);
  }
}
