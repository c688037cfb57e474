package netkrige.daemon.command;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.ModelConfig;
import netkrige.daemon.pipeline.Models;
import netkrige.daemon.report.Progress;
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
        "Hide each measured cable in turn, or read it slowly, and report how well it is estimated.")
public final class AuditCommand implements Runnable {
  @Mixin private ConfigOption configOption = new ConfigOption();
  @Mixin private RecordingOptions recordingOptions = new RecordingOptions();
  @Mixin private ModelOption modelOption = new ModelOption();
  @Mixin private SlowOption slowOption = new SlowOption();
  @Mixin private SlowTrial slowTrial = new SlowTrial();
  @Mixin private Output output = new Output();

  @Option(
      names = "--link",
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
    Recording recording =
        routing.applyTo(
            recordingOptions.read(
                config, part, slowOption, Audit.MAX_SLOTS, Recording.Excess.THIN));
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
              config, part, slowOption, Audit.MAX_SLOTS, Recording.Excess.DROP_OLDEST);
      slowTrial
          .addTo(
              new Audit(Models.settings(modelConfig, newest.step()), prior, newest),
              newest,
              topology,
              cables,
              report)
          .ifPresent(notes::add);
    }
    report.table("findings", table(audit.findings(config.silences())));
    notes.forEach(report::note);
    routing.notes().forEach(report::note);
    output.print(report);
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
