package netkrige.collector.source;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.outside.CounterSource;
import netkrige.collector.outside.OutsideInput;
import netkrige.collector.outside.OutsideInput.InputStatus;
import netkrige.collector.outside.SlowFileSource;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowPortBlocks;
import netkrige.collector.rates.SlowRates;
import netkrige.collector.snmp.RouterStatus;
import netkrige.collector.source.RatesSource.SlotRates;
import netkrige.config.Config;
import netkrige.config.FileHints;
import netkrige.config.InputException;
import netkrige.config.loads.KnownRows;
import netkrige.network.SlowReading;
import netkrige.network.time.Clock;
import netkrige.storage.slot.Block;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The inputs that a config names besides our own polling. For the slot's thread, except where
 * noted.
 */
final class OutsideInputs implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OutsideInputs.class);
  private static final Duration LOG_EVERY = Duration.ofSeconds(3);

  /** A CA file may get other contents under the same path. */
  private record TrustingPlan(SourcePlan plan, String caFileText) {}

  private record SlowFilePlan(Path file, KnownRows rows, FileHints hints) {}

  private final Clock clock;
  private final SlowPortBlocks slowBlocks = new SlowPortBlocks();
  private final Map<String, String> loggedProblems = new HashMap<>();
  private volatile Map<Record, OutsideInput> byPlan = Map.of();
  private volatile Duration longestDelay = Duration.ZERO;
  private long logAtNanos;

  OutsideInputs(Clock clock) {
    this.clock = clock;
    logAtNanos = clock.monotonicNanos();
  }

  /** Keeps the inputs that are unchanged, and opens the others for the slots after a start. */
  void configure(Config config, long startMillis, boolean expectsBacklog) {
    Map<Record, OutsideInput> old = new HashMap<>(byPlan);
    Map<Record, OutsideInput> next = new LinkedHashMap<>();
    List<SourcePlan> plans = SourcePlan.allOf(config);
    for (SourcePlan plan : plans) {
      TrustingPlan key = new TrustingPlan(plan, caFileText(plan));
      OutsideInput kept = old.remove(key);
      next.put(key, kept != null ? kept : open(plan, startMillis, expectsBacklog));
    }
    Path file = config.outside().slowFile();
    if (file != null) {
      SlowFilePlan plan =
          new SlowFilePlan(file, KnownRows.of(config.network()), config.outside().slowHints());
      OutsideInput kept = old.remove(plan);
      Path stateDir = config.storage().stateDir();
      next.put(
          plan,
          kept != null
              ? kept
              : new SlowFileSource(file, plan.rows(), plan.hints(), stateDir, startMillis, clock)
                  .start());
    }
    old.values().forEach(OutsideInput::close);
    byPlan = next;
    longestDelay =
        plans.stream()
            .map(plan -> plan.timing().readDelay())
            .max(Comparator.naturalOrder())
            .orElse(Duration.ZERO);
  }

  private static String caFileText(SourcePlan plan) {
    Path file = plan.server() == null ? null : plan.server().server().caFile();
    if (file == null) {
      return "";
    }
    try {
      return Files.readString(file, StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw InputException.of(file, "cannot read the ca_file of source " + plan.name(), e);
    }
  }

  private OutsideInput open(SourcePlan plan, long startMillis, boolean expectsBacklog) {
    CounterSource source =
        new CounterSource(
            plan.name(), plan.open(clock), plan.targets(), plan.timing(), startMillis, clock);
    if (expectsBacklog) {
      source.expectBacklog();
    }
    LOG.info(
        "source {}: reading {} {}",
        plan.name(),
        plan.targets().size(),
        plan.server() == null ? "files" : "routers");
    return source.start();
  }

  boolean isEmpty() {
    return byPlan.isEmpty();
  }

  /** Asks every input, so that each reads on while another is waited for. */
  boolean areReady(long slotEndMillis) {
    boolean areReady = true;
    for (OutsideInput input : byPlan.values()) {
      areReady &= input.isReady(slotEndMillis);
    }
    return areReady;
  }

  boolean haveNews(long slotEndMillis) {
    return byPlan.values().stream().anyMatch(input -> input.hasNews(slotEndMillis));
  }

  /** The slot with all that the inputs have for it. */
  SlotRates addTo(SlotRates slot, boolean isMoreToCome) {
    List<RouterRates> rates = new ArrayList<>(slot.rates());
    List<SlowRates> slowRates = new ArrayList<>(slot.slowRates());
    List<SlowReading> readings = new ArrayList<>(slot.slowReadings());
    List<Block> blocks = new ArrayList<>(slot.blocks());
    // Just after a reload, a held slot may have a polled router that has moved to a source.
    Set<String> taken = new HashSet<>(rates.stream().map(RouterRates::router).toList());
    for (OutsideInput input : byPlan.values()) {
      OutsideInput.Contribution more = input.take(slot.end().toEpochMilli());
      for (RouterRates router : more.rates()) {
        if (taken.add(router.router())) {
          rates.add(router);
          blocks.add(router.block());
        }
      }
      // A series has one point in a slot, and the ordinary rates are the newer.
      List<SlowRates> stored =
          more.slowRates().stream().filter(slow -> !taken.contains(slow.rates().router())).toList();
      blocks.addAll(slowBlocks.blocks(slot.end(), stored));
      slowRates.addAll(more.slowRates());
      readings.addAll(more.slowReadings());
    }
    return new SlotRates(
        slot.end(), rates, slowRates, readings, blocks, slot.isNew(), isMoreToCome);
  }

  /** Says once when an input's trouble begins, changes its kind, or ends. */
  void logChanges() {
    if (clock.monotonicNanos() - logAtNanos < 0) {
      return;
    }
    logAtNanos = clock.monotonicNanos() + LOG_EVERY.toNanos();
    for (InputStatus status : statuses()) {
      if (status.problem() != null) {
        String kind = status.problem().replaceAll("\\d+", "");
        if (!kind.equals(loggedProblems.put(status.name(), kind))) {
          LOG.warn("source {}: {}", status.name(), status.problem());
        }
      } else if (loggedProblems.remove(status.name()) != null) {
        LOG.info("source {} is well again", status.name());
      }
    }
  }

  /** Thread-safe. */
  List<InputStatus> statuses() {
    return byPlan.values().stream().map(OutsideInput::status).toList();
  }

  /** Of a router that has several files or a source as well, one in trouble counts. Thread-safe. */
  Stream<RouterStatus> routers() {
    return byPlan.values().stream()
        .flatMap(input -> input.routers().stream())
        .collect(
            Collectors.toMap(
                RouterStatus::router,
                status -> status,
                (first, other) -> first.error() == null && other.error() != null ? other : first,
                LinkedHashMap::new))
        .values()
        .stream();
  }

  /** The longest that a slot may wait. Thread-safe. */
  Duration longestDelay() {
    return longestDelay;
  }

  @Override
  public void close() {
    byPlan.values().forEach(OutsideInput::close);
  }
}
