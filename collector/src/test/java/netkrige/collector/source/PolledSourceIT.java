package netkrige.collector.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import netkrige.collector.grid.Grid;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.collector.source.RatesSource.SlotRates;
import netkrige.config.Config;
import netkrige.config.yaml.ConfigFile;
import netkrige.network.time.Clock;
import netkrige.storage.Metrics;
import netkrige.testbed.Child;
import netkrige.testbed.Snmpd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One real agent, polled both in every slot and on an interval of its own. */
class PolledSourceIT {
  /** Under the 10 Mbit/s that the agent gives as the speed of its loopback. */
  private static final int BURST_BYTES = 2_000_000;

  private static final String CONFIG =
      """
      interval: 1s
      credentials: {c: {version: 2c, community: public}}
      routers:
        fast: {address: '%s', interfaces: [lo], counter_refresh: 0s}
        slow: {address: '%1$s', interfaces: [lo], interval: 3s}
      """;

  @TempDir Path folder;
  private final List<SlotRates> slots = new ArrayList<>();

  @Test
  void aSlowRoutersReadingsHoldTheKernelsBytesAndAreStoredWithTheirSpans() throws Exception {
    long kernelBefore = kernelBytes();
    try (Snmpd snmpd = new Snmpd(folder);
        PolledSource source = open(CONFIG.formatted(snmpd.address()))) {
      runUntilReadings(source, 2);
      sendBurst();
      runUntilReadings(source, 4);
    }

    double bytes = 0;
    for (SlowRates slow : readings().subList(1, 4)) {
      double spanSeconds = (slow.endMillis()[0] - slow.startMillis()[0]) / 1000.0;
      bytes += slow.rates().block().get(0, RouterRates.IN_BPS) / 8 * spanSeconds;
    }
    // Spans are rounded to milliseconds.
    assertThat(bytes)
        .isBetween(0.999 * BURST_BYTES, 1.001 * (double) (kernelBytes() - kernelBefore));
    assertThat(slots.stream().flatMap(slot -> slot.rates().stream()).map(RouterRates::router))
        .containsOnly("fast");
    assertThat(slots.get(slots.size() - 1).blocks())
        .filteredOn(block -> block.layout().fieldIndex("span_seconds") >= 0)
        .singleElement()
        .satisfies(
            block -> assertThat(block.layout().series()).containsExactly(List.of("slow", "lo")));
  }

  private PolledSource open(String yaml) throws Exception {
    Config config = ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of());
    Metrics metrics = new Metrics(new PrometheusRegistry());
    return new PolledSource(
        config,
        false,
        Shard.WHOLE,
        new Grid(Clock.SYSTEM, config.interval()),
        Instant.EPOCH,
        Clock.SYSTEM,
        metrics);
  }

  /** The first is only a baseline. */
  private List<SlowRates> readings() {
    return slots.stream().flatMap(slot -> slot.slowRates().stream()).toList();
  }

  private void runUntilReadings(PolledSource source, int count) {
    await()
        .atMost(Child.PATIENCE)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(20))
        .until(
            () -> {
              source.next().ifPresent(slots::add);
              return readings().size() >= count;
            });
  }

  private static void sendBurst() throws IOException {
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      byte[] payload = new byte[10_000];
      for (int sent = 0; sent < BURST_BYTES; sent += payload.length) {
        socket.send(new DatagramPacket(payload, payload.length, socket.getLocalSocketAddress()));
      }
    }
  }

  private static long kernelBytes() throws IOException {
    return Files.readAllLines(Path.of("/proc/net/dev")).stream()
        .filter(line -> line.strip().startsWith("lo:"))
        .mapToLong(line -> Long.parseLong(line.replaceFirst(".*: *(\\d+) .*", "$1")))
        .sum();
  }
}
