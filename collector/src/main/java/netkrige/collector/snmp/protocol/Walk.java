package netkrige.collector.snmp.protocol;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * Reads the columns of a table side by side, each with its own cursor. A column ends when a reply
 * brings it nothing new, and rows, bytes and time are capped, so no agent can keep a walk going.
 */
public final class Walk {
  public static final int MAX_ROWS = 20_000;

  private static final long MAX_BYTES = 16 << 20;
  private static final long MAX_NANOS = Duration.ofMinutes(5).toNanos();

  /** Takes the values of a walk. A disorderly agent may make it see a cell twice. */
  public interface Visitor {
    void visit(int column, long[] index, Reply value);

    /** A column has ended at an error, such as genErr. */
    default void refused(String error) {}
  }

  private static final class Cursor {
    final int position;
    final Oid column;
    final Set<String> outOfOrder = new HashSet<>();
    long[] last = {};
    long[] highest = {};
    int rows;
    boolean hasAdvanced;

    Cursor(int position, Oid column) {
      this.position = position;
      this.column = column;
    }

    /** Some agents sort a table wrongly, so a step back is followed, but only once to each row. */
    boolean advanceTo(long[] index) {
      if (Arrays.compare(index, highest) > 0) {
        highest = index;
      } else if (Arrays.equals(index, last) || !outOfOrder.add(Arrays.toString(index))) {
        return false;
      }
      last = index;
      rows++;
      hasAdvanced = true;
      return true;
    }
  }

  private final Session session;
  private final Visitor visitor;
  private final List<Cursor> open = new ArrayList<>();
  private final BitSet whole = new BitSet();
  private final CompletableFuture<BitSet> result = new CompletableFuture<>();
  private final long deadlineNanos;
  private int bytesPerValue = 40;
  private long bytes;

  /** An error may be about these columns alone, so it changes only this walk. */
  private boolean avoidsBulk;

  private int maxOids = Integer.MAX_VALUE;

  private Walk(Session session, List<Oid> columns, Visitor visitor) {
    this.session = session;
    this.visitor = visitor;
    columns.forEach(column -> open.add(new Cursor(open.size(), column)));
    deadlineNanos = session.client.nowNanos() + MAX_NANOS;
  }

  /** Completes with the columns that were read to their end; fails if the agent stops answering. */
  public static CompletableFuture<BitSet> of(Session session, List<Oid> columns, Visitor visitor) {
    Walk walk = new Walk(session, columns, visitor);
    walk.step();
    return walk.result;
  }

  private void step() {
    if (open.isEmpty() || bytes > MAX_BYTES || session.client.nowNanos() > deadlineNanos) {
      session.afterRead();
      result.complete(whole);
      return;
    }
    int room =
        Math.max(
            1, Math.min(Math.min(maxOids, session.maxOids()), session.roomBytes() / bytesPerValue));
    List<Cursor> asked = List.copyOf(open.subList(0, Math.min(open.size(), room)));
    Request request =
        session.usesBulk() && !avoidsBulk
            ? Request.getBulk(room / asked.size())
            : Request.getNext();
    asked.forEach(cursor -> request.add(cursor.column.plus(cursor.last)));
    session.step(
        request, reply -> take(request, asked, reply), this::step, result::completeExceptionally);
  }

  private void take(Request request, List<Cursor> asked, Reply reply) {
    bytes += reply.sizeBytes();
    if (reply.isError()) {
      refused(request, asked, reply);
      return;
    }
    asked.forEach(cursor -> cursor.hasAdvanced = false);
    int count = 0;
    for (; count < request.size() && reply.next(); count++) {
      Cursor cursor = asked.get(count % asked.size());
      if (whole.get(cursor.position)) {
        continue;
      }
      if (reply.isEndOfMib() || !reply.isIn(cursor.column)) {
        whole.set(cursor.position);
        continue;
      }
      long[] index = reply.indexIn(cursor.column);
      if (cursor.rows < MAX_ROWS && cursor.advanceTo(index) && reply.exists()) {
        visitor.visit(cursor.position, index, reply);
      }
    }
    if (count == 0) {
      refused(request, asked, reply);
      return;
    }
    // A reply may stop in the middle of a row; the columns that it did not reach are asked again.
    asked.subList(0, Math.min(count, asked.size())).stream()
        .filter(cursor -> whole.get(cursor.position) || !cursor.hasAdvanced)
        .forEach(open::remove);
    bytesPerValue = Math.max(3 * bytesPerValue / 4, 5 * reply.sizeBytes() / (4 * count));
  }

  private void refused(Request request, List<Cursor> asked, Reply reply) {
    int culprit = reply.isError() ? reply.culprit(asked.size()) : -1;
    if (reply.isTooBig() && session.halve(request)) {
      return;
    }
    if (request.isBulk()) {
      avoidsBulk = true;
    } else if (culprit < 0 && request.size() > 1) {
      maxOids = request.size() / 2;
    } else {
      maxOids = Integer.MAX_VALUE;
      if (reply.isError() && !reply.isNoSuchName()) {
        visitor.refused(reply.errorName());
      }
      Cursor cursor = asked.get(Math.max(0, culprit));
      // This is how version 1 says that nothing follows.
      whole.set(cursor.position, reply.isNoSuchName());
      open.remove(cursor);
    }
  }
}
