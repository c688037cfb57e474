package netkrige.collector.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.collector.source.SourcePlan;
import netkrige.config.yaml.ConfigFile;
import netkrige.testbed.ManualClock;

/** Runs a source on the test's thread and clock, slot by slot, and keeps what it gives. */
final class SourceRig implements AutoCloseable {
  /** A port's inward mean between two Unix seconds, and the slot that it was given in. */
  record Given(double start, double end, double bps, double up, boolean isSlow, long slot) {}

  final ManualClock clock;
  final CounterSource source;
  private final long slotSeconds;
  private final List<Map.Entry<Long, OutsideInput.Contribution>> slots = new ArrayList<>();
  private long done;

  SourceRig(
      CounterReader reader,
      List<ReadTarget> targets,
      SourceTiming timing,
      long start,
      ManualClock clock) {
    this.clock = clock;
    source = new CounterSource("s", reader, targets, timing, 1000 * start, clock);
    slotSeconds = timing.interval().toSeconds();
    done = start;
  }

  /** For the only source of a config, with the clock at {@code now}, and no cadence presumed. */
  static SourceRig of(Path folder, String yaml, long start, long now) throws IOException {
    Path file = Files.writeString(folder.resolve("n.yaml"), yaml);
    SourcePlan plan = SourcePlan.allOf(ConfigFile.read(file, Map.of())).get(0);
    ManualClock clock = new ManualClock(Instant.ofEpochSecond(now));
    List<ReadTarget> targets =
        plan.targets().stream()
            .map(
                each ->
                    new ReadTarget(
                        each.key(),
                        each.router(),
                        each.names(),
                        each.takesAnyPort(),
                        each.ports(),
                        false,
                        each.counterRefresh()))
            .toList();
    return new SourceRig(plan.open(clock), targets, plan.timing(), start, clock);
  }

  /** Deals the slots up to a time, and returns the seconds that the clock ran past their ends. */
  long runUntil(long end) {
    long longestWait = 0;
    for (; done + slotSeconds <= end; done += slotSeconds) {
      long slotMillis = 1000 * (done + slotSeconds);
      boolean isLive = clock.wallMillis() <= slotMillis || source.progress().isCurrent();
      if (clock.wallMillis() < slotMillis) {
        clock.advance(Duration.ofMillis(slotMillis - clock.wallMillis()));
        source.isReady(slotMillis);
        source.readRound();
      }
      long beforeMillis = clock.wallMillis();
      for (int round = 0; !source.isReady(slotMillis); round++) {
        assertThat(round).as("rounds for one slot").isLessThan(200);
        clock.advance(source.readRound());
      }
      longestWait = Math.max(longestWait, isLive ? (clock.wallMillis() - beforeMillis) / 1000 : 0);
      slots.add(Map.entry(done + slotSeconds, source.take(slotMillis)));
    }
    return longestWait;
  }

  /** All that was given of a port's inward traffic, in the order of giving. */
  List<Given> given(String port) {
    return given(port, RouterRates.IN_BPS);
  }

  List<Given> given(String port, int field) {
    List<Given> given = new ArrayList<>();
    for (Map.Entry<Long, OutsideInput.Contribution> slot : slots) {
      long end = slot.getKey();
      for (SlowRates slow : slot.getValue().slowRates()) {
        int at = Port.find(slow.rates().ports(), port);
        if (at >= 0) {
          double from = (double) slow.startMillis()[at] / 1000;
          double to = (double) slow.endMillis()[at] / 1000;
          given.add(given(slow.rates(), at, field, from, to, true, end));
        }
      }
      for (RouterRates rates : slot.getValue().rates()) {
        int at = Port.find(rates.ports(), port);
        if (at >= 0) {
          given.add(
              given(rates, at, field, (double) (end - slotSeconds), (double) end, false, end));
        }
      }
    }
    return given.stream().filter(each -> !Double.isNaN(each.bps())).toList();
  }

  private static Given given(
      RouterRates rates, int at, int field, double start, double end, boolean isSlow, long slot) {
    double up = rates.block().get(at, RouterRates.UP);
    return new Given(start, end, rates.block().get(at, field), up, isSlow, slot);
  }

  List<SlowRates> slowRates() {
    return slots.stream().flatMap(slot -> slot.getValue().slowRates().stream()).toList();
  }

  @Override
  public void close() {
    source.close();
  }
}
