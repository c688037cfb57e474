package netkrige.daemon.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import netkrige.collector.following.LiveRouting;
import netkrige.collector.outside.SlowFileSource;
import netkrige.collector.outside.SourceProbe;
import netkrige.collector.source.SourcePlan;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.SourceConfig;
import netkrige.config.loads.KnownRows;
import netkrige.config.loads.SlowFile;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.network.time.Clock;

/** What can be learned of a config's sources with no use of the network. It reads their files. */
final class SourcesCheck {
  /** The rows that the file of slow readings has any of. */
  final BitSet slowFileRows = new BitSet();

  private final Table table = new Table("source type reads at");
  private final List<String> warnings = new ArrayList<>();
  private final boolean hasAny;

  /** Throws {@link InputException} for a bad CA file, or a mistake in the file of slow readings. */
  SourcesCheck(Config config) {
    hasAny = config.hasOutsideInputs();
    SourcePlan.check(config);
    config.outside().sources().forEach((name, source) -> addServer(config, name, source));
    SourcePlan.allOf(config).stream().filter(plan -> plan.server() == null).forEach(this::addFiles);
    warnings.addAll(LiveRouting.checkFiles(config.network(), Clock.SYSTEM));
    Path slowFile = config.outside().slowFile();
    if (slowFile != null && !Files.exists(slowFile)) {
      warnings.add(slowFile + " does not exist yet");
    } else if (slowFile != null) {
      List<SlowFile.Arrival> all =
          SlowFile.read(
              slowFile,
              KnownRows.of(config.network()),
              config.outside().slowHints(),
              warnings::add);
      all.forEach(arrival -> slowFileRows.set(arrival.reading().row()));
      table.add(SlowFileSource.NAME, "csv", count(all.size(), "reading"), slowFile.toString());
    }
  }

  private void addServer(Config config, String name, SourceConfig source) {
    int routers = config.network().routersOf(name).size();
    String type = source.names() instanceof SourceConfig.TelegrafNames ? "telegraf" : "prometheus";
    table.add(name, type, count(routers, "router"), source.server().url().toString());
    if (routers == 0) {
      warnings.add("no router has the source " + name);
    }
  }

  private void addFiles(SourcePlan plan) {
    table.add(plan.name(), "rrd", count(plan.targets().size(), "file"), null);
    for (SourceProbe probe : plan.probe(Clock.SYSTEM)) {
      if (probe.status().error() != null) {
        warnings.add(probe.target().router() + ": " + probe.status().error());
      }
    }
  }

  private static String count(int count, String what) {
    return count + " " + what + (count == 1 ? "" : "s");
  }

  void addTo(Report report) {
    if (hasAny) {
      report.table("sources", table);
    }
    warnings.forEach(warning -> report.note("Warning: " + warning + "."));
  }
}
