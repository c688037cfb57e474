package netkrige.daemon.command;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.daemon.report.OutputFile;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.daemon.study.Recording;
import netkrige.daemon.study.SpectrumSvg;
import netkrige.kriging.analysis.Spectrum;
import netkrige.kriging.analysis.TailIndex;
import netkrige.network.Readings;
import netkrige.network.Topology;
import netkrige.network.TopologyPart;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code analyze} command. */
@Command(
    name = "analyze",
    description = "Measure each link's Hurst exponent and tail index, and name the regime.")
public final class AnalyzeCommand implements Callable<Integer> {
  private static final int MAX_SLOTS = 1 << 16;
  private static final int MAX_VALUES = 50_000_000;

  /** Longer scales show the daily cycle, not the traffic's own memory. */
  private static final long LONGEST_SCALE_SECONDS = 2 * 3_600;

  private static final int LEAST_OCTAVES = 4;

  @Mixin private ConfigArgument configOption = new ConfigArgument();
  @Mixin private RecordingOptions recordingOptions = new RecordingOptions();
  @Mixin private Output output = new Output();

  @Option(
      names = "--svg",
      paramLabel = "OUT.svg",
      description = "Where to draw the wavelet spectrum.")
  private @Nullable Path svgPath;

  @Override
  public Integer call() throws IOException {
    Config config = configOption.read();
    Topology topology = config.network().topology();
    int maxSlots = Math.min(MAX_SLOTS, MAX_VALUES / Math.max(1, topology.rowCount()));
    Recording recording =
        recordingOptions.read(
            config,
            TopologyPart.all(topology),
            new SlowOption(),
            maxSlots,
            Recording.Excess.DROP_OLDEST);
    recording.require(Spectrum.LEAST_SLOTS, "a Hurst exponent");
    int lastOctave =
        Math.max(
            LEAST_OCTAVES,
            63 - Long.numberOfLeadingZeros(LONGEST_SCALE_SECONDS / recording.step().toSeconds()));
    List<String> names = topology.rowNames();
    Map<String, Spectrum> spectra = new LinkedHashMap<>();
    DoubleStream.Builder tailIndexes = DoubleStream.builder();
    Table links = table("link");
    try (Progress progress = new Progress()) {
      for (int row : recording.measuredRows().stream().toArray()) {
        progress.show(() -> "Analysing " + names.get(row));
        double[] series = series(recording, row);
        Spectrum spectrum = Spectrum.of(series, lastOctave);
        double tailIndex = TailIndex.of(series);
        addRow(links, names.get(row), spectrum.hurst(), tailIndex);
        spectrum.hurst().ifPresent(hurst -> spectra.put(names.get(row), spectrum));
        tailIndexes.add(tailIndex);
      }
    }
    Spectrum network = Spectrum.pooled(List.copyOf(spectra.values()));
    if (network.hurst().isEmpty()) {
      throw new InputException(
          "%s: no link has %s changing readings with few gaps"
              .formatted(recording.source(), Spectrum.LEAST_SLOTS));
    }
    Spectrum.Hurst hurst = network.hurst().get();
    double[] known = tailIndexes.build().filter(Double::isFinite).sorted().toArray();
    double tailIndex = known.length == 0 ? Double.NaN : known[known.length / 2];
    Table whole = table("scope");
    addRow(whole, "network", Optional.of(hurst), tailIndex);
    if (svgPath != null) {
      try (OutputFile svg =
          new OutputFile(svgPath, recordingOptions.inputs(ConfigOption.inputs(config)))) {
        svg.writer().write(SpectrumSvg.draw(spectra, network, hurst, recording.step()));
        svg.commit();
      }
    }
    Report report = new Report().table("links", links).table("network", whole);
    report.note(
        "From %d slots of %s, at scales from %s to %s. The interval holds 95%%."
            .formatted(
                recording.slots().size(),
                Units.formatDuration(recording.step()),
                Units.formatRoughly(recording.step().multipliedBy(1L << hurst.firstOctave())),
                Units.formatRoughly(recording.step().multipliedBy(1L << hurst.lastOctave()))));
    double[] exponents =
        spectra.values().stream()
            .flatMap(each -> each.hurst().stream())
            .mapToDouble(Spectrum.Hurst::value)
            .toArray();
    AnalysisNotes.of(hurst.value(), exponents, tailIndex, known).forEach(report::note);
    if (tailIndex < TailIndex.GAUSSIAN_FROM) {
      report.note(
          "Rare, large bursts shape this traffic, so the paper's Gaussian band is too narrow. The default model sets its bands from experience.");
    }
    output.print(report);
    return 0;
  }

  /** On the grid, with one NaN for each gap, since no coefficient may span one. */
  private static double[] series(Recording recording, int row) {
    DoubleStream.Builder series = DoubleStream.builder();
    Instant previous = recording.slots().get(0).time();
    for (Readings slot : recording.slots()) {
      if (Duration.between(previous, slot.time()).compareTo(recording.step()) > 0) {
        series.add(Double.NaN);
      }
      series.add(slot.bps()[row]);
      previous = slot.time();
    }
    return series.build().toArray();
  }

  private static Table table(String firstKey) {
    return new Table(firstKey + " hurst hurst_lower hurst_upper tail_index regime");
  }

  private static void addRow(
      Table table, String name, Optional<Spectrum.Hurst> hurst, double tailIndex) {
    table.add(
        name,
        hurst.map(Spectrum.Hurst::value).orElse(null),
        hurst.map(Spectrum.Hurst::lower).orElse(null),
        hurst.map(Spectrum.Hurst::upper).orElse(null),
        tailIndex,
        Double.isNaN(tailIndex)
            ? null
            : tailIndex < TailIndex.GAUSSIAN_FROM ? "stable" : "gaussian");
  }
}
