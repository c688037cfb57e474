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

  // While something is amiss, the waits grow from five slots to five minutes.
  private static final int FIRST_WAIT_SLOTS = 5;
  private static final double WAIT_GROWTH = 1.25;
  private static final long LONGEST_WAIT_NANOS = Duration.ofMinutes(5).toNanos();

  /** For how long ports that a pattern has lost are expected back. */
  private static final long LOSS_NANOS = Duration.ofDays(1).toNanos();

  private static final CompletableFuture<Boolean> DONE = CompletableFuture.completedFuture(true);

  private final String router;
  private final Client client;
  private final Session session;
  private final MeterSettings settings;
  private final Consumer<RecordedPorts> listener;
  private final Duration slot;
  private WantedPorts patterns;
  private @Nullable RecordedPorts recorded;
  private CompletableFuture<Boolean> walk = DONE;
  private boolean isStale;
  private boolean isChanged;
  private boolean isAmiss;
  private boolean dependsOnStack;
  private double waitSlots = FIRST_WAIT_SLOTS;
  private int mostPorts;
  private long lostNanos;
  private long startNanos;
  private long tookNanos;

  /** The listener is told of each list of ports that is taken into use. */
  TableWalks(
      String router,
      WantedPorts patterns,
      Duration slot,
      Client client,
      Session session,
      MeterSettings settings,
      Consumer<RecordedPorts> listener) {
    this.router = router;
    this.patterns = patterns;
    this.slot = slot;
    this.client = client;
    this.session = session;
    this.settings = settings;
    this.listener = listener;
  }

  /** Null until a walk has ended. */
  @Nullable RecordedPorts recorded() {
    return recorded;
  }

  void choose(WantedPorts wanted) {
    if (!wanted.equals(patterns)) {
      patterns = wanted;
      mostPorts = 0;
      walkInBackground();
    }
  }

  /** Notes that the agent has announced a change, or that the table is known to be wrong. */
  void noteChange(boolean isAnnounced, boolean isWrong) {
    isChanged |= isAnnounced;
    isStale |= isWrong;
  }

  /** Notes that a port is missing or was reset, which a change of the table would explain. */
  void noteAmiss(boolean isSo) {
    isAmiss |= isSo;
  }

  /** Whether a change of ifStackTable matters. */
  boolean dependsOnStack() {
    return dependsOnStack;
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
    boolean isLooking = isAmiss || lacksPorts();
    waitSlots = isLooking && !isChanged ? waitSlots : FIRST_WAIT_SLOTS;
    long firstWaitNanos = FIRST_WAIT_SLOTS * slot.toNanos();
    long waitNanos =
        isChanged || isLooking
            ? Math.max(
                firstWaitNanos,
                (long) Math.min((double) LONGEST_WAIT_NANOS, waitSlots * (double) slot.toNanos()))
            : usualNanos;
    if (isStale || ageNanos >= Math.max(10 * tookNanos, waitNanos)) {
      client.after(slot.dividedBy(4), this::walkInBackground);
    }
  }

  private boolean lacksPorts() {
    return recorded != null
        && (!recorded.isWhole()
            || recorded.lacksPort()
            || (recorded.ports().size() < mostPorts && client.nowNanos() - lostNanos < LOSS_NANOS));
  }

  private void walkInBackground() {
    isAmiss = true;
    var unused = walk();
  }

  private CompletableFuture<Boolean> walk() {
    if (walk.isDone()) {
      startNanos = client.nowNanos();
      waitSlots *= WAIT_GROWTH;
      isChanged = false;
      WantedPorts used = patterns;
      walk =
          PortChoice.read(session, used)
              .thenApply(this::adopt)
              .whenComplete((done, failure) -> isChanged |= !used.equals(patterns));
    }
    return walk;
  }

  private boolean adopt(PortChoice choice) {
    tookNanos = client.nowNanos() - startNanos;
    isAmiss = !choice.table.isWhole();
    // A list that broke off is better than none, but worse than the last whole one.
    if (choice.table.isWhole() || recorded == null || !recorded.isWhole() || isStale) {
      int portsBefore = recorded == null ? 0 : recorded.ports().size();
      recorded = RecordedPorts.of(router, choice, settings, recorded);
      if (recorded.ports().size() < portsBefore) {
        lostNanos = client.nowNanos();
        waitSlots = FIRST_WAIT_SLOTS;
      }
      mostPorts = Math.max(mostPorts, recorded.ports().size());
      dependsOnStack = choice.dependsOnStack();
      isStale = false;
      listener.accept(recorded);
    }
    return true;
  }
}
