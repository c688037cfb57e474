// Whose traffic is on the chosen link, and which failure would load it most.
import { newestOnly, tryGet } from './api.js';
import { byId, href, html, refill } from './dom.js';
import { band, isUnknown, linkName, percent, rate, sentence, time } from './format.js';
import { table } from './table.js';

const FLOWS = 5;

const note = (text) => html('p', { class: 'note' }, text);
const estimate = (bps) => (bps == null ? '–' : `≈${rate(bps)}`);
const bandColumn = { title: '95% band', style: 'number', isLabelled: true, cell: band };
const notices = (answer) => answer.notices.map((text) => note(sentence(text)));

function showFlows(flows, link) {
  const share = (flow) => (link.bps > 0 && !isUnknown(link) ? `≈${percent(flow.on_link_bps / link.bps)}` : '');
  const columns = [
    { title: 'Flow', cell: (flow) => `${flow.source} → ${flow.destination}` },
    { title: 'On the link', style: 'number', isLabelled: true, cell: (flow) => estimate(flow.on_link_bps) },
    { title: 'Share', style: 'number', isLabelled: true, cell: share },
    { title: 'Whole flow', style: 'number', isLabelled: true, cell: (flow) => estimate(flow.bps) },
    bandColumn,
  ];
  byId('flow-heading').textContent = `Largest flows on ${linkName(link.link)}`;
  refill(
    byId('flows'),
    flows.length > 0 && table(columns, flows),
    flows.length > 0 && note(`Estimates for ${time(flows[0].time)}. A single flow is rough.`),
    flows.length + flows.notices.length === 0 &&
      note(link.down ? 'None while it is down.' : 'No flow is known to cross it.'),
    ...notices(flows),
  );
}

const cause = ({ failure, failure_kind: kind, bps, state }) =>
  failure
    ? `${kind} ${linkName(failure).replace(' → ', ' ↔ ')}`
    : bps == null || state === 'down'
      ? ''
      : 'none adds to it';

/** A plan goes by the whole capacity, so it does not use the words of the tiles, which go by 80%. */
const VERDICTS = {
  overloaded: { style: 'bad', text: 'above capacity' },
  at_risk: { style: 'doubtful', text: 'may pass capacity' },
  unprotected: { text: 'fits' },
  ok: { text: 'fits' },
};

/** What a failure adds to an unknown load is unknown too, unless its whole band is too much. */
function outcome({ state, utilization, lower }, link) {
  const { style, text } = VERDICTS[state] ?? {};
  if (!text || (isUnknown(link) && !(lower > link.capacity_bps))) {
    return state === 'down' ? state : 'unknown';
  }
  return html('span', { class: style }, `≈${percent(utilization)}, ${text}`);
}

function showFailures(answers, link) {
  const rows = answers.flat();
  const columns = [
    { title: 'Link', cell: (row) => linkName(row.link) },
    { title: 'If this fails', style: 'prose', isLabelled: true, cell: cause },
    {
      title: 'Load',
      style: 'number',
      cell: (row) =>
        html(
          'span',
          {},
          outcome(row, row.link === link.link ? link : link.reverse),
          html('small', {}, row.state === 'down' ? '' : band(row)),
        ),
    },
  ];
  const stranded = rows[0]?.stranded_bps;
  const isVague = [link, link.reverse].some(isUnknown);
  refill(
    byId('failures'),
    rows.length > 0 && table(columns, rows),
    stranded != null && note(`A cut of this cable leaves ${isVague ? 'traffic' : estimate(stranded)} with no path.`),
    rows.length > 0 && note(`With the traffic of ${time(rows[0].time)}. For the busy hour, run what-if --at peak.`),
    ...notices(answers[0]),
  );
}

const loadFlows = newestOnly(({ link }) => tryGet('matrix', { link, top: FLOWS }), showFlows);

/** One after the other, since the first may have to wait for the daemon's work. */
const loadFailures = newestOnly(async ({ link, reverse }) => {
  const first = await tryGet('worst-failure', { link });
  return first.length > 0 ? [first, await tryGet('worst-failure', { link: reverse.link })] : [first];
}, showFailures);

let shownName;

/** Both cost the daemon seconds on a large network, so there they wait until a link is chosen. */
export function showPlanning(link, isWanted) {
  if (link.link !== shownName || !isWanted) {
    shownName = link.link;
    const offer = () => note(html('a', { href: href({ link: link.link }) }, `Work it out for ${linkName(link.link)}`));
    byId('flow-heading').textContent = 'Largest flows';
    ['flows', 'failures'].forEach((id) => refill(byId(id), isWanted ? note('Working it out…') : offer()));
  }
  return isWanted && Promise.all([loadFlows(link), loadFailures(link)]);
}
