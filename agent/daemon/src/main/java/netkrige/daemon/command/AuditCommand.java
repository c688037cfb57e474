package netkrige.daemon.command;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.ModelConfig;
import netkrige.daemon.pipeline.Models;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.daemon.study.Audit;
import netkrige.daemon.study.Recording;
import netkrige.kriging.flows.Prior;
import netkrige.network.Evidence;
import netkrige.network.ModelKind;
import netkrige.network.Topology;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code audit} command. */
@Command(
    name = "audit",
    description =
        "Hide each measured cable in turn, or read it slowly, and report how well it is estimated.")
public final class AuditCommand implements Runnable {
  private static final Duration USUAL_SLOW_INTERVAL = Duration.ofMinutes(5);
  private static final int LEAST_SLOW_READINGS = 6;

  @Mixin private ConfigOption configOption = new ConfigOption();
  @Mixin private RecordingOptions recordingOptions = new RecordingOptions();
  @Mixin private ModelOption modelOption = new ModelOption();
  @Mixin private SlowOption slowOption = new SlowOption();
  @Mixin private Output output = new Output();

  @Option(
      names = "--link",
      paramLabel = "LINK",
      description = "Hide only this link's cable, such as a->b. May be repeated.")
  private List<String> chosen = new ArrayList<>();

  @Option(
      names = "--slow-interval",
      paramLabel = "TIME",
      description =
          "How often a fast cable is read in the trial of slow reading (default: 5m, but at least 5 slots).")
  private @Nullable Duration slowInterval;

  @Override
  public void run() {
    Config config = configOption.read();
    ModelConfig modelConfig = modelOption.applyTo(config);
    slowOption.check(modelConfig);
    Topology topology = config.network().topology();
    Prior prior = Models.prior(modelConfig, topology);
    Recording recording =
        recordingOptions.read(config, topology, slowOption, Audit.MAX_SLOTS, Recording.Excess.THIN);
    BitSet read = recording.slowRows();
    read.or(recording.measuredRows());
    int[] cables =
        (chosen.isEmpty()
                ? IntStream.range(0, topology.linkCount())
                : chosen.stream().mapToInt(name -> LinkOption.link(topology, "--link", name)))
            .filter(read::get)
            .map(topology::cableOf)
            .distinct()
            .toArray();
    if (cables.length == 0) {
      throw new InputException(
          recording.source()
              + ": "
              + (chosen.isEmpty() ? "no link" : "none of those links")
              + " is measured, so there is nothing to hide");
    }
    recording.require(Audit.LEAST_SLOTS, "an audit");
    Audit audit = new Audit(Models.settings(modelConfig, recording.step()), prior, recording);
    Table links = new Table("link evidence mean_bps error_share in_band_share band_width_share");
    try (Progress progress = new Progress()) {
      for (int i = 0; i < cables.length; i++) {
        int done = i;
        progress.show(() -> "Hiding cable " + (done + 1) + " of " + cables.length);
        for (Map.Entry<Integer, Audit.Score> link : audit.hide(cables[i]).entrySet()) {
          Audit.Score score = link.getValue();

          links.add(
              topology.links().get(link.getKey()).name(),
              Evidence.labelOf(score.evidence()),
              score.meanBps(),
              score.errorShare(),
              score.coverage(),
              score.widthShare());
        }
      }
    }
    Table total = new Table("cables slots error_share in_band_share band_width_share");
    total.add(
        cables.length,
        recording.slots().size() - audit.warmUpSlots(),
        audit.total().errorShare(),
        audit.total().coverage(),
        audit.total().widthShare());
    Report report = new Report().table("links", links).table("total", total);
    List<String> notes = new ArrayList<>();
    notes.add(
        "Each cable was estimated as if it had never been measured. Error and width are shares of its traffic.");
    notes.add(
        "An honest band holds about 95% of the readings. Cables with unmeasured neighbours will do worse than these.");
    if (!recording.slowRows().isEmpty()) {
      notes.add(
          "A slow cable is compared with its own means, which are smoother than its traffic.");
    }
    if (modelConfig.kind() == ModelKind.DEFAULT) {
      // Thinned slots would hide what happens between two slow readings.
      Recording newest =
          recordingOptions.read(
              config, topology, slowOption, Audit.MAX_SLOTS, Recording.Excess.DROP_OLDEST);
      trySlowReading(
              new Audit(Models.settings(modelConfig, newest.step()), prior, newest),
              newest,
              topology,
              cables,
              report)
          .ifPresent(notes::add);
    }
    notes.forEach(report::note);
    output.print(report);
  }

  /**
   * Adds the tables of what fast cables would lose, and returns their note if there is any cable.
   */
  private Optional<String> trySlowReading(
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
