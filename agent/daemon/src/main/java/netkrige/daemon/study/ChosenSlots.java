package netkrige.daemon.study;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.daemon.report.Progress;
import netkrige.kriging.flows.LearnedFlows;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.kriging.model.DefaultEstimator;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/**
 * Some slots of a recording, answered by what the whole of it has taught.
 *
 * @param slots in order of time; at least one
 * @param notes sentences that say which routes were used, if that is not plain
 */
public record ChosenSlots(CurrentEstimate current, List<AnsweredSlot> slots, List<String> notes) {
  /** No time stands for the newest slot. */
  public static ChosenSlots of(
      Config config,
      Recording recording,
      Set<Instant> times,
      PresentRouting routing,
      Map<String, float[]> saved,
      Progress progress) {
    Topology topology = config.network().linkedPart().topology();
    progress.show(() -> "Learning from " + recording.slots().size() + " slots");
    CurrentEstimate current = CurrentEstimate.of(config, topology, recording, routing, saved);
    if (!current.hasRates()) {
      throw new InputException(
          recording.source()
              + ": has no readings; run the daemon for two slots, or give --loads, a survey or typical rates");
    }
    LearnedFlows learned = current.estimator().learnedFlows().orElseThrow();
    AnsweredSlot newest = new AnsweredSlot(learned, current.flows().routes(), current.estimates());
    int pastCount = times.size() - (times.contains(newest.estimates().time()) ? 1 : 0);
    List<AnsweredSlot> answers = new ArrayList<>();
    DefaultEstimator past = CurrentEstimate.blankEstimator(config, topology, recording);
    RoutingState configured = RoutingState.configured(topology);
    for (Readings slot : routing.applyTo(recording).slots()) {
      if (answers.size() == pastCount) {
        break;
      }
      RoutingState routes = slot.routes(configured);
      if (times.contains(slot.time())) {
        progress.show(() -> "Estimating " + slot.time());
        past.adoptFitsOf(current.estimator());
        answers.add(new AnsweredSlot(learned, routes, past.estimate(slot, routes)));
      } else {
        past.remember(slot, routes);
      }
    }
    if (pastCount < times.size() || times.isEmpty()) {
      answers.add(newest);
    }
    return new ChosenSlots(current, answers, routing.notes());
  }

  /** A sentence that says which time the figures are of. */
  public static String timeNote(CurrentEstimate current, AnsweredSlot slot) {
    if (!current.isFromReadings()) {
      return "There are no readings yet.";
    }
    Instant time = slot.estimates().time();
    return "As of " + time + (time.equals(current.estimates().time()) ? ", the newest slot." : ".");
  }
}
