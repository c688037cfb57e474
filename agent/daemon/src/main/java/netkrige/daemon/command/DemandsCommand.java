package netkrige.daemon.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.flows.Survey;
import netkrige.config.Demand;
import netkrige.config.InputException;
import netkrige.config.NetworkConfig;
import netkrige.config.text.TextFile;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.report.CsvText;
import netkrige.daemon.report.OutputFile;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.Terminal;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code demands} command. */
@Command(
    name = "demands",
    description = "Make a traffic survey from the flow records of nfdump or pmacct.")
public final class DemandsCommand implements Callable<Integer> {
  @Mixin private ConfigOption configOption = new ConfigOption();
  @Spec private @Nullable CommandSpec command;

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "CSV or JSON, plain or gzipped; - is standard input.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "FILE",
      defaultValue = "-",
      description = "Where to write the survey (default: standard output).")
  private Path out = Path.of("-");

  @Option(
      names = "--step",
      paramLabel = "TIME",
      defaultValue = "5m",
      description = "Deviations are those of the means over this long (default: ${DEFAULT-VALUE}).")
  private Duration step = Duration.ZERO;

  @Option(
      names = "--span",
      paramLabel = "TIME",
      description = "How long a record without an end covers, such as pmacct's print_history.")
  private @Nullable Duration span;

  @Override
  public Integer call() throws IOException {
    if (step.toSeconds() < 1 || (span != null && (span.toSeconds() < 1 || span.toDays() > 366))) {
      throw new InputException("--step must be at least 1s, and --span from 1s to 366d");
    }
    NetworkConfig network = ConfigFile.readNetwork(configOption.path(), System.getenv());
    if (network.routers().stream().allMatch(router -> router.addressing().prefixes().isEmpty())) {
      throw new InputException(
          configOption.path() + ": no router has prefixes, so no flow's destination can be placed");
    }
    Survey survey = new Survey(network, step, span);
    Stream<Path> inputs =
        Stream.concat(Stream.of(configOption.path()), files.stream().filter(Files::exists));
    try (OutputFile file = new OutputFile(out, inputs.toArray(Path[]::new))) {
      new LinkedHashSet<>(files).forEach(path -> read(path, survey));
      Survey.Result result = survey.result();
      PrintWriter err = Objects.requireNonNull(command).commandLine().getErr();
      err.println(summary(result, survey.unknownExporters()));
      if (result.placedBytes() == 0) {
        throw new InputException("no flow could be placed, so there is no survey");
      } else if (result.covered().isZero()) {
        throw new InputException("all records are of one instant, so they give no rate");
      }
      write(result.demands(), file.writer());
      file.commit();
    }
    return 0;
  }

  private static void read(Path path, Survey survey) {
    try (Reader reader = TextFile.open(Terminal.input(path));
        Progress progress = new Progress()) {
      progress.show(() -> "Reading " + (path.toString().equals("-") ? "standard input" : path));
      survey.read(path.toString(), reader);
    } catch (IOException e) {
      throw InputException.of(path, "cannot read", e);
    }
  }

  private static String summary(Survey.Result result, List<String> unknownExporters) {
    double unplaced =
        result.unplacedBytes().values().stream().mapToDouble(Double::doubleValue).sum();
    double total = Math.max(1, result.placedBytes() + result.repeatedBytes() + unplaced);
    StringBuilder text =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                "Read %d records over %s, and skipped %d bad ones.%nOf their bytes, %.1f%% are placed, %.1f%% repeat other records, and %.1f%% could not be placed.",
                result.records(),
                Units.formatDuration(result.covered().truncatedTo(ChronoUnit.SECONDS)),
                result.badRecords(),
                100 * result.placedBytes() / total,
                100 * result.repeatedBytes() / total,
                100 * unplaced / total));
    for (Map.Entry<String, Double> cause : result.unplacedBytes().entrySet()) {
      double percent = 100 * cause.getValue() / total;
      text.append(String.format(Locale.ROOT, "%n  %.1f%%: %s", percent, cause.getKey()));
    }
    if (!unknownExporters.isEmpty()) {
      text.append("\nNo router lists these under exporters: ")
          .append(unknownExporters.stream().limit(10).collect(Collectors.joining(", ")));
    }
    return text.toString();
  }

  private static void write(List<Demand> demands, Writer writer) throws IOException {
    writer.write("source,destination,mean_bps,stddev_bps\n");
    for (Demand demand : demands) {
      StringBuilder line =
          new StringBuilder(
              CsvText.quote(demand.source()) + "," + CsvText.quote(demand.destination()));
      CsvText.appendBps(line, demand.meanBps());
      CsvText.appendBps(line, demand.stddevBps());
      writer.append(line).append('\n');
    }
  }
}
