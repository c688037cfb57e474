package netkrige.collector.outside;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import org.jspecify.annotations.Nullable;

/**
 * The ports of one target. A source's thread adds samples, and the slot's thread takes rates.
 * Thread-safe.
 */
final class RouterTrack {
  private static final long FORGET_MILLIS = Duration.ofDays(3).toMillis();

  /**
   * What is known of one port now.
   *
   * @param cadenceMillis 0 if unknown
   * @param up 1, 0 or NaN
   */
  record TrackState(
      String name,
      long lastMillis,
      long cadenceMillis,
      double up,
      double speedBps,
      double inBps,
      double outBps,
      @Nullable String problem) {}

  final ReadTarget target;
  private final TrackSettings settings;
  private final SortedMap<String, PortTrack> ports = new TreeMap<>();
  private List<Port> listed = List.of();
  private @Nullable Layout layout;
  private boolean hasGivenStates;

  RouterTrack(ReadTarget target, TrackSettings settings) {
    this.target = target;
    this.settings = settings;
  }

  synchronized void add(List<PortSeries> all, long untilMillis) {
    all.stream()
        .collect(Collectors.groupingBy(PortSeries::port))
        .forEach(
            (name, series) ->
                ports
                    .computeIfAbsent(name, key -> new PortTrack(settings, target))
                    .add(series, untilMillis));
  }

  private Stream<CounterTrack> counters() {
    return ports.values().stream().flatMap(port -> Stream.of(port.in, port.out));
  }

  synchronized boolean anyCounter(Predicate<CounterTrack> test) {
    return counters().anyMatch(test);
  }

  /**
   * From when to read, so that no counter misses a sample, nor a status that came after it. It is
   * no earlier than the limit, and counters that have been silent since then are not considered.
   */
  synchronized long readFromMillis(long limitMillis) {
    return counters()
        .filter(counter -> counter.lastMillis() > limitMillis)
        .mapToLong(counter -> Math.max(limitMillis, counter.lastMillis() - counter.cadenceMillis()))
        .min()
        .orElse(limitMillis);
  }

  /** The ordinary rates of a slot, if it has any. Slots are dealt in order. */
  synchronized @Nullable RouterRates deal(long slotEndMillis) {
    ports.values().removeIf(port -> port.lastMillis() < slotEndMillis - FORGET_MILLIS);
    RouterRates rates = null;
    for (Map.Entry<String, PortTrack> port : ports.entrySet()) {
      double inBps = port.getValue().in.queue.deal(slotEndMillis);
      double outBps = port.getValue().out.queue.deal(slotEndMillis);
      if (!Double.isNaN(inBps) || !Double.isNaN(outBps)) {
        rates = rates == null ? blank(slotEndMillis) : rates;
        set(rates, port.getKey(), inBps, outBps);
      }
    }
    return rates;
  }

  /** The slow readings that are ready once a slot has been dealt, oldest first. */
  synchronized List<SlowRates> takeSlow(long slotEndMillis) {
    List<SlowRates> readings = new ArrayList<>();
    if (!hasGivenStates && !ports.isEmpty()) {
      hasGivenStates = true;
      statesIfAnyIsDown(slotEndMillis).ifPresent(readings::add);
    }
    for (SlowRound round = SlowRound.next(ports.values(), slotEndMillis);
        round != null;
        round = SlowRound.next(ports.values(), slotEndMillis)) {
      RouterRates rates = blank(round.latestEndMillis());
      int count = rates.ports().size();
      SlowRates reading = new SlowRates(rates, new long[count], new long[count]);
      for (Map.Entry<String, PortTrack> port : ports.entrySet()) {
        SlowRound.PortMeans means = round.take(port.getValue());
        int position =
            means == null ? -1 : set(rates, port.getKey(), means.inBps(), means.outBps());
        if (means != null && position >= 0) {
          reading.startMillis()[position] = means.startMillis();
          reading.endMillis()[position] = means.endMillis();
        }
      }
      readings.add(reading);
    }
    for (PortTrack port : ports.values()) {
      port.forgetBefore(Math.min(slotEndMillis, port.lastMillis()) - port.cadenceMillis());
    }
    return readings;
  }

  /** After a start, a port that is down must not wait for its next reading to say so. */
  private Optional<SlowRates> statesIfAnyIsDown(long millis) {
    if (ports.values().stream()
        .noneMatch(port -> port.statusAt(millis) == 0 && !port.in.keepsUp())) {
      return Optional.empty();
    }
    RouterRates states = blank(millis);
    long[] times = new long[states.ports().size()];
    Arrays.fill(
        times,
        Math.min(millis, counters().mapToLong(CounterTrack::lastMillis).max().orElseThrow()));
    return Optional.of(new SlowRates(states, times, times));
  }

  /** With the state of each port at a time, and no rates yet. */
  private RouterRates blank(long millis) {
    List<Map.Entry<String, PortTrack>> existing =
        ports.entrySet().stream().filter(port -> port.getValue().existsAt(millis)).toList();
    List<Port> named = existing.stream().map(port -> new Port(port.getKey(), "", "")).toList();
    if (layout == null || !named.equals(listed)) {
      listed = named;
      layout = RouterRates.layout(target.router(), named);
    }
    Block block = Block.blank(layout);
    for (int position = 0; position < existing.size(); position++) {
      existing.get(position).getValue().writeState(block, position, millis);
    }
    return new RouterRates(target.key(), listed, block);
  }

  private static int set(RouterRates rates, String port, double inBps, double outBps) {
    int position =
        Collections.binarySearch(
            rates.ports(), new Port(port, "", ""), Comparator.comparing(Port::name));
    if (position >= 0) {
      rates.block().set(position, RouterRates.IN_BPS, inBps);
      rates.block().set(position, RouterRates.OUT_BPS, outBps);
    }
    return position;
  }

  /** The ports that have had a counter. */
  synchronized List<TrackState> states() {
    List<TrackState> states = new ArrayList<>();
    ports.forEach(
        (name, port) -> {
          long last = port.lastMillis();
          if (last > 0) {
            states.add(
                new TrackState(
                    name,
                    last,
                    port.cadenceMillis(),
                    port.statusAt(last),
                    port.speedBpsAt(last),
                    port.in.lastBps(),
                    port.out.lastBps(),
                    port.problem()));
          }
        });
    return states;
  }
}
