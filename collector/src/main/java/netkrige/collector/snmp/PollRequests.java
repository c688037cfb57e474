package netkrige.collector.snmp;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import netkrige.collector.snmp.protocol.Reply;
import netkrige.collector.snmp.protocol.Request;
import netkrige.collector.snmp.protocol.Session;

/**
 * One cycle's GET requests to one router, one after another so as not to load it. Values are joined
 * to their rows by OID, and one that the agent refuses costs only itself.
 */
final class PollRequests {
  final CompletableFuture<Boolean> done = new CompletableFuture<>();

  private final Session session;
  private final List<MibRow> rows;
  private int firstPending;

  /** Lowered for this cycle, to corner a value that spoils a reply without being named. */
  private int maxOids = Integer.MAX_VALUE;

  long lastReplyNanos;
  boolean hasReply;

  PollRequests(Session session, List<MibRow> rows) {
    this.session = session;
    this.rows = rows;
    rows.forEach(MibRow::startCycle);
    step();
  }

  private void step() {
    while (firstPending < rows.size() && rows.get(firstPending).pending == 0) {
      firstPending++;
    }
    if (firstPending == rows.size() || done.isDone()) {
      done.complete(true);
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
    if (done.isDone()) {
      return;
    }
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
