package netkrige.kriging;

import java.util.List;
import netkrige.kriging.memory.Notebook;
import netkrige.kriging.routing.Routes;

/** Turns each slot's readings, in order of time, into estimates. Not thread-safe. */
public interface Estimator {
  Estimates estimate(Readings readings, Routes routes);

  /** The anomalies that have not ended. */
  default List<Event> openAnomalies() {
    return List.of();
  }

  /** The anomalies that began or ended in the last slot. */
  default List<Event> changedAnomalies() {
    return List.of();
  }

  /** Saves or restores what was learned. */
  default void keep(Notebook notebook) {}
}
