// Made-up networks for the page's tests and its benchmark. Each function returns a config.
import assert from 'node:assert/strict';
import { freePort, inModule, startInfluxd, startProgram } from './rig.js';

const PAST_MINUTES = 30;
const FUTURE_MINUTES = 30;
const SPEEDS_BPS = [1e9, 1e10, 4e10, 1e11, 4e11, 8e11, 16e11];

/**
 * Starts an InfluxDB with Telegraf's counters, from half an hour ago to as far ahead. A port has a `router`, a
 * `name`, `inBps` and `outBps`, and may have `speedBps`, `isDown`, and `isSilent` for the last ten minutes.
 */
export async function telegraf(test, ports) {
  const url = await startInfluxd(test);
  const now = 60 * Math.floor(Date.now() / 60_000);
  await fetch(`${url}/query?q=CREATE+DATABASE+telegraf`, { method: 'POST' });
  for (let minute = -PAST_MINUTES; minute < FUTURE_MINUTES; minute++) {
    const lines = ports
      .filter((port) => !port.isSilent || minute < -10)
      .map(({ router, name, inBps, outBps, speedBps = 1e10, isDown }) => {
        const octets = (bps) => Math.round(1e9 + 7.5 * bps * (PAST_MINUTES + minute + 0.03 * Math.sin(minute + bps)));
        const fields = `ifHCInOctets=${octets(inBps)}i,ifHCOutOctets=${octets(outBps)}i,ifHighSpeed=${speedBps / 1e6}i`;
        const tags = `agent_host=${router.replace(/[ =,]/g, '\\$&')},ifName=${name}`;
        return `interface,${tags} ${fields},ifOperStatus=${isDown ? 2 : 1}i ${now + 60 * minute}`;
      });
    const written = await fetch(`${url}/write?db=telegraf&precision=s`, { method: 'POST', body: lines.join('\n') });
    assert.equal(written.status, 204);
  }
  return { interval: '1m', influxdb: { url, telegraf: {}, read_history: `${PAST_MINUTES - 2}m` } };
}

function seededRandom(seed) {
  return () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** Each router joins the two nearest before it, with distance as the metric. */
function wire(routerCount, random) {
  const places = Array.from({ length: routerCount }, () => [random(), random()]);
  const metric = (a, b) => 1 + Math.round(1e5 * Math.hypot(places[a][0] - places[b][0], places[a][1] - places[b][1]));
  return places.flatMap((_, to) =>
    [...Array(to).keys()]
      .sort((a, b) => metric(a, to) - metric(b, to))
      .slice(0, 2)
      .map((from) => ({ ends: [from, to], metric: metric(from, to), bps: [0, 0] })),
  );
}

/** Adds to the cables a flow between each two routers, in proportion to their sizes, over the shortest path. */
function route(cables, sizes) {
  const cablesAt = sizes.map((_, router) => cables.filter(({ ends }) => ends.includes(router)));
  sizes.forEach((size, source) => {
    const reached = new Map([[source, { distance: 0 }]]);
    const order = [];
    for (const open = new Set([source]); open.size > 0;) {
      const next = [...open].reduce((a, b) => (reached.get(a).distance <= reached.get(b).distance ? a : b));
      open.delete(next);
      order.push(next);
      for (const cable of cablesAt[next]) {
        const side = cable.ends.indexOf(next);
        const distance = reached.get(next).distance + cable.metric;
        if (!(reached.get(cable.ends[1 - side])?.distance <= distance)) {
          reached.set(cable.ends[1 - side], { distance, cable, side });
          open.add(cable.ends[1 - side]);
        }
      }
    }
    const bps = sizes.map((other) => (2e9 * size * other) / sizes.length);
    for (const router of order.slice(1).reverse()) {
      const { cable, side } = reached.get(router);
      cable.bps[side] += bps[router];
      bps[cable.ends[side]] += bps[router];
    }
  });
}

/**
 * A backbone with two cables for each router, and every other router read from Telegraf. The result names its
 * trouble: a cable that is `cut`, a link that is `full` and a `silent` router.
 */
export async function backbone(test, routerCount) {
  const random = seededRandom(routerCount);
  const cables = wire(routerCount, random);
  const name = (router) => `r${router}`;
  const linkOf = ({ ends }) => ends.map(name).join('->');
  const [cut, full] = [20, 40].map((router) => cables.find(({ ends }) => ends[1] === router));
  const silent = 60;
  route(
    cables.filter((cable) => cable !== cut),
    Array.from({ length: routerCount }, () => 0.5 + random()),
  );
  cables.forEach((cable) => (cable.speedBps = SPEEDS_BPS.find((speed) => speed > 1.6 * Math.max(...cable.bps))));
  full.speedBps = 1e6 * Math.round(full.bps[0] / 0.93e6);
  const ports = cables.flatMap((cable, i) =>
    cable.ends.map((router, side) => ({
      router: name(router),
      name: `et-${i}`,
      inBps: cable.bps[1 - side],
      outBps: cable.bps[side],
      speedBps: cable.speedBps,
      isDown: cable === cut,
      isSilent: router === silent,
      isRead: router % 2 === 0,
    })),
  );
  const config = {
    ...(await telegraf(
      test,
      ports.filter(({ isRead }) => isRead),
    )),
    routers: Object.fromEntries(
      Array.from({ length: routerCount }, (_, i) => [name(i), i % 2 === 0 ? { address: '127.0.0.1' } : {}]),
    ),
    links: cables.map(({ ends, metric, speedBps }, i) => ({
      from: name(ends[0]),
      to: name(ends[1]),
      from_interface: `et-${i}`,
      to_interface: `et-${i}`,
      capacity: speedBps,
      metric,
    })),
  };
  return { config, cut: linkOf(cut), full: linkOf(full), silent: name(silent) };
}

/** Switches of 48 ports, polled over SNMP, of which sw0 does not answer. Port n carries n Mbit/s for "customer n". */
export async function switches(test, switchCount) {
  const port = await freePort();
  const devices = inModule('../benchmarks/collector/Devices.java');
  await startProgram(test, 'java', [devices, switchCount, port, switchCount, 0]).prints('ready');
  const router = (i) => ({ address: `127.1.0.${i + 1}:${port}`, interfaces: ['*'], counter_refresh: '0s' });
  return {
    interval: '5s',
    credentials: { lab: { version: '2c', community: 'public' } },
    routers: Object.fromEntries(Array.from({ length: switchCount }, (_, i) => [`sw${i}`, router(i)])),
  };
}
