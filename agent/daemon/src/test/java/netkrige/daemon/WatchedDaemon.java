package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.NavigableSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import netkrige.config.InputException;
import netkrige.storage.store.StoreException;
import netkrige.storage.store.StoreReader;
import netkrige.testbed.Child;
import netkrige.testbed.FakeTime;
import netkrige.testbed.Loopback;

/**
 * A daemon with 1 s slots that faults are done to, while a thread notes what it serves and says.
 */
final class WatchedDaemon implements AutoCloseable {
  /** Health allows three intervals, and a slot is served a little after it is stored. */
  private static final Duration LONGEST_GREEN_WAIT = Duration.ofSeconds(5);

  final String role;
  final Site site;
  final NavigableSet<Instant> served = new ConcurrentSkipListSet<>();
  final List<String> violations = new CopyOnWriteArrayList<>();
  final AtomicLong greenAnswers = new AtomicLong();
  final AtomicLong redAnswers = new AtomicLong();

  /** Those that were served while the disk was full, and died with the process. */
  int slotsKilledInMemory;

  private final FakeTime time;
  private final ScheduledExecutorService watcher = Executors.newSingleThreadScheduledExecutor();
  private Child process;
  private Duration clockAhead = Duration.ZERO;
  private volatile boolean isUp;
  private boolean isDiskFull;
  private boolean mayHoldSlots;
  private long newestStored;
  private long storedAtNanos;

  WatchedDaemon(String role, Site site) throws IOException {
    this.role = role;
    this.site = site;
    time = new FakeTime(site.folder);
    process = site.start(time.environment(), "--role", role);
    var unused = watcher.scheduleWithFixedDelay(this::look, 0, 300, TimeUnit.MILLISECONDS);
  }

  private synchronized void look() {
    try {
      String route = role.equals("collector") ? "/api/v1/interfaces" : "/api/v1/links";
      JsonNode slot = Loopback.json(Loopback.get(site.port, route)).path(0).path("time");
      if (slot.isTextual()) {
        served.add(Instant.parse(slot.asText()));
        isUp = true;
      }
      long askedAtNanos = System.nanoTime();
      // The other checks could hide a fault of these two.
      boolean isGreen =
          Loopback.json(Loopback.get(site.port, "/api/v1/health"))
              .valueStream()
              .filter(check -> check.get("component").asText().matches("slots|store"))
              .allMatch(check -> check.get("ok").asBoolean());
      (isGreen ? greenAnswers : redAnswers).incrementAndGet();
      noteNewestStored();
      if (isGreen && askedAtNanos - storedAtNanos > LONGEST_GREEN_WAIT.toNanos()) {
        violations.add(Instant.now() + ": green, with no slot since " + newestStored);
      }
    } catch (IOException | InputException | StoreException starting) {
      // It is not listening yet, or is still making its store.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      violations.add(e.toString());
    }
  }

  private void noteNewestStored() {
    try (StoreReader store = StoreReader.open(site.stateDir())) {
      long newest = store.lastSlotUntil(Long.MAX_VALUE);
      if (newest != newestStored) {
        newestStored = newest;
        storedAtNanos = System.nanoTime();
        mayHoldSlots &= isDiskFull || served.higher(Instant.ofEpochSecond(newest)) != null;
      }
    }
  }

  /** Whether this process has served a slot. */
  boolean isUp() {
    return isUp;
  }

  synchronized void killAndStart() throws IOException {
    assertRuns();
    process.close();
    noteNewestStored();
    if (mayHoldSlots) {
      NavigableSet<Instant> lost = served.tailSet(Instant.ofEpochSecond(newestStored), false);
      slotsKilledInMemory += lost.size();
      lost.clear();
    }
    isUp = false;
    isDiskFull = false;
    mayHoldSlots = false;
    // Nothing can tell a start with the clock some hours ahead from one after a downtime.
    if (isAheadLikeADowntime(clockAhead)) {
      setClockAhead(Duration.ZERO);
    }
    process = site.start(time.environment(), "--role", role);
  }

  static boolean isAheadLikeADowntime(Duration ahead) {
    return ahead.toMinutes() > 0 && ahead.toDays() <= 366;
  }

  void setClockAhead(Duration ahead) throws IOException {
    clockAhead = ahead;
    time.setAhead(ahead);
  }

  synchronized void setDiskFull(boolean isFull) throws IOException {
    if (isFull || isDiskFull) {
      process.limitFiles(isFull ? "16000" : "unlimited");
    }
    isDiskFull = isFull;
    mayHoldSlots |= isFull;
  }

  void reload(String yaml) throws IOException {
    site.configure(yaml);
    process.signal("HUP");
  }

  /** Waits until a slot this late is served, no link is down, and InfluxDB has everything. */
  void awaitCalm(Instant slotEnd) throws IOException {
    process.awaitUntil(
        () ->
            served.last().isAfter(slotEnd)
                && site.metric("netkrige_events_open{type=\"link_down\"}") == 0
                && site.metric("netkrige_influxdb_waiting_points") == 0);
  }

  private void assertRuns() throws IOException {
    assertThat(process.isAlive()).as(process.stderr()).isTrue();
    assertThat(process.stderr()).doesNotContain("\tat ", "damaged");
  }

  void stop() throws IOException {
    assertRuns();
    assertThat(process.stop()).isZero();
  }

  @Override
  public void close() {
    watcher.shutdownNow();
    process.close();
  }
}
