package netkrige.kriging.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import netkrige.kriging.ModelState;
import netkrige.kriging.Networks;

class ErrorRecordTest {
  @Property(seed = "1", tries = 100)
  void countsAndSavesEveryErrorAtOnce(@ForAll @IntRange(min = 1, max = 70) int count) {
    ErrorRecord record = new ErrorRecord(Double.POSITIVE_INFINITY, 0.025);
    // Powers of two, so that no error shares a bin with a limit.
    double[] errors =
        new Random(count)
            .ints(count, -10, 10)
            .mapToDouble(k -> Math.scalb(k % 2 == 0 ? 1.0 : -1.0, k))
            .toArray();
    DoubleStream.of(errors).forEach(record::add);
    ModelState state = new ModelState(new TreeMap<>(), Networks.of("a-b"));
    record.save(state, "errors");
    ErrorRecord restored = new ErrorRecord(Double.POSITIVE_INFINITY, 0.025);
    restored.restore(state, "errors");
    for (double limit : new double[] {-48, -0.75, 0, 0.09, 3, 3_000}) {
      double share =
          DoubleStream.of(errors).filter(error -> error < limit).count() / (double) count;
      assertThat(record.shareBelow(limit)).isCloseTo(share, within(1e-9));
      assertThat(restored.shareBelow(limit)).isCloseTo(share, within(1e-9));
    }
  }
}
