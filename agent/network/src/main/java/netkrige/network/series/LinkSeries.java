package netkrige.network.series;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.network.Kind;
import org.jspecify.annotations.Nullable;

/** A link's history by step, of the fields that were asked for; others throw. NaN is a gap. */
public final class LinkSeries {
  public static final Aggregate PEAK_BPS = new Aggregate(LinkField.BPS.field(), Reduction.MAX);
  private static final List<Kind> KINDS = List.of(Kind.values());

  private final Map<LinkField, float[]> values = new EnumMap<>(LinkField.class);
  private final float[] peakBps;

  public LinkSeries(Series series) {
    for (LinkField field : LinkField.values()) {
      values.put(field, series.values(Aggregate.of(field.field())));
    }
    peakBps = series.values(PEAK_BPS);
  }

  public static List<Aggregate> withPeak(LinkField... fields) {
    return Stream.concat(LinkField.aggregates(fields).stream(), Stream.of(PEAK_BPS)).toList();
  }

  public float get(LinkField field, int step) {
    return requireNonNull(values.get(field))[step];
  }

  /** The highest slot of a step. */
  public float peakBps(int step) {
    return peakBps[step];
  }

  /** The least sure kind among a step's slots; null in a gap. */
  public @Nullable Kind kind(int step) {
    float value = get(LinkField.KIND, step);
    return Float.isNaN(value) ? null : KINDS.get((int) value);
  }

  public boolean isEstimate(int step) {
    return kind(step) != null && kind(step) != Kind.MEASURED;
  }
}
