package netkrige.collector.snmp;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import netkrige.collector.snmp.protocol.Reply;
import netkrige.collector.snmp.protocol.Request;
import netkrige.collector.snmp.protocol.Session;

/**
 * One cycle's GET requests to one router, one after another so as not to load it. The ports of
 * links and the edge go first. Values are joined to their rows by OID, and one that the agent
 * refuses costs only itself.
 */
final class PollRequests {
  /** False if it was cut short. */
  final CompletableFuture<Boolean> done = new CompletableFuture<>();

  private final Session session;
  private final List<MibRow> rows;
  private final int linkRows;
  private final long lateBefore;
  private int firstPending;
  private boolean isCut;

  /** Lowered for this cycle, to corner a value that spoils a reply without being named. */
  private int maxOids = Integer.MAX_VALUE;

  long lastReplyNanos;
  boolean hasReply;

  /** When the ports of links and the edge had all been read. */
  long linksNanos;

  PollRequests(Session session, Scalars scalars, RecordedPorts ports) {
    this.session = session;
    lateBefore = session.lateReplies();
    List<PortMeter> meters = ports.meters();
    rows = new ArrayList<>(meters.size() + 1);
    rows.add(scalars);
    ports.metered().stream().forEach(i -> rows.add(meters.get(i)));
    linkRows = rows.size();
    for (int i = 0; i < meters.size(); i++) {
      if (!ports.metered().get(i)) {
        rows.add(meters.get(i));
      }
    }
    rows.forEach(MibRow::startCycle);
    step();
  }

  /** For a router without links, whether there was any reply. */
  boolean hasLinks() {
    return firstPending >= linkRows && (hasReply || firstPending == rows.size());
  }

  /**
   * Takes no more values, so the unread ports keep their baselines. With no reply so far, it ends
   * only when the agent has shown whether it is late or dead.
   */
  void cut() {
    isCut = true;
    if (hasReply) {
      done.complete(false);
    }
  }

  /** Ends a cut reading that still waits, if the agent has shown meanwhile that it is alive. */
  void endIfLate() {
    if (isCut && session.lateReplies() > lateBefore) {
      done.complete(false);
    }
  }

  private void step() {
    while (firstPending < rows.size() && rows.get(firstPending).pending == 0) {
      firstPending++;
    }
    if (firstPending == rows.size() || isCut) {
      done.complete(!isCut);
      return;
    }
    int room = Math.min(maxOids, session.maxOids());
    Request request = Request.get(room);
    MibRow[] askedRows = new MibRow[room];
    MibColumn[] askedColumns = new MibColumn[room];
    int bytes = 0;
    for (int i = firstPending; i < rows.size(); i++) {
      MibRow row = rows.get(i);
      bytes += row.replyBytes();
      // A row is split only if it must be, so that its name vouches for its counters.
      if (i > firstPending
          && (bytes > session.roomBytes()
              || request.size() + Integer.bitCount(row.pending) > room)) {
        break;
      }
      for (int left = row.pending; left != 0 && request.size() < room; left &= left - 1) {
        askedRows[request.size()] = row;
        askedColumns[request.size()] = MibColumn.first(left);
        request.add(MibColumn.first(left).oid, row.index);
      }
    }
    session.step(request, reply -> take(request, askedRows, askedColumns, reply), this::step, done);
  }

  private void take(Request request, MibRow[] askedRows, MibColumn[] askedColumns, Reply reply) {
    if (isCut) {
      return;
    }
    linksNanos = hasLinks() ? linksNanos : reply.atNanos();
    hasReply = true;
    lastReplyNanos = reply.atNanos();
    int count = request.size();
    if (reply.isError()) {
      if (!reply.isTooBig() || !session.halve(request)) {
        int culprit = count == 1 ? 0 : reply.culprit(count);
        if (culprit < 0) {
          maxOids = count / 2;
        } else {
          askedRows[culprit].lacks(askedColumns[culprit]);
          askedRows[culprit].pending &= ~askedColumns[culprit].bit;
          maxOids = Integer.MAX_VALUE;
        }
      }
      return;
    }
    // What follows a malformed value, or a reply cut short, is asked for again.
    for (int i = 0; i < count; i++) {
      boolean isThere = reply.next();
      if (isThere && reply.isAt(askedColumns[i].oid, askedRows[i].index)) {
        askedRows[i].accept(askedColumns[i], reply);
      }
      if (isThere || i == 0) {
        askedRows[i].pending &= ~askedColumns[i].bit;
      }
      if (!isThere) {
        break;
      }
    }
  }
}
