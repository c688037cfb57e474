package netkrige.daemon.command;

import java.time.Duration;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import netkrige.config.InputException;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.daemon.study.Audit;
import netkrige.daemon.study.Recording;
import netkrige.network.Topology;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The part of {@code audit} that reads fast cables slowly. */
final class SlowTrial {
  private static final Duration USUAL_SLOW_INTERVAL = Duration.ofMinutes(5);
  private static final int LEAST_SLOW_READINGS = 6;

  @Option(
      names = "--slow-interval",
      paramLabel = "TIME",
      description =
          "How often a fast cable is read in the trial of slow reading (default: 5m, but at least 5 slots).")
  private @Nullable Duration slowInterval;

  /**
   * Adds the tables of what fast cables would lose, and returns their note if there is any cable.
   */
  Optional<String> addTo(
      Audit audit, Recording recording, Topology topology, int[] cables, Report report) {
    BitSet fastRows = recording.rowsWithReadings();
    int[] fast =
        IntStream.of(cables)
            .filter(cable -> topology.linksOf(cable).anyMatch(fastRows::get))
            .toArray();
    int periodSlots = periodSlots(recording);
    String figures = "slow_error_share holding_error_share in_band_share band_width_share";
    Table links = new Table("link " + figures);
    try (Progress progress = new Progress()) {
      for (int i = 0; i < fast.length; i++) {
        int done = i;
        progress.show(() -> "Reading cable " + (done + 1) + " of " + fast.length + " slowly");
        audit
            .readSlowly(fast[i], periodSlots)
            .forEach(
                (link, score) ->
                    links.add(
                        topology.links().get(link).name(),
                        score.errorShare(),
                        score.holdingErrorShare(),
                        score.coverage(),
                        score.widthShare()));
      }
    }
    Duration period = recording.step().multipliedBy(periodSlots);
    Table total = new Table("cables interval_seconds " + figures);
    Audit.Score all = audit.total();
    if (fast.length > 0) {
      total.add(
          fast.length,
          period.toSeconds(),
          all.errorShare(),
          all.holdingErrorShare(),
          all.coverage(),
          all.widthShare());
    }
    report.table("slow", links).table("slow_total", total);
    return fast.length == 0
        ? Optional.empty()
        : Optional.of(
            "The slow error is what a fast cable would have if it were read every %s. The holding error is that of showing its last mean instead. Both are from the newest %s."
                .formatted(
                    Units.formatDuration(period),
                    Units.formatDuration(recording.step().multipliedBy(recording.slots().size()))));
  }

  /** A trial needs several readings, so a short recording shortens the default. */
  private int periodSlots(Recording recording) {
    int mostSlots = recording.slots().size() / LEAST_SLOW_READINGS;
    if (slowInterval == null) {
      return (int)
          Math.min(mostSlots, Math.max(5, USUAL_SLOW_INTERVAL.dividedBy(recording.step())));
    }
    long slots = slowInterval.dividedBy(recording.step());
    if (slots < 2 || slots > mostSlots) {
      throw new InputException(
          "--slow-interval: expected from %s to %s, which is two slots to a sixth of the newest %d"
              .formatted(
                  Units.formatDuration(recording.step().multipliedBy(2)),
                  Units.formatDuration(recording.step().multipliedBy(mostSlots)),
                  recording.slots().size()));
    }
    return (int) slots;
  }
}
