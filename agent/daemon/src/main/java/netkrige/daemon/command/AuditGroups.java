package netkrige.daemon.command;

import java.util.Optional;
import netkrige.config.InputException;
import netkrige.daemon.study.Audit;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --groups} option: how many runs of the model each trial of {@code audit} gets. */
final class AuditGroups {
  /** A network with no more cables than this is quick enough with one run for each. */
  private static final int SMALL_NETWORK_CABLES = 20;

  // With the run for findings, these keep an audit below the cost of ten replays. A slow cable
  // rests mostly on its own readings, so its group matters little.
  static final int HIDDEN = 5;
  static final int SLOW = 2;

  @Option(
      names = "--groups",
      paramLabel = "N",
      description =
          "Take the cables in N groups, with a run of the model for each (default: "
              + HIDDEN
              + " to hide and "
              + SLOW
              + " to read slowly; each alone with --link, or up to "
              + SMALL_NETWORK_CABLES
              + " cables).")
  private @Nullable Integer count;

  int count(int usualCount, Topology topology, boolean areNamed) {
    if (count == null) {
      boolean isAlone = areNamed || topology.cableCount() <= SMALL_NETWORK_CABLES;
      return isAlone ? topology.cableCount() : usualCount;
    }
    if (count < 2) {
      throw new InputException("--groups: expected 2 or more, so that some cables stay measured");
    }
    return count;
  }

  /** Empty if each cable was alone. */
  static Optional<String> note(Audit.Trial trial, String treatment) {
    return trial.largestGroup() <= 1
        ? Optional.empty()
        : Optional.of(
            "To save time, cables were %s in %d groups of up to %d that share little traffic. That tends to give larger errors than one at a time, which --link does; more --groups come closer."
                .formatted(treatment, trial.groupCount(), trial.largestGroup()));
  }
}
