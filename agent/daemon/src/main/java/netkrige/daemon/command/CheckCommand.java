package netkrige.daemon.command;

import java.util.List;
import java.util.stream.Collectors;
import netkrige.config.Cable;
import netkrige.config.Config;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.kriging.Kind;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code check} command. */
@Command(
    name = "check",
    description = "Validate the config offline, and list each link as measured or virtual.")
public final class CheckCommand implements Runnable {
  @Mixin private ConfigOption configOption = new ConfigOption();
  @Mixin private Output output = new Output();

  @Override
  public void run() {
    Config config = configOption.read();
    Table links = new Table("link", "kind", "capacity_bps", "metric", "polled_at");
    int measuredCount = 0;
    for (Cable cable : config.network().cables()) {
      List<Cable.End> ends = config.network().polledEnds(cable);
      String kind = (ends.isEmpty() ? Kind.VIRTUAL : Kind.MEASURED).label();
      String polledAt =
          ends.isEmpty()
              ? null
              : ends.stream()
                  .map(end -> end.router() + " " + end.port())
                  .collect(Collectors.joining(", "));
      links.add(cable.forwardName(), kind, cable.capacityBps(), cable.from().metric(), polledAt);
      links.add(cable.reverseName(), kind, cable.capacityBps(), cable.to().metric(), polledAt);
      measuredCount += ends.isEmpty() ? 0 : 2;
    }
    output.print(
        new Report()
            .table("links", links)
            .note(
                "%s is valid. Routers: %d, of which %d polled. Links: %d measured, %d virtual."
                    .formatted(
                        configOption.path(),
                        config.network().routers().size(),
                        config.network().polledRouters().size(),
                        measuredCount,
                        2 * config.network().cables().size() - measuredCount)));
  }
}
