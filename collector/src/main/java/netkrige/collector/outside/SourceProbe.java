package netkrige.collector.outside;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import netkrige.collector.snmp.RouterStatus;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;

/**
 * What a source has now of one target.
 *
 * @param keepsUp whether it gives ordinary readings
 */
public record SourceProbe(
    ReadTarget target, RouterStatus status, boolean keepsUp, List<FoundPort> ports) {
  private static final Duration LOOK_BACK = Duration.ofMinutes(45);

  /** A port, with the means between its last two samples; NaN where there is none. */
  public record FoundPort(
      String name, @Nullable Boolean isUp, double speedBps, double inBps, double outBps) {}

  /** Reads the last hour or so, and closes the reader. */
  public static List<SourceProbe> of(
      String name,
      CounterReader reader,
      List<ReadTarget> targets,
      SourceTiming timing,
      Clock clock) {
    long startMillis = clock.wallMillis() - LOOK_BACK.toMillis();
    try (CounterSource source =
        new CounterSource(name, reader, targets, timing, startMillis, clock)) {
      while (!source.progress().isCurrent() && source.progress().failure() == null) {
        source.isReady(clock.wallMillis());
        source.readRound();
      }
      List<RouterStatus> statuses = source.routers();

      List<SourceProbe> probes = new ArrayList<>();
      for (int i = 0; i < targets.size(); i++) {
        RouterTrack router = source.tracks().get(i);
        List<FoundPort> found = router.states().stream().map(SourceProbe::found).toList();
        probes.add(
            new SourceProbe(
                targets.get(i), statuses.get(i), router.anyCounter(CounterTrack::keepsUp), found));
      }
      return probes;
    }
  }

  private static FoundPort found(RouterTrack.TrackState port) {
    Boolean isUp = Double.isNaN(port.up()) ? null : Boolean.valueOf(port.up() > 0);
    return new FoundPort(port.name(), isUp, port.speedBps(), port.inBps(), port.outBps());
  }
}
