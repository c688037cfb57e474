package netkrige.collector.snmp;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Session;
import org.jspecify.annotations.Nullable;

/** When to walk a router's interface table, and the ports that it gave. For the client's thread. */
final class TableWalks {
  private static final long WALK_EVERY_NANOS = Duration.ofMinutes(15).toNanos();
  private static final CompletableFuture<Boolean> DONE = CompletableFuture.completedFuture(true);

  private final String router;
  private final Client client;
  private final Session session;
  private final PortMeter.Shared shared;
  private final Consumer<RecordedPorts> listener;
  private final Duration slot;
  private WantedPorts patterns;
  private @Nullable RecordedPorts recorded;
  private CompletableFuture<Boolean> walk = DONE;
  private boolean isStale;
  private boolean wantsWalk;
  private long startNanos;
  private long tookNanos;

  /** The listener is told of each list of ports that is taken into use. */
  TableWalks(
      String router,
      WantedPorts patterns,
      Duration slot,
      Client client,
      Session session,
      PortMeter.Shared shared,
      Consumer<RecordedPorts> listener) {
    this.router = router;
    this.patterns = patterns;
    this.slot = slot;
    this.client = client;
    this.session = session;
    this.shared = shared;
    this.listener = listener;
  }

  /** Null until a walk has ended. */
  @Nullable RecordedPorts recorded() {
    return recorded;
  }

  void choose(WantedPorts wanted) {
    if (!wanted.equals(patterns)) {
      patterns = wanted;
      walkInBackground();
    }
  }

  /** Notes that the table may have changed, or that it is known to be wrong. */
  void doubt(boolean mayHaveChanged, boolean isWrong) {
    wantsWalk |= mayHaveChanged;
    isStale |= isWrong;
  }

  /** Whether rates must be held back until the table has been walked again. */
  boolean isStale() {
    return isStale;
  }

  /** Whether no port can be read before a walk. */
  boolean isNeeded() {
    return recorded == null || isStale;
  }

  CompletableFuture<Boolean> walkIfNeeded() {
    return isNeeded() ? walk() : DONE;
  }

  /** Walks away from the tick, so that it delays no other router's reading. */
  void walkLaterIfDue() {
    long ageNanos = client.nowNanos() - startNanos;
    // Routers that were started together are not all walked in the same cycle.
    long usualNanos =
        WALK_EVERY_NANOS / 256 * (256 + (Integer.reverse(router.hashCode() * 0x9E3779B9) & 255));
    if (isStale
        || ageNanos >= Math.max(10 * tookNanos, wantsWalk ? 5 * slot.toNanos() : usualNanos)) {
      client.after(slot.dividedBy(4), this::walkInBackground);
    }
  }

  private void walkInBackground() {
    wantsWalk = true;
    var unused = walk();
  }

  private CompletableFuture<Boolean> walk() {
    if (walk.isDone()) {
      startNanos = client.nowNanos();
      walk = InterfaceTable.read(session).thenApply(this::adopt);
    }
    return walk;
  }

  private boolean adopt(InterfaceTable table) {
    tookNanos = client.nowNanos() - startNanos;
    wantsWalk = !table.isWhole();
    // A list that broke off is better than none, but worse than the last whole one.
    if (table.isWhole() || recorded == null || !recorded.isWhole() || isStale) {
      recorded = RecordedPorts.choose(router, patterns, table, shared, recorded);
      isStale = false;
      listener.accept(recorded);
    }
    return true;
  }
}
