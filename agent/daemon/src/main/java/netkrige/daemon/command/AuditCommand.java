package netkrige.daemon.command;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.ModelConfig;
import netkrige.daemon.pipeline.Models;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.daemon.study.Audit;
import netkrige.daemon.study.PresentRouting;
import netkrige.daemon.study.Recording;
import netkrige.kriging.flows.Prior;
import netkrige.network.Evidence;
import netkrige.network.Finding;
import netkrige.network.ModelKind;
import netkrige.network.Topology;
import netkrige.network.TopologyPart;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code audit} command. */
@Command(
    name = "audit",
    description =
        "Hide the measured cables, or read them slowly, and report how well each is estimated.")
public final class AuditCommand implements Runnable {
  @Mixin private ConfigArgument configOption = new ConfigArgument();
  @Mixin private RecordingOptions recordingOptions = new RecordingOptions();
  @Mixin private ModelOption modelOption = new ModelOption();
  @Mixin private SlowOption slowOption = new SlowOption();
  @Mixin private SlowTrial slowTrial = new SlowTrial();
  @Mixin private AuditGroups groups = new AuditGroups();
  @Mixin private Output output = new Output();

  @Option(
      names = "--link",
      parameterConsumer = NameArgument.class,
      paramLabel = "LINK",
      description = "Hide only this link's cable, such as a->b. May be repeated.")
  private List<String> chosen = new ArrayList<>();

  @Override
  public void run() {
    Config config = configOption.read();
    ModelConfig modelConfig = modelOption.applyTo(config);
    slowOption.check(modelConfig);
    TopologyPart part = config.network().linkedPart();
    Topology topology = part.topology();
    Prior prior = Models.prior(modelConfig, topology);
    PresentRouting routing = recordingOptions.routing(config);
    int hiddenGroups = groups.count(AuditGroups.HIDDEN, topology, !chosen.isEmpty());
    int slowGroups = groups.count(AuditGroups.SLOW, topology, !chosen.isEmpty());
    Function<Recording.Excess, Audit> auditOf =
        excess -> {
          Recording recording =
              recordingOptions.read(config, part, slowOption, Audit.MAX_SLOTS, excess);
          return new Audit(
              Models.settings(modelConfig, recording.step()), prior, routing.applyTo(recording));
        };
    Audit audit = auditOf.apply(Recording.Excess.THIN);
    int[] cables = cables(audit.recording(), topology);
    audit.recording().require(Audit.LEAST_SLOTS, "an audit");
    // Thinned slots would hide what happens between two slow readings.
    Audit ofNewest =
        modelConfig.kind() == ModelKind.DEFAULT
            ? auditOf.apply(Recording.Excess.DROP_OLDEST)
            : null;
    if (ofNewest != null) {
      // A bad interval is refused before the long runs.
      slowTrial.periodSlots(ofNewest.recording());
    }
    Report report = new Report();
    AuditReasons reasons = new AuditReasons();
    List<String> notes = addHidden(audit, cables, hiddenGroups, reasons, report);
    if (ofNewest != null) {
      notes.addAll(slowTrial.addTo(ofNewest, cables, slowGroups, reasons, report));
    }
    report.table("findings", table(audit.findings(config.silences())));
    reasons.notes().forEach(report::note);
    notes.forEach(report::note);
    routing.notes().forEach(report::note);
    output.print(report);
  }

  private int[] cables(Recording recording, Topology topology) {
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
    return cables;
  }

  /** Adds the tables of the hidden cables, and returns their notes. */
  private static List<String> addHidden(
      Audit audit, int[] cables, int groupCount, AuditReasons reasons, Report report) {
    Recording recording = audit.recording();
    Audit.Trial trial = audit.hide(cables, groupCount);
    String figures = "error_share in_band_share band_width_share";
    Table links = new Table("link evidence mean_bps " + figures + " reason").optional("reason");
    trial
        .links()
        .forEach(
            (link, score) ->
                links.add(
                    audit.topology().links().get(link).name(),
                    Evidence.labelOf(score.evidence()),
                    score.meanBps(),
                    score.errorShare(),
                    score.coverage(),
                    score.widthShare(),
                    reasons.name(score)));
    Table total = new Table("cables slots " + figures + " groups reason").optional("reason");
    total.add(
        cables.length,
        recording.slots().size() - audit.warmUpSlots(),
        trial.total().errorShare(),
        trial.total().coverage(),
        trial.total().widthShare(),
        trial.groupCount(),
        reasons.name(trial.total()));
    report.table("links", links).table("total", total);
    List<String> notes = new ArrayList<>();
    notes.add(
        "Each cable was estimated as if it had never been measured. Error and width are shares of its traffic.");
    notes.add(
        "An honest band holds about 95% of the readings. Cables with unmeasured neighbours will do worse than these.");
    if (!recording.slowRows().isEmpty()) {
      notes.add(
          "A slow cable is compared with its own means, which are smoother than its traffic.");
    }
    AuditGroups.note(trial, "hidden").ifPresent(notes::add);
    return notes;
  }

  private static Table table(List<Finding> findings) {
    Table table = new Table("since type subject message");
    findings.forEach(
        each ->
            table.add(
                each.since().toString(), each.type().label(), each.subject(), each.message()));
    return table;
  }
}
