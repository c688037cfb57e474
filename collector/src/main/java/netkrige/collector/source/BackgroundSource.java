package netkrige.collector.source;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import netkrige.collector.snmp.RouterStatus;
import netkrige.config.NetworkConfig;
import org.jspecify.annotations.Nullable;

/** Runs a source on a thread of its own, so that it misses no tick while slots are held back. */
final class BackgroundSource implements RatesSource {
  /** Bounds the memory. Beyond it the source waits, and misses its ticks. */
  private static final int MAX_HELD_SLOTS = 360;

  private static final Duration WAIT = Duration.ofMillis(200);
  private static final Duration STOP_WAIT = Duration.ofSeconds(2);

  private final RatesSource source;
  private final BlockingQueue<SlotRates> held = new ArrayBlockingQueue<>(MAX_HELD_SLOTS);
  private final AtomicReference<@Nullable NetworkConfig> nextNetwork = new AtomicReference<>();
  private final Thread thread = new Thread(this::run, "ticks");
  private volatile @Nullable Throwable failure;

  BackgroundSource(RatesSource source) {
    this.source = source;
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((unused, cause) -> failure = cause);
    thread.start();
  }

  private void run() {
    try {
      while (!Thread.currentThread().isInterrupted()) {
        Thread.sleep(source.pause().toMillis());
        Optional<SlotRates> slot = source.next();
        if (slot.isPresent()) {
          held.put(slot.get());
        }
        NetworkConfig network = nextNetwork.getAndSet(null);
        if (network != null) {
          source.reconfigure(network);
        }
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public Duration pause() {
    return Duration.ZERO;
  }

  @Override
  public Optional<SlotRates> next() throws InterruptedException {
    if (failure != null) {
      throw new IllegalStateException(failure);
    }
    return Optional.ofNullable(held.poll(WAIT.toMillis(), TimeUnit.MILLISECONDS));
  }

  /** Stops the ticks, and returns the slots that nobody has taken. */
  List<SlotRates> drain() throws InterruptedException {
    thread.interrupt();
    thread.join(STOP_WAIT.toMillis());
    List<SlotRates> rest = new ArrayList<>();
    held.drainTo(rest);
    return rest;
  }

  @Override
  public void reconfigure(NetworkConfig network) {
    nextNetwork.set(network);
  }

  @Override
  public List<RouterStatus> statuses() {
    return source.statuses();
  }

  @Override
  public @Nullable String problem() {
    return source.problem();
  }

  @Override
  public void close() throws IOException {
    thread.interrupt();
    source.close();
  }
}
