package netkrige.collector.snmp;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import netkrige.collector.snmp.protocol.Reply;
import netkrige.collector.snmp.protocol.Request;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.SnmpException;
import org.jspecify.annotations.Nullable;

/**
 * One cycle's GET requests to one router, one after another so as not to load it. The ports of
 * links and the edge go first. Values are joined to their rows by OID, and one that the agent
 * refuses costs only itself, and is left out until it passes a recheck.
 */
final class PollRequests {
  /** False if it was cut short. */
  final CompletableFuture<Boolean> done = new CompletableFuture<>();

  private final Session session;
  private final List<MibRow> rows;
  private final int linkRows;
  private final long lateBefore;
  private final long timeoutsBefore;
  private final GapReport gaps;
  private MibRow[] askedRows = {};
  private MibColumn[] askedColumns = {};
  private @Nullable Request answered;
  private int firstPending;
  private boolean isCut;

  /** Lowered for this cycle, to corner a value that spoils a reply without being named. */
  private int maxOids = Integer.MAX_VALUE;

  long lastReplyNanos;
  boolean hasReply;
  private boolean hasPortReply;

  /** When the ports of links and the edge had all been read. */
  long linksNanos;

  /** The others go after the ports of links and the edge, from the position {@code firstOther}. */
  PollRequests(
      Session session, Scalars scalars, RecordedPorts ports, int firstOther, GapReport gaps) {
    this.session = session;
    this.gaps = gaps;
    lateBefore = session.lateReplies();
    timeoutsBefore = session.timeouts();
    rows = new ArrayList<>(ports.meters().size() + 1);
    rows.add(scalars);
    rows.addAll(ports.linksFirst(firstOther));
    linkRows = 1 + ports.metered().cardinality();
    rows.forEach(MibRow::startCycle);
    step();
  }

  /** A value that hangs the agent must not keep the next cycle from those behind it. */
  private void fail(Throwable failure) {
    if (SnmpException.of(failure).isIgnoredValue() && !(askedRows[0] instanceof Scalars)) {
      refuse(0, "silence");
    }
    done.completeExceptionally(failure);
  }

  /** Whether requests were lost, as opposed to being answered late. */
  boolean hasLosses() {
    return session.timeouts() > timeoutsBefore && session.lateReplies() == lateBefore;
  }

  /** Whether all that it asked about ports was lost. */
  boolean hasOnlyLosses() {
    return !hasPortReply && hasLosses();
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
    Request request = answered == null ? Request.get(room) : answered.clear();
    answered = null;
    if (askedRows.length < room) {
      askedRows = new MibRow[room];
      askedColumns = new MibColumn[room];
    }
    int roomBytes = session.roomBytes();
    int bytes = 0;
    int count = 0;
    for (int i = firstPending; i < rows.size(); i++) {
      MibRow row = rows.get(i);
      bytes += row.replyBytes();
      // A row is split only if it must be, so that its name vouches for its counters.
      if (i > firstPending && (bytes > roomBytes || count + Integer.bitCount(row.pending) > room)) {
        break;
      }
      for (int left = row.pending; left != 0 && count < room; left &= left - 1) {
        MibColumn column = MibColumn.first(left);
        askedRows[count] = row;
        askedColumns[count++] = column;
        request.add(column.oid, row.index);
      }
    }
    session.step(request, reply -> take(request, reply), this::step, this::fail);
  }

  private void take(Request request, Reply reply) {
    if (isCut) {
      return;
    }
    linksNanos = hasLinks() ? linksNanos : reply.atNanos();
    hasReply = true;
    lastReplyNanos = reply.atNanos();
    int count = request.size();
    hasPortReply |= !(askedRows[count - 1] instanceof Scalars);
    if (reply.isError()) {
      if (!reply.isTooBig() || !session.halve(request)) {
        int culprit = count == 1 ? 0 : reply.culprit(count);
        if (culprit < 0) {
          maxOids = count / 2;
        } else {
          if (reply.isNoSuchName()) {
            askedRows[culprit].lacks(askedColumns[culprit]);
            askedRows[culprit].pending &= ~askedColumns[culprit].bit;
          } else {
            refuse(culprit, reply.errorName());
          }
          maxOids = Integer.MAX_VALUE;
        }
      }
      return;
    }
    answered = request;
    // What follows a malformed value, or a reply cut short, is asked for again.
    for (int i = 0; i < count; i++) {
      if (!reply.next()) {
        if (i == 0) {
          refuse(0, "an empty or malformed reply");
        }
        break;
      }
      MibRow row = askedRows[i];
      MibColumn column = askedColumns[i];
      if (reply.isAt(column.oid, row.index)) {
        row.accept(column, reply);
      }
      row.pending &= ~column.bit;
    }
  }

  private void refuse(int position, String answer) {
    MibRow row = askedRows[position];
    MibColumn column = askedColumns[position];
    row.pending &= ~column.bit;
    if (column.isIn(row.needed())) {
      row.refused |= column.bit;
      gaps.noteRefusal(answer);
      session.recheck(column.oid, row.index, () -> row.refused &= ~column.bit);
    } else {
      row.lacks(column);
    }
  }
}
