package netkrige.daemon.command;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import netkrige.collector.outside.ReadTarget;
import netkrige.collector.outside.SlowFileSource;
import netkrige.collector.outside.SourceProbe;
import netkrige.collector.snmp.RouterStatus;
import netkrige.collector.source.SourcePlan;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.PortPattern;
import netkrige.config.loads.KnownRows;
import netkrige.config.loads.SlowFile;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.network.time.Clock;
import org.slf4j.LoggerFactory;

/** The part of {@code probe} that asks the sources. */
final class SourcesProbe {
  private final Table sources = new Table("source router ok cadence_s readings last interfaces");
  private final List<String> problems = new ArrayList<>();
  private final Table interfaces;
  private boolean hasAny;

  /** Named routers are shown with all of their ports. The ports go into {@code interfaces}. */
  SourcesProbe(Config config, List<String> names, Table interfaces) {
    this.interfaces = interfaces;
    for (SourcePlan plan : SourcePlan.allOf(config)) {
      List<ReadTarget> chosen =
          plan.targets().stream()
              .filter(target -> names.isEmpty() || names.contains(target.router()))
              .toList();
      boolean showsAll = !names.isEmpty() && plan.server() != null;
      List<ReadTarget> asked =
          chosen.stream().map(target -> showsAll ? withEveryPort(target) : target).toList();
      List<SourceProbe> probes =
          new SourcePlan(plan.name(), plan.server(), asked, plan.timing()).probe(Clock.SYSTEM);
      for (int i = 0; i < probes.size(); i++) {
        add(plan, chosen.get(i), probes.get(i));
      }
    }
    if (names.isEmpty() && config.outside().slowFile() != null) {
      addSlowFile(config.outside().slowFile(), config);
    }
  }

  private static ReadTarget withEveryPort(ReadTarget target) {
    return target.withPorts(
        Stream.concat(target.ports().stream(), Stream.of(new PortPattern("*"))).toList());
  }

  private void add(SourcePlan plan, ReadTarget target, SourceProbe probe) {
    RouterStatus status = probe.status();
    hasAny = true;
    sources.add(
        plan.name(),
        target.router(),
        status.error() == null,
        status.cadenceSeconds(),
        Double.isNaN(status.cadenceSeconds()) ? null : probe.keepsUp() ? "ordinary" : "slow",
        status.lastAnswer() == null ? null : status.lastAnswer().toString(),
        probe.ports().size());
    for (SourceProbe.FoundPort port : probe.ports()) {
      interfaces.add(
          target.router(),
          null,
          port.name(),
          target.wants(port.name()),
          port.isUp(),
          port.speedBps(),
          port.inBps(),
          port.outBps(),
          null,
          "");
    }
    Stream.concat(Stream.ofNullable(status.error()), status.warnings().stream())
        .forEach(problem -> problems.add(target.router() + ": " + problem));
  }

  private void addSlowFile(Path file, Config config) {
    hasAny = true;
    try {
      List<SlowFile.Arrival> all =
          SlowFile.read(
              file,
              KnownRows.of(config.network()),
              config.outside().slowHints(),
              LoggerFactory.getLogger(SourcesProbe.class)::warn);
      String last =
          all.isEmpty()
              ? null
              : Instant.ofEpochMilli(all.get(all.size() - 1).reading().endMillis()).toString();
      sources.add(SlowFileSource.NAME, null, true, null, "slow", last, null);
    } catch (InputException e) {
      sources.add(SlowFileSource.NAME, null, false, null, null, null, null);
      problems.add(String.valueOf(e.getMessage()));
    }
  }

  boolean isSound() {
    return problems.isEmpty();
  }

  void addTo(Report report) {
    if (hasAny) {
      report.table("sources", sources);
    }
    problems.forEach(report::note);
  }
}
