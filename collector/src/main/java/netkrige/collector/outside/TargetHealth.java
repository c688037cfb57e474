package netkrige.collector.outside;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import netkrige.collector.outside.RouterTrack.TrackState;
import netkrige.collector.snmp.RouterStatus;
import netkrige.config.PortPattern;
import netkrige.config.text.Spelling;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;

/** Judges a target by its samples. */
final class TargetHealth {
  private static final int OVERDUE_CADENCES = 3;
  private static final int MAX_PORTS_NAMED = 3;

  /** Until a second sample shows the cadence, it may be that of the usual slow poller. */
  private static final long ASSUMED_CADENCE_MILLIS = Duration.ofMinutes(5).toMillis();

  private TargetHealth() {}

  /**
   * The status as of the time up to which the source has been read.
   *
   * @param problem what keeps it from being read, if anything
   */
  static RouterStatus of(
      ReadTarget target,
      List<TrackState> ports,
      SourceFollower follower,
      SourceTiming timing,
      @Nullable String problem) {
    TrackState newest =
        ports.stream().max(Comparator.comparingLong(TrackState::lastMillis)).orElse(null);
    String error = problem != null ? problem : silence(target, newest, follower, timing);
    RouterStatus.State usual = newest == null ? RouterStatus.State.STARTING : RouterStatus.State.UP;
    return new RouterStatus(
        target.router(),
        error == null ? usual : RouterStatus.State.DOWN,
        error,
        newest == null ? null : Instant.ofEpochMilli(newest.lastMillis()),
        Double.NaN,
        Double.NaN,
        newest == null || newest.cadenceMillis() == 0
            ? Double.NaN
            : (double) newest.cadenceMillis() / 1000,
        ports.size(),
        0,
        0,
        0,
        newest == null ? List.of() : warnings(target.ports(), ports));
  }

  private static @Nullable String silence(
      ReadTarget target,
      @Nullable TrackState newest,
      SourceFollower follower,
      SourceTiming timing) {
    if (target.ports().isEmpty()) {
      return "no link, edge or interfaces names a port of it";
    }
    SourceFollower.ReadProgress progress = follower.progress();
    if (!progress.isCurrent()) {
      return null;
    }
    if (newest == null) {
      return follower.absence().isEmpty() ? null : "no recent sample: " + follower.absence();
    }
    long cadenceMillis =
        newest.cadenceMillis() > 0 ? newest.cadenceMillis() : ASSUMED_CADENCE_MILLIS;
    long allowedMillis = OVERDUE_CADENCES * cadenceMillis + timing.readDelay().toMillis();
    if (progress.untilMillis() - newest.lastMillis() <= allowedMillis) {
      return null;
    }
    String since = "no reading since " + Instant.ofEpochSecond(newest.lastMillis() / 1000);
    return newest.cadenceMillis() == 0
        ? since + ", which is the only one so far"
        : since
            + ", though they came every "
            + Units.formatDuration(Duration.ofSeconds((cadenceMillis + 500) / 1000));
  }

  private static List<String> warnings(List<PortPattern> wanted, List<TrackState> ports) {
    Stream<String> absent =
        wanted.stream()
            .distinct()
            .filter(pattern -> ports.stream().noneMatch(port -> pattern.matches(port.name())))
            .map(pattern -> "its source has no counters of " + Spelling.quote(pattern.text()));
    Stream<String> unsound =
        ports.stream()
            .filter(port -> port.problem() != null)
            .limit(MAX_PORTS_NAMED)
            .map(port -> Spelling.quote(port.name()) + " " + port.problem());
    return Stream.concat(absent, unsound).toList();
  }
}
