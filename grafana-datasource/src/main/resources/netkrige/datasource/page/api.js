// Reads the daemon's API. The token is kept only for as long as the tab is.
const TOKEN_KEY = 'netkrige-token';
const TIMEOUT_MILLIS = 20_000;

export class NeedsToken extends Error {}

export function setToken(token) {
  sessionStorage.setItem(TOKEN_KEY, token);
}

export async function get(route, parameters = {}) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const response = await fetch(`api/v1/${route}?${new URLSearchParams(parameters)}`, {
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
  return body;
}
