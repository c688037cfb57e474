package netkrige.daemon.command;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import netkrige.collector.ports.StoredPorts;
import netkrige.collector.ports.StoredPorts.StoredPort;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.config.text.Spelling;
import netkrige.daemon.report.LoadsCsv;
import netkrige.daemon.report.OutputFile;
import netkrige.daemon.report.PortsCsv;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.SlowCsv;
import netkrige.network.Readings;
import netkrige.network.Topology;
import netkrige.network.Units;
import netkrige.storage.history.StoredReadings;
import netkrige.storage.store.StoreReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code export} command. */
@Command(
    name = "export",
    description = "Write the readings in the local store as a loads file, or its ports' rates.")
public final class ExportCommand implements Callable<Integer> {
  @Mixin private ConfigArgument configOption = new ConfigArgument();

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "The first slot, such as 2026-03-01T12:00:00Z (default: the oldest).")
  private @Nullable Instant givenFrom;

  @Option(names = "--to", paramLabel = "TIME", description = "The last slot (default: the newest).")
  private Instant to = Instant.MAX;

  @Option(
      names = "--last",
      paramLabel = "TIME",
      description = "Only this long, such as 1h, up to the newest slot or to --to.")
  private @Nullable Duration last;

  @Option(
      names = "--out",
      paramLabel = "OUT.csv",
      description = "Where to write (default: standard output).")
  private Path outPath = Path.of("-");

  @Option(
      names = "--slow",
      paramLabel = "SLOW.csv",
      description = "Also write the slow readings, to this file.")
  private @Nullable Path slowPath;

  @Option(
      names = "--interfaces",
      description = "Write the rates of ports, as is done anyway for a config with no links.")
  private boolean writesPorts;

  @Option(
      names = "--router",
      parameterConsumer = NameArgument.class,
      paramLabel = "NAME",
      description = "Only this router's ports. May be repeated.")
  private List<String> routers = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    if (givenFrom != null && givenFrom.isAfter(to)) {
      throw new InputException("--from " + givenFrom + " is after --to " + to);
    }
    if (last != null && (givenFrom != null || last.isZero())) {
      throw new InputException(
          last.isZero()
              ? "--last: expected a time above zero, such as 1h"
              : "--last and --from both say where to start; give only one");
    }
    if (slowPath != null && OutputFile.isSamePlace(slowPath, outPath)) {
      throw new InputException("--slow: is the same file as --out");
    }
    if (slowPath != null && writesPorts) {
      throw new InputException(
          "--slow: is for links; --interfaces includes the slow readings of ports");
    }
    Config config = configOption.read();
    NetworkConfig network = config.network();
    if (writesPorts
        || (slowPath == null && network.cables().isEmpty() && network.measuredRows().isEmpty())) {
      exportPorts(config);
    } else if (routers.isEmpty()) {
      exportLoads(config);
    } else {
      throw new InputException("--router: needs --interfaces");
    }
    return 0;
  }

  /** Also fixes the end of {@code --last}, since a running daemon goes on adding slots. */
  private Instant start(Config config) {
    if (last == null) {
      return givenFrom == null ? Instant.EPOCH : givenFrom;
    }
    if (to.equals(Instant.MAX)) {
      try (StoreReader store = StoreReader.open(config.storage().stateDir())) {
        to = store.lastSlotEnd();
      }
    }
    // The slot that ends at the start lies before it.
    return to.minus(last).plusNanos(1);
  }

  private void exportPorts(Config config) throws IOException {
    List<String> known = config.network().routers().stream().map(Router::name).toList();
    for (String name : routers) {
      if (!known.contains(name)) {
        throw new InputException(
            "--router %s: unknown router; %s"
                .formatted(Spelling.quote(name), Spelling.advice(name, known)));
      }
    }
    Instant from = start(config);
    try (StoredPorts stored =
            new StoredPorts(
                config.storage().stateDir(), name -> routers.isEmpty() || routers.contains(name));
        OutputFile out = new OutputFile(outPath, ConfigOption.inputs(config));
        Progress progress = new Progress()) {
      PortsCsv csv = new PortsCsv(out.writer());
      for (Iterator<Instant> slots = stored.slots(from, to).iterator(); slots.hasNext(); ) {
        Instant time = slots.next();
        progress.show(() -> "Exporting " + time);
        for (Iterator<StoredPort> ports = stored.at(time).iterator(); ports.hasNext(); ) {
          csv.write(ports.next());
        }
      }
      if (csv.isEmpty()) {
        throw nothingStored(
            config, "rates of " + (routers.isEmpty() ? "ports" : "those routers' ports"));
      }
      out.commit();
    }
  }

  private static InputException nothingStored(Config config, String what) {
    return new InputException(
        "%s: the local store has no %s in that range; it keeps slots for at most %s"
            .formatted(
                config.storage().stateDir(),
                what,
                Units.formatDuration(config.storage().retention())));
  }

  private void exportLoads(Config config) throws IOException {
    Topology topology = config.network().topology();
    Instant from = start(config);
    try (StoredReadings stored = new StoredReadings(config, topology, from, to)) {
      int[] rows = stored.measured().stream().toArray();
      if (rows.length == 0 && slowPath == null) {
        throw new InputException(
            configOption.path()
                + ": no link or edge total is measured, so there is nothing to export; for slow readings, give --slow, and for ports --interfaces");
      }
      Readings slot = stored.next();
      if (slot == null) {
        throw nothingStored(config, "readings of links");
      }
      try (OutputFile out = new OutputFile(outPath, ConfigOption.inputs(config));
          OutputFile slowOut =
              slowPath == null ? null : new OutputFile(slowPath, ConfigOption.inputs(config));
          Progress progress = new Progress()) {
        SlowCsv slowCsv =
            new SlowCsv(
                slowOut == null ? Writer.nullWriter() : slowOut.writer(), topology.rowNames());
        LoadsCsv csv = new LoadsCsv(out.writer(), topology.rowNames(), rows);
        for (; slot != null; slot = stored.next()) {
          Instant time = slot.time();
          progress.show(() -> "Exporting " + time);
          csv.write(time, slot.bps());
          slowCsv.write(slot);
        }
        out.commit();
        if (slowOut != null) {
          slowOut.commit();
        }
      }
    }
  }
}
