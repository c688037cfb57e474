package netkrige.storage.influx;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import netkrige.config.InfluxConfig;
import netkrige.network.time.Clock;
import netkrige.storage.store.PackedBlock;
import netkrige.storage.store.Store;
import netkrige.storage.store.StoreException;
import netkrige.storage.store.StoreReader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the local store on a thread of its own, and writes each slot to InfluxDB at least once. A
 * new slot goes first, and the backlog follows from its oldest end. Thread-safe.
 */
public final class Shipper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Shipper.class);
  private static final Duration TIMEOUT = Duration.ofSeconds(20);
  private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
  private static final Duration LAST_FLUSH = Duration.ofMillis(1200);
  private static final Duration MAX_RETRY_AFTER = Duration.ofMinutes(10);
  private static final Duration REJECTION_LOG_GAP = Duration.ofMinutes(10);
  private static final int ROUND_POINTS = 100_000;
  private static final int ROUND_SLOTS = 500;
  private static final int TRIAL_BYTES = 50_000;

  /** The longest that a server which is back may go unnoticed. */
  public static final Duration MAX_PAUSE = Duration.ofSeconds(15);

  /**
   * Counts are since the start.
   *
   * @param problem why the last write failed or had points rejected; null if all went well
   */
  public record ShipperStatus(@Nullable String problem, long writtenPoints, long rejectedPoints) {}

  private record Stamped(PackedBlock values, byte[] ending) {}

  private final InfluxConfig config;
  private final Store store;
  private final Clock clock;
  private final StoreReader reader;
  private final InfluxClient client;
  private final StoreReader.LayoutCache<LineProtocol> encoders =
      new StoreReader.LayoutCache<>(LineProtocol::new);
  private final LineBuffer buffer = new LineBuffer();
  private final Semaphore newSlots = new Semaphore(0);
  private final Semaphore endsOfPause = new Semaphore(0);
  private final CountDownLatch stopping = new CountDownLatch(1);
  private final Thread thread = daemonThread(this::run, "influxdb-shipper");
  private final ExecutorService writers =
      Executors.newCachedThreadPool(task -> daemonThread(task, "influxdb-writer"));
  private final RequestLimit limit;
  private volatile ShipperStatus status = new ShipperStatus(null, 0, 0);
  private int batchBytes = Delivery.BATCH_BYTES;
  private int failures;
  private boolean isInDoubt = true;
  private boolean wasFresh;
  private long quietUntilNanos;

  /** Sends nothing until it is started. */
  public Shipper(InfluxConfig config, Store store, Clock clock) {
    this.config = config;
    this.store = store;
    this.clock = clock;
    client = new InfluxClient(config, TIMEOUT);
    reader = store.newReader();
    limit = new RequestLimit(Runtime.getRuntime().maxMemory(), clock);
    quietUntilNanos = clock.monotonicNanos();
  }

  private static Thread daemonThread(Runnable task, String name) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  public void start() {
    thread.start();
  }

  /** As {@link InfluxClient#prepareAccess}. Slots that wait are then tried at once. */
  public Runnable prepareAccess(InfluxConfig next) {
    Runnable change = client.prepareAccess(next);
    return () -> {
      change.run();
      endsOfPause.release();
    };
  }

  /** Says that the store has a new slot. Never blocks. */
  public void wake() {
    newSlots.release();
  }

  public ShipperStatus status() {
    return status;
  }

  private void run() {
    try {
      while (true) {
        endsOfPause.drainPermits();
        boolean isLast = stopping.getCount() == 0;
        Optional<Duration> pause = shipSome();
        if (pause.isEmpty() && isLast) {
          return;
        } else if (pause.isEmpty()) {
          // The round may have taken the permit that closing gave.
          newSlots.acquire((int) stopping.getCount());
        } else if (!pause.get().isZero()) {
          endsOfPause.tryAcquire(isLast ? 0 : pause.get().toMillis(), TimeUnit.MILLISECONDS);
          if (stopping.getCount() == 0) {
            return;
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** One round. Returns how long to pause before the next; empty if nothing waits. */
  Optional<Duration> shipSome() {
    try {
      // Never twice running, or a server that only just keeps up would never get the backlog.
      wasFresh = !wasFresh && newSlots.drainPermits() > 0;
      List<Long> times = reader.unshipped(wasFresh, ROUND_POINTS, wasFresh ? 1 : ROUND_SLOTS);
      if (times.isEmpty()) {
        return Optional.empty();
      }
      Delivery delivery = deliver(times);
      if (!store.markShipped(times, delivery.writtenPoints() + delivery.rejectedPoints())) {
        return Optional.of(MAX_PAUSE);
      }
      succeed(delivery);
      return Optional.of(Duration.ZERO);
    } catch (InfluxException e) {
      Duration pause = fail(String.valueOf(e.getMessage()));
      Duration asked = Collections.min(List.of(e.retryAfter(), MAX_RETRY_AFTER));
      return Optional.of(
          Collections.max(List.of(e.isConfigurationFault() ? MAX_PAUSE : pause, asked)));
    } catch (StoreException e) {
      if (e.isDamage()) {
        store.replaceDamaged(e);
      }
      return Optional.of(fail(String.valueOf(e.getMessage())));
    } catch (RuntimeException e) {
      LOG.error("the InfluxDB shipper failed, and will try again", e);
      fail(e.toString());
      return Optional.of(MAX_PAUSE);
    }
  }

  /**
   * Sends layout by layout, since InfluxDB pays more for each series in a batch than for each
   * point.
   */
  private Delivery deliver(List<Long> times) throws InfluxException {
    Map<LineProtocol, List<Stamped>> byLayout = new LinkedHashMap<>();
    for (long time : times) {
      byte[] ending = LineProtocol.ending(time);
      for (StoreReader.Prepared<LineProtocol> block : reader.blocksAt(time, encoders)) {
        byLayout
            .computeIfAbsent(block.layout(), key -> new ArrayList<>())
            .add(new Stamped(block.values(), ending));
      }
    }
    Delivery delivery = new Delivery(client, batchBytes);
    try (ParallelRequests requests = new ParallelRequests(writers, limit)) {
      send(byLayout, delivery, requests);
      return delivery;
    } finally {
      buffer.take();
      batchBytes = delivery.batchBytes();
    }
  }

  /** A server that is in doubt must take one small batch before it gets more. */
  private void send(
      Map<LineProtocol, List<Stamped>> byLayout, Delivery delivery, ParallelRequests requests)
      throws InfluxException {
    for (Map.Entry<LineProtocol, List<Stamped>> layout : byLayout.entrySet()) {
      for (Stamped block : layout.getValue()) {
        layout.getKey().append(block.values(), block.ending(), buffer);
        if (isInDoubt && buffer.length() >= Math.min(TRIAL_BYTES, batchBytes)) {
          delivery.request(buffer).run();
          isInDoubt = false;
        } else if (buffer.length() >= delivery.batchBytes()) {
          requests.start(delivery.request(buffer));
        }
      }
    }
    if (buffer.length() > 0) {
      requests.start(delivery.request(buffer));
    }
    requests.awaitSuccess();
  }

  private void succeed(Delivery delivery) {
    if (failures > 0) {
      LOG.info(
          "InfluxDB at {} takes points again; {} still wait",
          config.url(),
          store.status().waitingPoints());
    }
    failures = 0;
    isInDoubt = false;
    if (delivery.rejection() != null && clock.monotonicNanos() - quietUntilNanos >= 0) {
      quietUntilNanos = clock.monotonicNanos() + REJECTION_LOG_GAP.toNanos();
      LOG.warn(
          "InfluxDB at {} rejected {} points, which are not sent again: {}",
          config.url(),
          delivery.rejectedPoints(),
          delivery.rejection());
    }
    status =
        new ShipperStatus(
            delivery.rejection(),
            status.writtenPoints() + delivery.writtenPoints(),
            status.rejectedPoints() + delivery.rejectedPoints());
  }

  private Duration fail(String problem) {
    if (!problem.equals(status.problem()) && failures < 10 && stopping.getCount() > 0) {
      LOG.warn(
          "cannot write to InfluxDB at {}; slots wait in the local store: {}",
          config.url(),
          problem);
    }
    isInDoubt = true;
    status = new ShipperStatus(problem, status.writtenPoints(), status.rejectedPoints());
    return Collections.min(
        List.of(FIRST_PAUSE.multipliedBy(1L << Math.min(failures++, 10)), MAX_PAUSE));
  }

  /** Gives the last slots a moment to leave. What stays is sent after the next start. */
  @Override
  public void close() {
    stopping.countDown();
    endsOfPause.release();
    wake();
    try {
      thread.join(LAST_FLUSH.toMillis());
      client.close();
      thread.join(LAST_FLUSH.toMillis() / 4);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    writers.shutdown();
    reader.close();
  }
}
