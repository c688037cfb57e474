package netkrige.daemon.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import netkrige.collector.flows.Survey;
import netkrige.config.Demand;
import netkrige.config.InputException;
import netkrige.config.text.TextFile;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.report.CsvText;
import netkrige.daemon.report.OutputFile;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code demands} command. */
@Command(name = "demands", description = "Make a traffic survey from flow records.")
public final class DemandsCommand implements Callable<Integer> {
  @Mixin private ConfigOption configOption = new ConfigOption();
  @Mixin private TimezoneOption timezone = new TimezoneOption();
  @Spec private @Nullable CommandSpec command;

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "From nfdump, pmacct, goflow2, Akvorado or sflowtool, plain or gzipped; - is standard input.")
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
    if (!configOption.isNamed()
        && files.stream().anyMatch(path -> path.toString().matches(".*\\.ya?ml"))) {
      throw new InputException("the files are flow records; name the config with --config");
    }
    ConfigFile.NetworkWithFiles config =
        ConfigFile.readNetwork(configOption.path(), System.getenv());
    Survey survey = new Survey(config.network(), step, span, timezone.zone());
    Stream<Path> inputs = Stream.concat(config.files().stream(), files.stream());
    try (OutputFile file = new OutputFile(out, inputs.toArray(Path[]::new))) {
      Set<Path> seen = new HashSet<>();
      for (Path path : files) {
        if (seen.add(OutputFile.placeOf(path))) {
          read(path, survey);
        }
      }
      Survey.Result result = survey.result();
      PrintWriter err = Objects.requireNonNull(command).commandLine().getErr();
      err.println(survey.describe(result));
      if (result.placedBytes() == 0) {
        throw new InputException("no flow could be placed, so there is no survey");
      } else if (result.covered().isZero()) {
        throw new InputException(
            "all records are of one instant, so they give no rate; say with --span how long they cover");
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
