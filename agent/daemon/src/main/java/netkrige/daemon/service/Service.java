package netkrige.daemon.service;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Supplier;
import netkrige.collector.source.Shard;
import netkrige.config.Config;
import netkrige.network.Estimates;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A daemon as a system service: it stops on SIGTERM, reloads on SIGHUP, and reports to systemd. */
public final class Service implements Daemon.SlotListener {
  /** By then the first walks are over, and most ports have dropped their 32-bit counters. */
  private static final int SLOTS_TO_SETTLE = 3;

  private final Systemd systemd = new Systemd(System.getenv(), Clock.SYSTEM);
  private final Reloads reloads;
  private final Daemon daemon;
  private boolean isReady;
  private long slots;

  private Service(Reloads reloads, Daemon daemon) {
    this.reloads = reloads;
    this.daemon = daemon;
  }

  /** Runs until a signal comes, or the duration has passed. With no role the config decides. */
  public static void run(
      Supplier<Config> reader, @Nullable Role role, Shard shard, @Nullable Duration duration)
      throws IOException, InterruptedException {
    // Signals come first, since an unhandled one would kill a daemon that is still starting.
    Stop stop = Stop.onSignal();
    Reloads reloads = new Reloads(reader, Clock.SYSTEM);
    if (!Signals.on("HUP", reloads::request)) {
      LoggerFactory.getLogger(Service.class)
          .warn(
              "SIGHUP is ignored, as under nohup, so the config cannot be reloaded; start netkrige with setsid instead");
    }
    Config config = reader.get();
    try (Daemon daemon =
        new Daemon(config, role == null ? Role.usualFor(config) : role, shard, Clock.SYSTEM)) {
      reloads.register(daemon.metrics);
      Service service = new Service(reloads, daemon);
      daemon.run(stop.orAfter(duration), service);
      service.systemd.tell("STOPPING=1");
    }
  }

  @Override
  public void afterSlot(Estimates estimates) {
    reloads.applyIfDue(daemon, true);
    if (++slots == SLOTS_TO_SETTLE) {
      // Only a full collection shrinks the heap, and steady polling may not need one for long.
      System.gc();
    }
  }

  @Override
  public void beforeTurn() {
    if (!isReady) {
      isReady = true;
      systemd.tell("READY=1\nSTATUS=Serving " + daemon.url());
    } else {
      reloads.applyIfDue(daemon, false);
    }
    systemd.feedWatchdog();
  }
}
