package netkrige.daemon.command;

import netkrige.config.InputException;
import netkrige.config.text.Spelling;
import netkrige.config.text.Times;
import netkrige.daemon.study.SlotChoice;
import netkrige.kriging.planning.BusyTimes;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --at} option. */
final class AtOption {
  @Option(
      names = "--at",
      paramLabel = "TIME|peak",
      description =
          "Take the traffic of this time, such as 2026-03-01T14:00Z, or of the busy times (default: the newest slot).")
  private @Nullable String at;

  SlotChoice choice(Topology topology) {
    if (at == null) {
      return new SlotChoice.Newest();
    }
    if (at.strip().equalsIgnoreCase("peak")) {
      return new SlotChoice.Busiest(new BusyTimes(topology));
    }
    try {
      return new SlotChoice.At(Times.parse(at.strip()));
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "--at %s: %s; or give peak".formatted(Spelling.quote(at), e.getMessage()));
    }
  }
}
