package netkrige.daemon.command;

import static netkrige.config.ModelConfig.LEAST_HURST;
import static netkrige.config.ModelConfig.LEAST_TAIL_INDEX;
import static netkrige.config.ModelConfig.MAX_HURST;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;

/**
 * What to put in the config after {@code analyze}, and what it means if a figure will not go in.
 */
final class AnalysisNotes {
  /** Half the last digit that is printed. A figure that prints as a limit is within it. */
  private static final double ROUNDING = 0.005;

  private AnalysisNotes() {}

  /** Takes the network's figures and those of its links. The network's tail index may be NaN. */
  static List<String> of(double hurst, double[] linkHursts, double tailIndex, double[] linkTails) {
    List<String> notes = new ArrayList<>();
    explain(
        notes,
        hurst,
        linkHursts,
        value -> value >= MAX_HURST + ROUNDING,
        "The Hurst exponent is above " + MAX_HURST,
        "the level drifts at these scales, as with a daily cycle, growth or rerouting. That is no fault, but fractional noise does not describe it.");
    explain(
        notes,
        hurst,
        linkHursts,
        value -> value < LEAST_HURST - ROUNDING,
        "The Hurst exponent is below " + LEAST_HURST,
        "high slots tend to be followed by low ones, as when counters are read unevenly. If its interval reaches 0.5, it may be chance.");
    explain(
        notes,
        tailIndex,
        linkTails,
        value -> value < LEAST_TAIL_INDEX - ROUNDING,
        "The tail index is below " + LEAST_TAIL_INDEX,
        "a few bursts or steps make nearly all of the change, more than the stable model takes.");
    String keys = key("hurst", Math.max(LEAST_HURST, Math.min(MAX_HURST, hurst)));
    if (!Double.isNaN(tailIndex)) {
      keys += " and " + key("tail_index", Math.max(LEAST_TAIL_INDEX, tailIndex));
    }
    notes.add(
        "For the paper's models and simulate, put "
            + keys
            + " in the config, which takes only the network's figures, or the nearest within its limits. The default model needs neither.");
    return notes;
  }

  private static void explain(
      List<String> notes,
      double network,
      double[] links,
      DoublePredicate isBeyond,
      String finding,
      String meaning) {
    long count = DoubleStream.of(links).filter(isBeyond).count();
    String where = "on %d of %d links".formatted(count, links.length);
    if (isBeyond.test(network)) {
      notes.add(finding + " for the network, and " + where + ": " + meaning);
    } else if (count > 0) {
      notes.add(finding + " " + where + ": " + meaning);
    }
  }

  private static String key(String name, double value) {
    return String.format(Locale.ROOT, "\"%s: %.2f\"", name, value);
  }
}
