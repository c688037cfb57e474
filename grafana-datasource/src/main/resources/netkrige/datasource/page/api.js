// Reads the daemon's API. The token is kept only for as long as the tab is.
const TOKEN_KEY = 'netkrige-token';
const TIMEOUT_MILLIS = 20_000;

export class NeedsToken extends Error {}

export function setToken(token) {
  sessionStorage.setItem(TOKEN_KEY, token);
}

/** A list, with the answer's `notices`. A parameter that is a list is repeated. */
export async function get(route, parameters = {}) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const pairs = Object.entries(parameters).flatMap(([name, values]) => [values].flat().map((each) => [name, each]));
  const response = await fetch(`api/v1/${route}?${new URLSearchParams(pairs)}`, {
    headers: token ? { Authorization: `Bearer ${token}` } : {},
    signal: AbortSignal.timeout(TIMEOUT_MILLIS),
  });
  if (response.status === 401) {
    throw new NeedsToken(token ? 'That token is wrong.' : '');
  }
  const body = await response.json();
  if (!response.ok) {
    throw new Error(body.message);
  }
  return Object.assign(body, { notices: JSON.parse(response.headers.get('Netkrige-Notices') ?? '[]') });
}

/** For a part that the page can do without: a failure is an empty list that `hasFailed`, and says why. */
export const tryGet = (route, parameters) =>
  get(route, parameters).catch((error) => Object.assign([], { notices: [error.message], hasFailed: true }));

/** Makes a loader whose slow answer never replaces a newer one. */
export function newestOnly(load, show) {
  let asked = 0;
  let shown = 0;
  return async (...subject) => {
    const request = ++asked;
    const answer = await load(...subject);
    if (request > shown) {
      shown = request;
      show(answer, ...subject);
    }
  };
}
