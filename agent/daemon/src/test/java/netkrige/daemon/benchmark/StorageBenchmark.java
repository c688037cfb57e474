package netkrige.daemon.benchmark;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.config.InfluxConfig;
import netkrige.config.StorageConfig;
import netkrige.network.series.Field;
import netkrige.network.series.LinkField;
import netkrige.network.time.Clock;
import netkrige.network.time.TimeRange;
import netkrige.storage.history.History;
import netkrige.storage.influx.Shipper;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import netkrige.storage.slot.LinkBlocks;
import netkrige.storage.slot.Selection;
import netkrige.storage.slot.Slot;
import netkrige.storage.store.Store;
import netkrige.testbed.Influxd;

/** Measures the local store and the shipper on random rates, which no packing can shrink. */
public final class StorageBenchmark {
  private static final int PORTS = 48;
  private static final int SLOTS_A_DAY = 8640;
  private static final long MONTH_TARGET_MILLIS = 300;

  private final long start =
      TimeRange.roundDown(Instant.now().getEpochSecond(), 86_400) - 31 * 86_400;
  private final SplittableRandom random = new SplittableRandom(6);
  private final Path folder;

  private StorageBenchmark(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] arguments) throws Exception {
    boolean isMet;
    try (Scratch scratch = Scratch.create();
        Influxd influxd = new Influxd(scratch.path())) {
      StorageBenchmark benchmark = new StorageBenchmark(scratch.path());
      benchmark.writePath(influxd);
      benchmark.catchUp(influxd);
      benchmark.catchUpAtEachFlush();
      benchmark.disk();
      isMet = benchmark.month();
    }
    System.exit(isMet ? 0 : 1);
  }

  private Store store(String name, Duration retention) {
    return new Store(
        new StorageConfig(
            folder.resolve(name),
            retention,
            StorageConfig.DEFAULT_ROLLUP_RETENTION,
            StorageConfig.DEFAULT_MAX_BYTES,
            null));
  }

  private static Shipper shipper(String url, String database, Store store) {
    Shipper shipper =
        new Shipper(
            new InfluxConfig(URI.create(url), database, null, null, null, null, null),
            store,
            Clock.SYSTEM);
    shipper.start();
    return shipper;
  }

  private static List<Layout> routers(int count) {
    List<Port> ports =
        IntStream.range(0, PORTS).mapToObj(i -> new Port("xe-0/0/" + i, "", "")).toList();
    return IntStream.range(0, count)
        .mapToObj(i -> RouterRates.layout("router-" + i, ports))
        .toList();
  }

  private Slot slot(List<Layout> layouts, int number) {
    List<Block> blocks = layouts.stream().map(Block::blank).toList();
    for (Block block : blocks) {
      List<Field> fields = block.layout().fields();
      for (int i = 0; i < block.values().length; i++) {
        Field field = fields.get(i % fields.size());
        block.values()[i] =
            field.type() != Field.ValueType.NUMBER
                ? 1
                : field.name().equals("speed_bps") ? 1e10f : random.nextFloat() * 1e9f;
      }
    }
    return new Slot(Instant.ofEpochSecond(start + 10L * number), blocks);
  }

  private static void awaitShipped(Store store) {
    await()
        .atMost(Duration.ofMinutes(5))
        .pollInterval(Duration.ofMillis(20))
        .until(() -> store.status().waitingPoints() == 0);
  }

  private static long cpuMillis() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis();
  }

  private static void write(Store store, Slot slot) {
    store.appendInBatch(slot);
    store.flush();
  }

  /** Thirty slots hold one rollup, as in real use. */
  private void writePath(Influxd influxd) {
    List<Layout> layouts = routers(1000);
    try (Store store = store("write", Duration.ofDays(1));
        Shipper shipper = shipper(influxd.url(), "write", store)) {
      long storing = 0;
      long shipping = 0;
      long shippingNanos = 0;
      for (int number = 1; number <= 35; number++) {
        Slot slot = slot(layouts, number);
        long before = cpuMillis();
        write(store, slot);
        long stored = cpuMillis();
        long sent = System.nanoTime();
        shipper.wake();
        awaitShipped(store);
        shippingNanos += number > 5 ? System.nanoTime() - sent : 0;
        storing += number > 5 ? stored - before : 0;
        shipping += number > 5 ? cpuMillis() - stored : 0;
      }
      System.out.printf(
          "CPU for a slot of 48,000 ports: %d ms to store, %d ms to ship%n",
          storing / 30, shipping / 30);
      System.out.printf(
          "InfluxDB takes such slots at %,.0f points/s%n",
          30 * 48_000 / ((double) shippingNanos / 1e9));
    }
  }

  private void catchUp(Influxd influxd) {
    List<Layout> layouts = routers(104);
    try (Store store = store("backlog", Duration.ofDays(1))) {
      IntStream.rangeClosed(1, 360).forEach(number -> write(store, slot(layouts, number)));
      long points = store.status().waitingPoints();
      long before = System.nanoTime();
      try (Shipper shipper = shipper(influxd.url(), "backlog", store)) {
        awaitShipped(store);
        double seconds = (System.nanoTime() - before) / 1e9;
        System.out.printf(
            "An hour's backlog of %,d ports: %.1f s, %,.0f points/s%n",
            points / 360, seconds, shipper.status().writtenPoints() / seconds);
      }
    }
  }

  /** New slots keep coming meanwhile, as in real use. */
  private void catchUpAtEachFlush() throws IOException {
    List<Layout> layouts = routers(2000);
    ScheduledExecutorService timer = Executors.newScheduledThreadPool(2);
    try (FlushingServer server = new FlushingServer(timer);
        Store store = store("flushes", Duration.ofDays(1))) {
      AtomicInteger number = new AtomicInteger();
      Runnable addSlot = () -> write(store, slot(layouts, number.incrementAndGet()));
      IntStream.range(0, 30).forEach(i -> addSlot.run());
      long before = System.nanoTime();
      try (Shipper shipper = shipper(server.url(), "flushes", store)) {
        Runnable addLiveSlot =
            () -> {
              addSlot.run();
              shipper.wake();
            };
        Future<?> slots = timer.scheduleAtFixedRate(addLiveSlot, 10, 10, TimeUnit.SECONDS);
        awaitShipped(store);
        slots.cancel(false);
        System.out.printf(
            "A backlog of 96,000 ports, to a server that answers once a second: %,.0f points/s%n",
            shipper.status().writtenPoints() / ((System.nanoTime() - before) / 1e9));
      }
    } finally {
      timer.shutdownNow();
    }
  }

  /** A store that keeps slots for an hour grows only by its rollups. */
  private void disk() {
    List<Layout> layouts = routers(20);
    try (Store whole = store("whole", Duration.ofDays(7));
        Store rolledUp = store("rollups", Duration.ofHours(1))) {
      long[] afterAnHour = new long[2];
      for (int number = 1; number <= 360 + SLOTS_A_DAY; number++) {
        Slot slot = slot(layouts, number);
        write(whole, slot);
        write(rolledUp, slot);
        afterAnHour =
            number == 360
                ? new long[] {whole.status().fileBytes(), rolledUp.status().fileBytes()}
                : afterAnHour;
      }
      System.out.printf(
          "Disk for a port and day: %.1f kB, of which rollups %.1f kB%n",
          (whole.status().fileBytes() - afterAnHour[0]) / 1e3 / (20 * PORTS),
          (rolledUp.status().fileBytes() - afterAnHour[1]) / 1e3 / (20 * PORTS));
    }
  }

  private boolean month() {
    List<List<String>> links = IntStream.range(0, 100).mapToObj(i -> List.of("link-" + i)).toList();
    List<Layout> layouts =
        List.of(
            new Layout(
                LinkBlocks.MEASUREMENT,
                List.of("link"),
                Stream.of(LinkField.values()).map(LinkField::field).toList(),
                links));
    try (Store store = store("month", Duration.ofDays(1))) {
      IntStream.rangeClosed(1, 30 * SLOTS_A_DAY)
          .forEach(number -> store.appendInBatch(slot(layouts, number)));
      store.flush();
      List<List<String>> ten = IntStream.range(0, 10).mapToObj(i -> links.get(10 * i)).toList();
      Selection selection =
          new Selection(
              LinkBlocks.MEASUREMENT,
              List.of("link"),
              ten,
              LinkField.aggregates(
                  LinkField.BPS, LinkField.LOWER, LinkField.UPPER, LinkField.KIND));
      boolean isMet = true;
      for (int stepSeconds : new int[] {3600, 300}) {
        try (History history =
            new History(store, null, Set.of(), Duration.ofSeconds(10), Clock.SYSTEM)) {
          long before = System.nanoTime();
          TimeRange window =
              history
                  .read(selection, new TimeRange(start, start + 30 * 86_400, stepSeconds))
                  .range();
          long millis = (System.nanoTime() - before) / 1_000_000;
          System.out.printf(
              "A month of 10 links of 100, in %d steps, first read: %d ms (target %d)%n",
              window.steps(), millis, MONTH_TARGET_MILLIS);
          isMet &= millis <= MONTH_TARGET_MILLIS;
        }
      }
      return isMet;
    }
  }
}
