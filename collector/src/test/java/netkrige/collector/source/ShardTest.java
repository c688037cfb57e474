package netkrige.collector.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShardTest {
  private static int owner(String router, int count) {
    int[] owners =
        IntStream.rangeClosed(1, count)
            .filter(number -> new Shard(number, count).owns(router))
            .toArray();
    assertThat(owners).hasSize(1);
    return owners[0];
  }

  @Property(tries = 10, seed = "6")
  void sharesAreEvenAndANewShardOnlyTakes(@ForAll @IntRange(min = 1, max = 12) int count) {
    int[] shares = new int[count + 2];
    for (int i = 0; i < 6000; i++) {
      int after = owner("core-" + i, count + 1);
      assertThat(after).isIn(owner("core-" + i, count), count + 1);
      shares[after]++;
    }
    assertThat(Arrays.stream(shares).skip(1).boxed())
        .allSatisfy(share -> assertThat(share).isCloseTo(6000 / (count + 1), withinPercentage(20)));
  }

  /** These must hold in every version. */
  @Test
  void ownersAreFixed() {
    assertThat(
            Stream.of("chicago", "kansas", "houston", "zürich", "r1", "r2")
                .map(name -> owner(name, 4)))
        .containsExactly(4, 2, 1, 1, 3, 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0/4", "5/4", "2", "1/0", "a/b", "-1/2"})
  void refusesWhatIsNoShard(String text) {
    assertThatThrownBy(() -> Shard.parse(text)).hasMessageContaining("2/4");
  }
}
