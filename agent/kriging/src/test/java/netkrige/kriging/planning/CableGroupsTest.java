package netkrige.kriging.planning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import netkrige.kriging.Networks;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;

class CableGroupsTest {
  private static final int ISLAND_SIZE = 8;

  private static String cable(int from, int to) {
    return "%c-%c".formatted('a' + from, 'a' + to);
  }

  @Test
  void eachCableIsInOneGroupAndNoGroupHasAllOfAnIsland() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      List<String> names = new ArrayList<>();
      for (int island = random.nextInt(3); island >= 0; island--) {
        for (int to = 1 + random.nextInt(ISLAND_SIZE - 1); to > 0; to--) {
          names.add(cable(ISLAND_SIZE * island + random.nextInt(to), ISLAND_SIZE * island + to));
        }
      }
      Topology topology = Networks.of(names.toArray(String[]::new));
      int[] cables = IntStream.range(0, names.size()).filter(i -> random.nextInt(3) > 0).toArray();
      int count = 2 + random.nextInt(4);

      List<int[]> groups = CableGroups.of(topology, cables, count);

      assertThat(groups).hasSizeLessThanOrEqualTo(count).allMatch(group -> group.length > 0);
      assertThat(groups.stream().flatMapToInt(IntStream::of).sorted().toArray()).isEqualTo(cables);
      for (int island : List.of(0, 1, 2)) {
        long all = countIn(cables, names, island);
        assertThat(groups).allMatch(group -> all < 2 || countIn(group, names, island) < all);
      }
    }
  }

  private static long countIn(int[] cables, List<String> names, int island) {
    return IntStream.of(cables)
        .filter(cable -> (names.get(cable).charAt(0) - 'a') / ISLAND_SIZE == island)
        .count();
  }

  @Test
  void cablesOfAGroupShareNoRouterOnARing() {
    // In this order, dealing the cables out in turn would put neighbours together.
    Topology ring =
        Networks.of(
            IntStream.range(0, 24)
                .map(i -> i / 4 + 6 * (i % 4))
                .mapToObj(i -> cable(i, (i + 1) % 24))
                .toArray(String[]::new));

    for (int[] group : CableGroups.of(ring, IntStream.range(0, 24).toArray(), 4)) {
      assertThat(IntStream.of(group).flatMap(ring::linksOf).map(ring::nodeOf))
          .hasSizeBetween(10, 14)
          .doesNotHaveDuplicates();
    }
  }
}
