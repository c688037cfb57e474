package netkrige.datasource.query;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import netkrige.network.series.Samples;
import org.jspecify.annotations.Nullable;

/**
 * Builds the frame of one series over time, with the least styling that makes Grafana draw it
 * honestly.
 */
final class Plot {
  /** Grafana's own names, which follow its theme. */
  private static final String[] COLORS = {
    "blue", "orange", "green", "purple", "red",
    "yellow", "light-blue", "dark-orange", "dark-green", "light-purple"
  };

  private final Frame frame;
  private final Map<String, String> labels;
  private final String color;
  private final int[] steps;

  /** A row for each of these steps. The position chooses the colour. */
  Plot(
      String name,
      Map<String, String> labels,
      int position,
      int[] steps,
      IntToLongFunction timeMillis) {
    this.labels = labels;
    this.steps = steps;
    color = COLORS[position % COLORS.length];
    frame = new Frame(name, steps.length).shownAs("graph");
    frame.add("time", "time", row -> Instant.ofEpochMilli(timeMillis.applyAsLong(steps[row])));
  }

  /** One series of the samples. A gap becomes one empty row, which is what breaks a line. */
  static Plot of(String name, Map<String, String> labels, Samples samples, int series) {
    int[] kept = new int[samples.range().steps()];
    int count = 0;
    boolean wasPresent = false;
    for (int step = 0; step < kept.length; step++) {
      boolean isPresent = samples.series().get(series).hasValue(step);
      if (isPresent || wasPresent) {
        kept[count++] = step;
      }
      wasPresent = isPresent;
    }
    int[] rows = Arrays.copyOf(kept, count);
    Plot plot = new Plot(name, labels, series, rows, step -> 1000 * samples.range().endOf(step));
    plot.frame.notice(samples.notice());
    return plot;
  }

  /** Adds a line, and returns its options for the Time series panel. */
  ObjectNode line(
      String field, String unit, String shownName, IntFunction<@Nullable Object> value) {
    Frame.FrameField added = frame.number(field, unit, row -> value.apply(steps[row]));
    labels.forEach(added.labels()::put);
    added
        .config()
        .put("displayNameFromDS", shownName)
        .putObject("color")
        .put("mode", "fixed")
        .put("fixedColor", color);
    return added.config().putObject("custom");
  }

  static void dash(ObjectNode options, int on, int off) {
    options.putObject("lineStyle").put("fill", "dash").putArray("dash").add(on).add(off);
  }

  /** Grafana finds the lower edge by its shown name, so that name must be the panel's only one. */
  void band(
      String unit,
      String shownName,
      IntFunction<@Nullable Object> lower,
      IntFunction<@Nullable Object> upper) {
    edge(line("lower", unit, shownName + " lower", lower));
    edge(line("upper", unit, shownName + " upper", upper))
        .put("fillBelowTo", shownName + " lower")
        .put("fillOpacity", 15);
  }

  private static ObjectNode edge(ObjectNode options) {
    options.putObject("hideFrom").put("legend", true).put("tooltip", false).put("viz", false);
    return options.put("lineWidth", 0).put("showPoints", "never");
  }

  void text(String field, IntFunction<@Nullable Object> value) {
    frame.add(field, "string", row -> value.apply(steps[row]));
  }

  Frame frame() {
    return frame;
  }
}
