package netkrige.daemon.service;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import netkrige.collector.following.RoutingFollower;
import netkrige.collector.outside.OutsideInput.InputStatus;
import netkrige.collector.snmp.RouterStatus;
import netkrige.collector.source.SlotMixer;
import netkrige.config.Config;
import netkrige.config.InfluxConfig;
import netkrige.config.text.Spelling;
import netkrige.daemon.pipeline.Estimation;
import netkrige.datasource.source.NetworkSource.Check;
import netkrige.network.Finding;
import netkrige.network.Units;
import netkrige.network.time.Clock;
import netkrige.storage.Storage;
import netkrige.storage.influx.Shipper;
import netkrige.storage.store.Store;
import org.jspecify.annotations.Nullable;

/** The daemon's health, in words for people. Thread-safe. */
final class HealthChecks {
  private static final int LATE_INTERVALS = 3;

  private record LastSlot(Instant end, long atNanos) {}

  private final Storage storage;
  private final ClockWatch clockWatch;
  private final Duration interval;
  private final Duration usualLag;
  private final long maxStoreBytes;
  private final Clock clock;
  private volatile @Nullable SlotMixer source;
  private volatile @Nullable LastSlot lastSlot;

  HealthChecks(Config config, Role role, Storage storage, ClockWatch clockWatch) {
    this.storage = storage;
    this.clockWatch = clockWatch;
    clock = clockWatch.clock();
    interval = config.interval();
    maxStoreBytes = config.storage().maxBytes();
    InfluxConfig influxdb = config.storage().influxdb();
    usualLag =
        role == Role.ESTIMATOR && influxdb != null ? influxdb.reading().delay() : Duration.ZERO;
  }

  /** Null while no source is open. */
  void watch(@Nullable SlotMixer opened) {
    source = opened;
    lastSlot = opened == null ? null : lastSlot;
  }

  void noteSlot(Instant end) {
    lastSlot = new LastSlot(end, clock.monotonicNanos());
  }

  List<RouterStatus> routers() {
    SlotMixer current = source;
    return current == null ? List.of() : current.statuses();
  }

  List<Check> checks(RunningNetwork network, List<Finding> findings) {
    Store.StoreStatus store = storage.storeStatus();
    Check absent = new Check("influxdb", true, "not configured");
    Check influxDb = storage.shipperStatus().map(each -> influxDb(each, store)).orElse(absent);
    SlotMixer current = source;
    Stream<Check> sources =
        current == null ? Stream.of() : current.inputStatuses().stream().map(HealthChecks::input);
    return Stream.of(
            Stream.of(slots(), polling(), store(store), influxDb),
            sources,
            Stream.ofNullable(network.follower).map(follower -> routing(follower.status())),
            Stream.ofNullable(network.survey)
                .flatMap(survey -> survey.problem().stream())
                .map(problem -> new Check("survey", false, problem)),
            Stream.ofNullable(clockWatch.heldStep()).map(step -> new Check("clock", false, step)),
            Stream.of(model(network.estimation), findings(findings)))
        .flatMap(checks -> checks)
        .toList();
  }

  private static Check routing(RoutingFollower.RoutingStatus status) {
    return new Check("routing", status.isWell(), status.detail());
  }

  private static Check model(Estimation estimation) {
    return estimation
        .failure()
        .map(cause -> new Check("model", false, cause))
        .orElse(new Check("model", true, estimation.hasModel() ? "running" : "not configured"));
  }

  private static Check findings(List<Finding> findings) {
    List<String> names =
        findings.stream().map(each -> each.type().label() + " " + each.subject()).toList();
    return new Check("findings", names.isEmpty(), names.isEmpty() ? "none" : Spelling.list(names));
  }

  private static Check input(InputStatus status) {
    return new Check(
        "source " + status.name(),
        status.problem() == null,
        Objects.requireNonNullElse(status.problem(), status.summary()));
  }

  private Check slots() {
    SlotMixer current = source;
    String problem = clockWatch.pause();
    problem = problem != null || current == null ? problem : current.problem();
    LastSlot last = lastSlot;
    if (problem != null || last == null) {
      return new Check(Check.SLOTS, false, problem == null ? "waiting for the first" : problem);
    }
    Duration age = Duration.ofMillis(clock.wallMillis() - last.end().toEpochMilli());
    Duration wait = current == null ? Duration.ZERO : current.longestWait();
    Duration lag = wait.compareTo(usualLag) > 0 ? wait : usualLag;
    Duration late = interval.multipliedBy(LATE_INTERVALS);
    Duration idle = Duration.ofNanos(clock.monotonicNanos() - last.atNanos());
    return age.compareTo(lag.plus(late)) > 0 || idle.compareTo(wait.plus(late)) > 0
        ? new Check(Check.SLOTS, false, "behind: the last ended at " + last.end())
        : new Check(Check.SLOTS, true, "every " + Units.formatDuration(interval) + ", on time");
  }

  private Check polling() {
    List<RouterStatus> routers = routers();
    long up = routers.stream().filter(router -> router.state() == RouterStatus.State.UP).count();
    boolean isAnyDown =
        routers.stream().anyMatch(router -> router.state() == RouterStatus.State.DOWN);
    return new Check("routers", !isAnyDown, up + " of " + routers.size() + " answer");
  }

  private Check store(Store.StoreStatus store) {
    String detail =
        Objects.requireNonNullElse(
                store.problem(), size(store.fileBytes()) + " of " + size(maxStoreBytes))
            + count(store.lostSlots(), "slots lost")
            + count(store.futureSlots(), "future slots set aside")
            + count(store.damagedFiles(), "damaged files set aside");
    return new Check("store", store.problem() == null && store.damagedFiles() == 0, detail);
  }

  private static Check influxDb(Shipper.ShipperStatus shipper, Store.StoreStatus store) {
    String detail =
        Objects.requireNonNullElse(
                shipper.problem(),
                String.format(Locale.ROOT, "%,d points written", shipper.writtenPoints()))
            + count(store.waitingPoints(), "waiting")
            + count(shipper.rejectedPoints(), "rejected")
            + count(store.droppedPoints(), "dropped");
    return new Check("influxdb", shipper.problem() == null, detail);
  }

  private static String count(long count, String what) {
    return count == 0 ? "" : String.format(Locale.ROOT, "; %,d %s", count, what);
  }

  private static String size(long bytes) {
    double megabytes = (double) bytes / 1e6;
    return megabytes < 1000
        ? String.format(Locale.ROOT, "%.1f MB", megabytes)
        : String.format(Locale.ROOT, "%.1f GB", megabytes / 1000);
  }
}
