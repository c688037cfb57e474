package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.source.Shard;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.service.Daemon;
import netkrige.daemon.service.Role;
import netkrige.daemon.service.Stop;
import netkrige.network.time.Clock;
import netkrige.storage.store.StoreReader;
import netkrige.testbed.Child;
import netkrige.testbed.Influxd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A week of 10 s slots through a daemon and a real influxd, on a clock that the test moves. */
class SoakIT {
  private static final int SLOTS_A_DAY = 8640;
  private static final int SPOKES = 5;
  private static final long START = Instant.parse("2026-03-01T00:00:00Z").getEpochSecond();

  @TempDir Path folder;
  private final AtomicLong wallMillis = new AtomicLong(1000 * START);
  private final Clock clock =
      new Clock() {
        @Override
        public long wallMillis() {
          return wallMillis.get();
        }

        @Override
        public long monotonicNanos() {
          return System.nanoTime() + 1_000_000 * (wallMillis.get() - 1000 * START);
        }
      };

  private static String star(String influxUrl) {
    StringBuilder yaml =
        new StringBuilder(
            "credentials: {c: {version: 2c, community: c}}\nrouters:\n  hub: {address: 127.0.0.1}\n");
    IntStream.range(0, SPOKES).forEach(i -> yaml.append("  s" + i + ": {}\n"));
    yaml.append("links:\n  - {from: s0, to: s1, capacity: 10G}\n");
    IntStream.range(0, SPOKES)
        .forEach(
            i ->
                yaml.append(
                    "  - {from: hub, to: s"
                        + i
                        + ", from_interface: e"
                        + i
                        + ", capacity: 10G}\n"));
    return yaml + "store: {max_size: 16MB}\ninfluxdb: {url: '" + influxUrl + "', read_delay: 0s}";
  }

  private static String ratesOfDay(int day) {
    Random random = new Random(day);
    StringBuilder lines = new StringBuilder();
    for (long slot = 1; slot <= SLOTS_A_DAY; slot++) {
      for (int port = 0; port < SPOKES; port++) {
        lines.append(
            "netkrige_interface,router=hub,interface=e"
                + port
                + " in_bps="
                + random.nextInt(900_000_000, 1_100_000_000)
                + ",out_bps="
                + random.nextInt(1_800_000_000, 2_100_000_000)
                + ",up=t "
                + (START + 86_400L * day + 10 * slot)
                + "000\n");
      }
    }
    return lines.toString();
  }

  @Test
  void theHeapStaysFlatAndTheStoreWithinItsLimit() throws Exception {
    Stop stop = new Stop();
    long[] heapBytes = new long[7];
    ExecutorService thread = Executors.newSingleThreadExecutor();
    try (Influxd influxd = new Influxd(folder)) {
      Site site = new Site(folder, star(influxd.url()));
      try (Daemon daemon =
          new Daemon(ConfigFile.read(site.config, Map.of()), Role.ESTIMATOR, Shard.WHOLE, clock)) {
        Future<?> running =
            thread.submit(
                () -> {
                  daemon.run(stop, estimates -> {});
                  return null;
                });
        try {
          for (int day = 0; day < 7; day++) {
            influxd.write("netkrige", ratesOfDay(day));
            Instant end = Instant.ofEpochMilli(wallMillis.addAndGet(86_400_000));
            await()
                .atMost(Child.PATIENCE)
                .failFast(running::isDone)
                .ignoreExceptions()
                .until(
                    () ->
                        site.lastSlot().equals(end)
                            && site.metric("netkrige_influxdb_waiting_points") == 0);
            try (Stream<Path> files = Files.list(site.stateDir())) {
              assertThat(
                      files
                          .filter(file -> file.toString().contains("slots.db"))
                          .mapToLong(file -> file.toFile().length())
                          .sum())
                  .isLessThan(16_000_000);
            }
            System.gc();
            heapBytes[day] = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
          }
        } finally {
          stop.request();
          running.get();
          thread.shutdown();
        }
      }
      // A leak of 60 bytes a slot would add 2 MB in four days.
      assertThat(Math.min(heapBytes[5], heapBytes[6]) - heapBytes[1])
          .as(Arrays.toString(heapBytes))
          .isLessThan(2_000_000);
      assertThat(
              influxd
                  .rows("netkrige", "SELECT count(bps) FROM netkrige_link WHERE link = 's0->s1'")
                  .at("/0/1")
                  .asInt())
          .isEqualTo(7 * SLOTS_A_DAY);
      try (StoreReader store = StoreReader.open(site.stateDir())) {
        assertThat(store.slotAfter(0).orElseThrow())
            .as("the limit was reached")
            .isGreaterThan(START + 86_400);
        assertThat(store.heldAfter(3600)).isEqualTo(START);
      }
    }
  }
}
