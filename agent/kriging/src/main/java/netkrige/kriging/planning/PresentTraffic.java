package netkrige.kriging.planning;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.kriging.matrix.MatrixEstimator;
import netkrige.kriging.matrix.RateBands;
import netkrige.network.RoutingState;

/** Lays the traffic of past slots over the present routes, since a plan is for today's network. */
public final class PresentTraffic {
  private PresentTraffic() {}

  /**
   * Slot by slot, in the order given.
   *
   * @param afterSlot is called as each slot's flows are done
   */
  public static List<SlotTraffic> of(
      List<AnsweredSlot> slots, RoutingState present, Runnable afterSlot) {
    Map<RoutingState, List<Integer>> byRoutes =
        IntStream.range(0, slots.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> slots.get(i).routes(), LinkedHashMap::new, Collectors.toList()));
    MatrixEstimator matrix = new MatrixEstimator();
    SlotTraffic[] laid = new SlotTraffic[slots.size()];
    byRoutes.forEach(
        (routes, places) -> {
          List<SlotTraffic> own = new ArrayList<>();
          for (int place : places) {
            AnsweredSlot slot = slots.get(place);
            own.add(new SlotTraffic(matrix.flowBps(slot), RateBands.of(slot)));
            afterSlot.run();
          }
          WhatIf moved =
              routes.equals(present)
                  ? null
                  : new WhatIf(slots.get(0).learned(), routes, own).under(present);
          for (int i = 0; i < own.size(); i++) {
            laid[places.get(i)] = moved == null ? own.get(i) : moved.traffic(i);
          }
        });
    return List.of(laid);
  }
}
