package netkrige.daemon.command;

import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.config.InputException;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.daemon.study.Audit;
import netkrige.daemon.study.AuditScore;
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

  /** Adds the tables of what fast cables would lose, and returns their notes. */
  List<String> addTo(
      Audit audit, int[] cables, int groupCount, AuditReasons reasons, Report report) {
    Recording recording = audit.recording();
    Topology topology = audit.topology();
    BitSet fastRows = recording.rowsWithReadings();
    int[] fast =
        IntStream.of(cables)
            .filter(cable -> topology.linksOf(cable).anyMatch(fastRows::get))
            .toArray();
    int periodSlots = periodSlots(recording);
    Audit.Trial trial = audit.readSlowly(fast, groupCount, periodSlots);
    String figures = "slow_error_share holding_error_share in_band_share band_width_share";
    Table links = new Table("link " + figures + " reason").optional("reason");
    trial
        .links()
        .forEach(
            (link, score) ->
                links.add(
                    topology.links().get(link).name(),
                    score.errorShare(),
                    score.holdingErrorShare(),
                    score.coverage(),
                    score.widthShare(),
                    reasons.name(score)));
    Duration period = recording.step().multipliedBy(periodSlots);
    Table total =
        new Table("cables interval_seconds " + figures + " groups reason").optional("reason");
    AuditScore all = trial.total();
    if (fast.length > 0) {
      total.add(
          fast.length,
          period.toSeconds(),
          all.errorShare(),
          all.holdingErrorShare(),
          all.coverage(),
          all.widthShare(),
          trial.groupCount(),
          reasons.name(all));
    }
    report.table("slow", links).table("slow_total", total);
    if (fast.length == 0) {
      return List.of("None of these cables has fast readings, so none was tried with slow ones.");
    }
    String meaning =
        "The slow error is what a fast cable would have if it were read every %s. The holding error is that of showing its last mean instead. Both are from the newest %s."
            .formatted(
                Units.formatDuration(period),
                Units.formatRoughly(recording.step().multipliedBy(recording.slots().size())));
    return Stream.concat(Stream.of(meaning), AuditGroups.note(trial, "read slowly").stream())
        .toList();
  }

  /** A trial needs several readings, so a short recording shortens the default. */
  int periodSlots(Recording recording) {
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
