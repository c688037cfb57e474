package netkrige.daemon.command;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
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

  SlotChoice choice(Topology topology, ZoneId zone) {
    if (at == null) {
      return new SlotChoice.Newest();
    }
    if (at.strip().equalsIgnoreCase("peak")) {
      return new SlotChoice.Busiest(new BusyTimes(topology));
    }
    try {
      List<Instant> meanings = Times.meanings(at.strip(), zone);
      if (meanings.size() > 1) {
        throw new IllegalArgumentException(
            "this time passes twice as summer time ends; write %s or %s"
                .formatted(meanings.get(0), meanings.get(1)));
      }
      return new SlotChoice.At(meanings.get(0));
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "--at %s: %s; or give peak".formatted(Spelling.quote(at), e.getMessage()));
    }
  }
}
