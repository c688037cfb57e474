package netkrige.kriging;

import java.util.List;
import netkrige.network.Disagreement;
import netkrige.network.Estimates;
import netkrige.network.Event;
import netkrige.network.Readings;
import netkrige.network.RoutingState;

/** Turns each slot's readings, in order of time, into estimates. Not thread-safe. */
public interface Estimator {
  Estimates estimate(Readings readings, RoutingState routes);

  /** The anomalies that have not ended. */
  default List<Event> openAnomalies() {
    return List.of();
  }

  /** The anomalies that began or ended in the last slot. */
  default List<Event> changedAnomalies() {
    return List.of();
  }

  /** What disagreed in the last slot. */
  default List<Disagreement> disagreements() {
    return List.of();
  }

  /** Cancels the fit that is under way, and starts no more. Slots are still answered. */
  default void stopFitting() {}

  /** Saves what was learned. */
  default void save(ModelState state) {}

  default void restore(ModelState state) {}
}
