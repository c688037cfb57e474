// Reads all that the top of the page shows. The page loads this file on its own, so that the daemon
// works on the first answer while the other files arrive.
import { get, tryGet } from './api.js';

export const TROUBLED_STATES = ['went_down', 'overloaded', 'errors'];

/** One more is asked for, to know that the list is cut. */
export const MAX_PORTS = 200;

const DAY_MILLIS = 86_400_000;

async function read(checks = get('health')) {
  const from = Date.now() - DAY_MILLIS;
  const [health, links, routers, findings, troubledPorts, events] = await Promise.all([
    checks,
    get('links'),
    get('routers'),
    get('findings'),
    get('interfaces', { state: TROUBLED_STATES, sort: 'state', top: MAX_PORTS + 1 }),
    // The present is shown even if the store cannot give the past.
    tryGet('events', { from, to: from + 2 * DAY_MILLIS }),
  ]);
  return { health, links, routers, findings, troubledPorts, events };
}

let first = read();
// Its failure is reported once it is asked for.
first.catch(() => {});

/** Takes the health checks, if they have just been read. */
export function readSlot(checks) {
  const slot = first ?? read(checks);
  first = null;
  return slot;
}
