package netkrige.kriging.planning;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.kriging.cancel.Cancellation;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.network.Forecast;
import netkrige.network.RoutingState;
import org.jspecify.annotations.Nullable;

/**
 * One link under its worst single failure, with the traffic of one slot.
 *
 * @param cause null if no failure adds to its load
 * @param stranded what the cut of its own cable leaves with no path; null if nothing
 */
public record WorstCase(
    Instant time,
    boolean isDown,
    @Nullable Failure cause,
    Forecast load,
    @Nullable Forecast stranded) {

  /** By link. */
  public static List<WorstCase> of(AnsweredSlot slot, List<Failure> failures) {
    RoutingState routes = slot.routes();
    WhatIf present =
        new WhatIf(slot.learned(), routes, PresentTraffic.of(List.of(slot), routes, () -> {}));
    SingleFailures singles = new SingleFailures(present);
    for (Failure failure : failures) {
      Cancellation.check();
      singles.add(failure);
    }
    return IntStream.range(0, present.topology().linkCount())
        .mapToObj(
            link ->
                new WorstCase(
                    slot.estimates().time(),
                    routes.isDown(link),
                    singles.worst(link).cause(),
                    singles.worst(link).load().rate(),
                    singles.strandedByCutOf(link)))
        .toList();
  }

  public LoadState state(double capacityBps) {
    return LoadState.of(isDown, load, capacityBps, stranded != null);
  }
}
