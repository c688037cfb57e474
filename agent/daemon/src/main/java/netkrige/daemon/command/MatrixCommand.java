package netkrige.daemon.command;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.daemon.report.MatrixCsv;
import netkrige.daemon.report.OutputFile;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.daemon.study.ChosenSlots;
import netkrige.daemon.study.SlotChoice;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.kriging.matrix.MatrixEstimator;
import netkrige.kriging.matrix.TrafficMatrix;
import netkrige.kriging.matrix.TrafficMatrix.PairFlow;
import netkrige.network.Estimates;
import netkrige.network.Forecast;
import netkrige.network.Kind;
import netkrige.network.Topology;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code matrix} command. */
@Command(
    name = "matrix",
    description = "Estimate the flows between routers, or say whose traffic fills a link.")
public final class MatrixCommand implements Callable<Integer> {
  private enum MatrixFormat {
    TABLE,
    JSON,
    CSV
  }

  @Spec private @Nullable CommandSpec command;
  @Mixin private ConfigArgument configOption = new ConfigArgument();
  @Mixin private RecordingOptions recordingOptions = new RecordingOptions();
  @Mixin private SlowOption slowOption = new SlowOption();
  @Mixin private AtOption atOption = new AtOption();

  @Option(
      names = "--link",
      parameterConsumer = NameArgument.class,
      paramLabel = "LINK",
      description = "Keep the flows that cross this link, such as 'a->b'.")
  private @Nullable String linkName;

  @Option(names = "--top", paramLabel = "K", description = "Keep the K largest (default: all).")
  private int top = Integer.MAX_VALUE;

  @Option(
      names = "--format",
      paramLabel = "table|json|csv",
      description = "How to print (default: table). The CSV can be the config's demands.")
  private @Nullable MatrixFormat format;

  @Option(names = "--out", paramLabel = "OUT.csv", description = "Write the CSV to this file.")
  private @Nullable Path outPath;

  @Override
  public Integer call() throws IOException {
    if (top < 1) {
      throw new InputException("--top: expected a count of 1 or more");
    }
    if (outPath != null && format != null && format != MatrixFormat.CSV) {
      throw new InputException("--out: writes only CSV; redirect the output for another format");
    }
    Config config = configOption.read();
    Topology topology = config.network().linkedPart().topology();
    int link = linkName == null ? -1 : LinkOption.link(topology, "--link", linkName);
    SlotChoice choice = atOption.choice(topology, recordingOptions.zone());
    try (OutputFile file =
        outPath == null
            ? null
            : new OutputFile(
                outPath,
                recordingOptions.inputs(ConfigOption.inputs(config, slowOption.given())))) {
      ChosenSlots chosen;
      AnsweredSlot slot;
      List<PairFlow> flows;
      try (Progress progress = new Progress()) {
        chosen = recordingOptions.answer(config, slowOption, choice, progress);
        slot = busiest(chosen.slots(), topology, link);
        progress.show(() -> "Estimating the flows");
        TrafficMatrix matrix = new MatrixEstimator().estimate(slot);
        flows = link < 0 ? matrix.largest() : matrix.largestOn(link);
      }
      List<PairFlow> shown = flows.subList(0, Math.min(top, flows.size()));
      PrintWriter out = requireNonNull(command).commandLine().getOut();
      if (file != null || format == MatrixFormat.CSV) {
        writeCsv(file == null ? out : file.writer(), chosen, slot, shown);
      } else {
        Report report = new Report().table("flows", table(shown, slot.estimates(), link));
        if (link >= 0) {
          report.note(linkNote(flows, slot, link));
        }
        addNotes(report, chosen, slot, choice);
        out.print(format == MatrixFormat.JSON ? report.json() : report.text());
      }
      out.flush();
      if (file != null) {
        file.commit();
      }
    }
    return 0;
  }

  private void writeCsv(Writer out, ChosenSlots chosen, AnsweredSlot slot, List<PairFlow> flows)
      throws IOException {
    // Flows from the config alone are of no slot.
    Instant time =
        chosen.current().isFromReadings()
            ? slot.estimates().time()
            : Instant.now().truncatedTo(ChronoUnit.SECONDS);
    new MatrixCsv(out).write(time, flows);
    PrintWriter err = requireNonNull(command).commandLine().getErr();
    chosen.notes().forEach(err::println);
    if (linkName != null || flows.size() == top) {
      err.println("These are only some of the flows. As demands, the others would count as none.");
    }
  }

  /** On one link, or else on all. */
  private static AnsweredSlot busiest(List<AnsweredSlot> slots, Topology topology, int link) {
    return Collections.max(
        slots,
        Comparator.comparingDouble(
            slot ->
                (link < 0 ? IntStream.range(0, topology.linkCount()) : IntStream.of(link))
                    .mapToDouble(row -> slot.estimates().bps()[row])
                    .filter(bps -> !Double.isNaN(bps))
                    .sum()));
  }

  private static Table table(List<PairFlow> flows, Estimates slot, int link) {
    String keys = "source destination bps lower_bps upper_bps";
    Table table = new Table(link < 0 ? keys : keys + " on_link_bps of_link_share");
    for (PairFlow flow : flows) {
      Forecast rate = flow.rate();
      if (link < 0) {
        table.add(flow.source(), flow.destination(), rate.bps(), rate.lower(), rate.upper());
      } else {
        table.add(
            flow.source(),
            flow.destination(),
            rate.bps(),
            rate.lower(),
            rate.upper(),
            flow.linkBps(),
            flow.linkBps() / slot.bps()[link]);
      }
    }
    return table;
  }

  private String linkNote(List<PairFlow> flows, AnsweredSlot slot, int link) {
    double bps = slot.estimates().bps()[link];
    if (slot.routes().isDown(link) || Double.isNaN(bps)) {
      return linkName + (Double.isNaN(bps) ? " has no estimate." : " is down.");
    }
    String load =
        "%s %s %s"
            .formatted(
                linkName,
                slot.estimates().kind()[link] == Kind.MEASURED ? "reads" : "is estimated at",
                Units.formatBps(bps));
    return flows.isEmpty()
        ? load + ", and no route crosses it."
        : "%s. The %d flows that are routed over it put %s on it."
            .formatted(
                load,
                flows.size(),
                Units.formatBps(flows.stream().mapToDouble(PairFlow::linkBps).sum()));
  }

  private void addNotes(Report report, ChosenSlots chosen, AnsweredSlot slot, SlotChoice choice) {
    chosen.notes().forEach(report::note);
    report.note(
        "Every flow is an estimate, with a 95% band. Sums of flows are far surer than single ones.");
    String time =
        choice instanceof SlotChoice.Busiest
            ? "As of %s, when %s was busiest."
                .formatted(slot.estimates().time(), linkName == null ? "the network" : linkName)
            : ChosenSlots.timeNote(chosen.current(), slot);
    report.note(time + " " + chosen.current().flowSource());
  }
}
