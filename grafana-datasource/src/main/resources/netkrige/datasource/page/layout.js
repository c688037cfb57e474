// Places routers: by their location where they have one, and else so that the distance between
// two is near their number of hops. The same network always gets the same picture.
const ROUNDS = 25;
const CLEARANCE_HOPS = 0.2;

/** A larger network has no room to keep every router clear of every cable. */
const MOST_ROUTERS_TO_CLEAR = 40;

/** It shares no factor with the number of pairs, so its steps visit each once. */
const PRIME_STRIDE = 1_000_003;

function hopsFrom(start, neighbours) {
  const hops = new Array(neighbours.length).fill(Infinity);
  hops[start] = 0;
  const queue = [start];
  for (const node of queue) {
    for (const next of neighbours[node]) {
      if (hops[next] === Infinity) {
        hops[next] = hops[node] + 1;
        queue.push(next);
      }
    }
  }
  return hops;
}

/** Longitudes are cut at their widest gap, so that a network across the Pacific stays whole. */
function project(routers) {
  const located = routers.filter((router) => router.latitude != null);
  const longitudes = located.map((router) => router.longitude).sort((a, b) => a - b);
  const gaps = longitudes.map((each, i) => each - (i > 0 ? longitudes[i - 1] : longitudes.at(-1) - 360));
  const west = longitudes[gaps.indexOf(Math.max(...gaps))];
  const latitude = located.reduce((sum, router) => sum + router.latitude / located.length, 0);
  const squeeze = Math.cos((latitude * Math.PI) / 180);
  return routers.map((router) =>
    router.latitude == null ? null : { x: ((router.longitude - west + 360) % 360) * squeeze, y: -router.latitude },
  );
}

/** The usual length of a cable between located routers. */
function hopLength(fixed, cables) {
  const lengths = cables
    .filter(([a, b]) => fixed[a] && fixed[b])
    .map(([a, b]) => Math.hypot(fixed[a].x - fixed[b].x, fixed[a].y - fixed[b].y))
    .filter((length) => length > 0)
    .sort((a, b) => a - b);
  return lengths[lengths.length >> 1] ?? 1;
}

/** Each pair with a router that may move, as three numbers: both routers and their hops. In a mixed order. */
function freePairs(fixed, neighbours) {
  const count = neighbours.length;
  const hops = neighbours.map((_, node) => hopsFrom(node, neighbours));
  const apart = 1 + hops.reduce((most, row) => Math.max(most, ...row.filter((each) => each < Infinity)), 1);
  const pairs = new Uint16Array(3 * count * count);
  let end = 0;
  for (let visit = 0, pair = 0; visit < count * count; visit++) {
    pair = (pair + PRIME_STRIDE) % (count * count);
    const a = pair % count;
    const b = (pair - a) / count;
    if (a < b && !(fixed[a] && fixed[b])) {
      pairs[end++] = a;
      pairs[end++] = b;
      pairs[end++] = Math.min(hops[a][b], apart);
    }
  }
  return { pairs: pairs.subarray(0, end), apart };
}

/** Moves pair after pair towards its distance, by less in each round. Typed arrays make this many times quicker. */
function relax(points, fixed, neighbours, unit) {
  const { pairs, apart } = freePairs(fixed, neighbours);
  const [x, y] = ['x', 'y'].map((axis) => Float64Array.from(points, (point) => point[axis]));
  const share = Float64Array.from(fixed, (place) => (place ? 0 : 0.5));
  const round = (heat) => {
    for (let i = 0; i < pairs.length; i += 3) {
      const a = pairs[i];
      const b = pairs[i + 1];
      const hops = pairs[i + 2];
      const dx = x[a] - x[b];
      const dy = y[a] - y[b];
      const distance = Math.sqrt(dx * dx + dy * dy) || 1e-9;
      const pull = Math.min(1, heat / (hops * hops)) * (1 - (hops * unit) / distance);
      x[a] -= share[a] * pull * dx;
      y[a] -= share[a] * pull * dy;
      x[b] += share[b] * pull * dx;
      y[b] += share[b] * pull * dy;
    }
  };
  for (let i = 0; i < ROUNDS; i++) {
    round(apart ** 2 * (0.05 / apart ** 2) ** (i / (ROUNDS - 1)));
  }
  return points.map((_, i) => ({ x: x[i], y: y[i] }));
}

/** Moves routers that lie on a cable of others off it, or else its ends, so that no cable hides another. */
function clearCables(points, fixed, cables, unit) {
  const move = (node, [dx, dy], sign) => {
    points[node] = fixed[node] ? points[node] : { x: points[node].x + sign * dx, y: points[node].y + sign * dy };
  };
  for (const [a, b] of cables) {
    points.forEach((point, node) => {
      const [dx, dy] = [points[b].x - points[a].x, points[b].y - points[a].y];
      const length = Math.hypot(dx, dy);
      const along = ((point.x - points[a].x) * dx + (point.y - points[a].y) * dy) / length;
      const aside = ((point.y - points[a].y) * dx - (point.x - points[a].x) * dy) / length;
      const lack = CLEARANCE_HOPS * unit - Math.abs(aside);
      if (node !== a && node !== b && along > 0 && along < length && lack > 0) {
        const step = [-dy, dx].map((part) => ((aside < 0 ? -lack : lack) * part) / length / 4);
        move(node, step, 1);
        [a, b].forEach((end) => move(end, step, -1));
      }
    });
  }
}

/** Turns a free layout so that it lies along the screen's long side. */
function levelled(points) {
  const mean = (of) => points.reduce((sum, point) => sum + of(point) / points.length, 0);
  const [x, y] = [mean((p) => p.x), mean((p) => p.y)];
  const angle =
    Math.atan2(
      2 * mean((p) => (p.x - x) * (p.y - y)),
      mean((p) => (p.x - x) ** 2 - (p.y - y) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map((p) => ({ x: p.x * cos + p.y * sin, y: p.y * cos - p.x * sin }));
}

/** A map from each router's name to a point, in no particular unit. */
export function layOut(routers, links) {
  const position = new Map(routers.map((router, i) => [router.router, i]));
  const cables = links.map((link) => [position.get(link.src), position.get(link.dst)]);
  const neighbours = routers.map(() => []);
  cables.forEach(([from, to]) => neighbours[from].push(to));
  const fixed = project(routers);
  const unit = hopLength(fixed, cables);
  const centre = fixed.find(Boolean) ?? { x: 0, y: 0 };
  const sharing = new Map();
  let points = fixed.map((place, i) => {
    // Routers at one site, and free ones at the start, go on a spiral.
    const key = place ? `${place.x} ${place.y}` : '';
    const turn = place ? (sharing.get(key) ?? 0) : i + 1;
    sharing.set(key, turn + 1);
    const radius = unit * Math.sqrt(turn) * (place ? 0.25 : 1);
    const { x, y } = place ?? centre;
    return { x: x + radius * Math.cos(2.4 * turn), y: y + radius * Math.sin(2.4 * turn) };
  });
  if (!fixed.every(Boolean)) {
    points = relax(points, fixed, neighbours, unit);
    for (let round = 0; round < ROUNDS && routers.length <= MOST_ROUTERS_TO_CLEAR; round++) {
      clearCables(points, fixed, cables, unit);
    }
    points = fixed.some(Boolean) ? points : levelled(points);
  }
  return new Map(routers.map((router, i) => [router.router, points[i]]));
}
