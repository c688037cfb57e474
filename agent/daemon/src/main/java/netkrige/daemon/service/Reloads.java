package netkrige.daemon.service;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.network.time.Clock;
import netkrige.storage.Metrics;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reloads the config. It is read and checked on the caller's thread, and applied on the slot loop's
 * just after a slot, when the next is furthest away. A bad file changes nothing.
 */
final class Reloads {
  private static final Logger LOG = LoggerFactory.getLogger(Reloads.class);

  /** With long intervals, or no slots at all, a reload waits only this long for one. */
  private static final long MAX_WAIT_NANOS = 15_000_000_000L;

  private record Waiting(Config config, long sinceNanos) {}

  private final Supplier<Config> reader;
  private final Clock clock;
  private final AtomicReference<@Nullable Waiting> waiting = new AtomicReference<>();
  private volatile boolean isLastGood = true;
  private volatile boolean needsRestart;

  Reloads(Supplier<Config> reader, Clock clock) {
    this.reader = reader;
    this.clock = clock;
  }

  void register(Metrics metrics) {
    metrics.flag(
        "netkrige_config_last_reload_successful",
        "0 if the last reload was refused, and the config before it still runs",
        () -> isLastGood);
    metrics.flag(
        "netkrige_config_restart_needed",
        "1 if the config has changes that a reload cannot make",
        () -> needsRestart);
  }

  synchronized void request() {
    try {
      waiting.set(new Waiting(reader.get(), clock.monotonicNanos()));
    } catch (InputException e) {
      waiting.set(null);
      refuse(e);
    }
  }

  /** For the slot loop, at each turn. */
  void applyIfDue(Daemon daemon, boolean hasSlotJustEnded) {
    Waiting next = waiting.get();
    if (next == null
        || !(hasSlotJustEnded || clock.monotonicNanos() - next.sinceNanos() > MAX_WAIT_NANOS)
        || !waiting.compareAndSet(next, null)) {
      return;
    }
    Config read = next.config();
    Config running;
    try {
      running = daemon.reconfigure(read);
    } catch (InputException e) {
      refuse(e);
      return;
    }
    List<String> kept = new ArrayList<>();
    if (!read.interval().equals(running.interval())) {
      kept.add("interval");
    }
    if (!read.storage().equals(running.storage())) {
      kept.add("state_dir, store or influxdb");
    }
    if (!read.http().equals(running.http())) {
      kept.add("http");
    }
    needsRestart = !kept.isEmpty();
    isLastGood = true;
    LOG.info(
        "reloaded the config: {} routers polled, {} cables",
        read.network().polledRouters().size(),
        read.network().cables().size());
    kept.forEach(keys -> LOG.warn("the change to {} takes effect only at a restart", keys));
  }

  private void refuse(InputException e) {
    isLastGood = false;
    LOG.error("reload refused; the old config stays in use");
    String.valueOf(e.getMessage()).lines().forEach(line -> LOG.error("{}", line));
  }
}
