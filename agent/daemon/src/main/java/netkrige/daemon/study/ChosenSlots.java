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
import netkrige.kriging.matrix.SurveyMisfit;
import netkrige.kriging.model.DefaultEstimator;
import netkrige.kriging.planning.BusyTimes;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/**
 * Some slots of a recording, answered by what the whole of it has taught.
 *
 * @param slots in order of time; at least one
 * @param peaksBps by link, its highest reading in the whole recording
 * @param notes sentences about the routes and the readings, where those are not plain
 */
public record ChosenSlots(
    CurrentEstimate current, List<AnsweredSlot> slots, double[] peaksBps, List<String> notes) {
  private static final double NOTED_SURVEY_MISFIT = 0.2;

  public static ChosenSlots of(
      Config config,
      Recording read,
      SlotChoice choice,
      PresentRouting routing,
      Map<String, float[]> saved,
      Progress progress) {
    Topology topology = config.network().linkedPart().topology();
    ScreenedRecording screened = ScreenedRecording.of(read, topology);
    Recording recording = screened.recording();
    Set<Instant> times = choice.choose(recording);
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
      past.adoptFitsOf(current.estimator());
      if (times.contains(slot.time())) {
        progress.show(() -> "Estimating " + slot.time());
        answers.add(new AnsweredSlot(learned, routes, past.estimate(slot, routes)));
      } else {
        past.remember(slot, routes);
      }
    }
    if (pastCount < times.size() || times.isEmpty()) {
      answers.add(newest);
    }
    List<String> notes = new ArrayList<>(routing.notes());
    notes.addAll(screened.notes());
    current.findingsNote().ifPresent(notes::add);
    double misfitShare = SurveyMisfit.share(learned);
    if (misfitShare > NOTED_SURVEY_MISFIT) {
      notes.add(
          "Warning: the survey misses the links' mean readings by %d%% even at its best scale. It may be old or lack pairs, so the bands are wider."
              .formatted(Math.round(100 * misfitShare)));
    }
    return new ChosenSlots(
        current, answers, BusyTimes.peaksBps(recording.slots(), topology), notes);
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
