package netkrige.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RowSubsetTest {
  @Property(seed = "1", tries = 200)
  void rowsAndPositionsAreInverse(@ForAll long members) {
    BitSet bits = BitSet.valueOf(new long[] {members});
    RowSubset subset = new RowSubset(Long.SIZE, bits::get);
    double[] byRow = IntStream.range(0, Long.SIZE).asDoubleStream().toArray();

    assertThat(subset.rows().toArray()).isEqualTo(bits.stream().toArray());
    assertThat(subset.positionsOf(subset)).isEqualTo(IntStream.range(0, subset.size()).toArray());
    assertThat(subset.spread(subset.select(byRow), -1))
        .isEqualTo(
            IntStream.range(0, Long.SIZE).mapToDouble(row -> bits.get(row) ? row : -1).toArray());
  }
}
