package netkrige.network.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import netkrige.network.time.TimeRange;

class SeriesTest {
  private static final Aggregate BPS = Aggregate.of(LinkField.BPS.field());

  /** Each step of the source holds the time of its end. */
  @Property(seed = "1", tries = 300)
  void anOverlayPutsEachStepAtItsOwnTime(
      @ForAll @LongRange(max = 10) long firstStep, @ForAll @LongRange(max = 10) long stepCount) {
    TimeRange range = new TimeRange(50, 200, 10);
    TimeRange from = new TimeRange(10 * firstStep, 10 * (firstStep + stepCount), 10);
    Series source = new Series(from, List.of(BPS));
    IntStream.range(0, from.steps())
        .forEach(step -> source.values(BPS)[step] = (float) from.endOf(step));
    Series target = new Series(range, List.of(BPS));

    target.overlay(source, from.until());

    float[] expected = new float[range.steps()];
    for (int step = 0; step < expected.length; step++) {
      long end = range.endOf(step);
      expected[step] = end > from.after() && end <= from.until() ? (float) end : Float.NaN;
    }
    assertThat(target.values(BPS)).isEqualTo(expected);
  }
}
