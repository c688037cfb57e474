package netkrige.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TopologyPartTest {
  private static final double NONE = Double.NaN;

  /** Rows 0 and 1 are links, 2 to 5 enter at x, a, y and b, and 6 to 9 leave there. */
  private final TopologyPart part =
      TopologyPart.linked(
          new Topology(
              Stream.of("x", "a", "y", "b")
                  .map(name -> new Topology.Node(name, NodeKind.ROUTER))
                  .toList(),
              List.of(
                  new Topology.Link("a->b", 1, 3, 100, 1, NONE),
                  new Topology.Link("b->a", 3, 1, 100, 1, NONE)),
              List.of(List.of(3, 1))));

  private final Readings readings =
      new Readings(
          Instant.EPOCH,
          new double[] {10, NONE, 12, 13, NONE, NONE, 16, 17, NONE, NONE},
          new BitSet(),
          List.of(new SlowReading(4, 0, 1, 14), new SlowReading(5, 0, 1, 15)));

  private final BitSet measured = BitSet.valueOf(new long[] {0b11001101});

  @Test
  void takesOnlyTheRoutersThatLinksJoin() {
    Topology topology = part.topology();
    assertThat(topology.rowNames())
        .containsExactly("a->b", "b->a", "edge->a", "edge->b", "a->edge", "b->edge");
    assertThat(topology.links().get(1)).isEqualTo(new Topology.Link("b->a", 1, 0, 100, 1, NONE));
    assertThat(topology.pinnedPaths()).containsExactly(List.of(1, 0));
    assertThat(part.select(measured).stream()).containsExactly(0, 2, 4);
    assertThat(part.select(readings).bps()).containsExactly(10, NONE, 13, NONE, 17, NONE);
    assertThat(part.select(readings).slow()).containsExactly(new SlowReading(3, 0, 1, 15));
  }

  @Test
  void theOtherRoutersKeepTheirReadingsBesideTheEstimates() {
    Estimates modelled = Estimates.of(part.select(readings), part.select(measured));
    modelled.predict(5, 19, 18, 20, 100);
    modelled.restOn(5, Evidence.SURVEY);
    Estimates all = part.spread(modelled, readings, measured);
    assertThat(all.bps()).containsExactly(10, NONE, 12, 13, NONE, NONE, 16, 17, NONE, 19);
    assertThat(all.kind()[2]).isEqualTo(Kind.MEASURED);
    assertThat(all.evidence()[4]).isEqualTo(Evidence.SLOW);
    assertThat(all.evidence()[9]).isEqualTo(Evidence.SURVEY);
    assertThat(new double[] {all.lower()[9], all.expected()[9], all.upper()[9]})
        .containsExactly(18, 19, 20);
  }
}
