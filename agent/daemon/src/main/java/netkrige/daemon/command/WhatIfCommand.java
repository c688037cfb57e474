package netkrige.daemon.command;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.text.Spelling;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.Report;
import netkrige.daemon.study.ChosenSlots;
import netkrige.daemon.study.PlanReport;
import netkrige.daemon.study.SlotChoice;
import netkrige.kriging.planning.Failure;
import netkrige.kriging.planning.PresentTraffic;
import netkrige.kriging.planning.SingleFailures;
import netkrige.kriging.planning.SlotTraffic;
import netkrige.kriging.planning.WhatIf;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code what-if} command. */
@Command(
    name = "what-if",
    description = {
      "Show the loads after failures, metric changes or growth.",
      "With none of those, show each link's worst single failure of a cable, router or risk."
    })
public final class WhatIfCommand implements Runnable {
  @Mixin private ConfigArgument configOption = new ConfigArgument();
  @Mixin private RecordingOptions recordingOptions = new RecordingOptions();
  @Mixin private SlowOption slowOption = new SlowOption();
  @Mixin private AtOption atOption = new AtOption();
  @Mixin private ChangeOptions changes = new ChangeOptions();
  @Mixin private Output output = new Output();

  @Option(
      names = "--grow",
      paramLabel = "PERCENT",
      description = "Grow all traffic, such as by 30.")
  private String growPercent = "0";

  @Option(
      names = "--worst",
      description = "Add each link's worst single failure to the other changes.")
  private boolean findsWorst;

  @Override
  public void run() {
    if (!growPercent.matches("(-\\d{1,2}|\\+?\\d{1,5})(\\.\\d+)?%?")) {
      throw new InputException(
          "--grow "
              + Spelling.quote(growPercent)
              + ": expected a percentage above -100, such as 30");
    }
    double growth = 1 + Double.parseDouble(growPercent.replace("%", "")) / 100;
    Config config = configOption.read();
    Report report;
    try (Progress progress = new Progress()) {
      report = plan(config, growth, progress);
    }
    output.print(report);
  }

  private Report plan(Config config, double growth, Progress progress) {
    Topology topology = config.network().linkedPart().topology();
    // A wrong name should not cost the wait for a fit.
    changes.applyTo(RoutingState.configured(topology), config.network());
    SlotChoice choice = atOption.choice(topology, recordingOptions.zone());
    ChosenSlots chosen = recordingOptions.answer(config, slowOption, choice, progress);
    RoutingState present = chosen.current().flows().routes();
    PlanReport report = new PlanReport(chosen, choice);
    AtomicInteger done = new AtomicInteger();
    progress.show(
        () -> "Estimating the flows of slot " + (done.get() + 1) + " of " + chosen.slots().size());
    List<SlotTraffic> traffic =
        PresentTraffic.of(chosen.slots(), present, done::incrementAndGet).stream()
            .map(slot -> slot.grown(report.missedPeakBps(), growth))
            .toList();
    progress.show(() -> "Rerouting");
    WhatIf changed =
        new WhatIf(chosen.slots().get(0).learned(), present, traffic)
            .under(changes.applyTo(present, config.network()));
    if (!findsWorst && !(changes.isEmpty() && growth == 1)) {
      return report.ofChange(changed);
    }
    SingleFailures singles = new SingleFailures(changed);
    List<Failure> failures = Failure.singles(topology, config.network().cablesByRisk());
    for (int i = 0; i < failures.size(); i++) {
      int number = i + 1;
      progress.show(() -> "Trying failure " + number + " of " + failures.size());
      singles.add(failures.get(i));
    }
    return report.ofFailures(changed, singles);
  }
}
