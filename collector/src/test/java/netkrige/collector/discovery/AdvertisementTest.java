package netkrige.collector.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import netkrige.testbed.RoutingTables;
import org.junit.jupiter.api.Test;

class AdvertisementTest {
  private static final int ID = 0x0A000001;
  private static final byte[] ROUTER =
      RoutingTables.routerAdvertisement(
          "10.0.0.1",
          "1 10.0.0.2 10.1.0.1 7",
          "2 10.2.0.1 10.2.0.2 65535",
          "3 10.9.0.0 255.255.0.0 1");

  @Property(seed = "1", tries = 200)
  void readsEveryMetricAndNoticesEveryCut(
      @ForAll @Size(max = 40) List<@IntRange(min = 1, max = 65535) Integer> metrics,
      @ForAll @IntRange(min = 1, max = 24) int cut) {
    byte[] bytes =
        RoutingTables.routerAdvertisement(
            "10.0.0.1",
            metrics.stream().map(metric -> "1 10.0.0.2 0.0.0.4 " + metric).toArray(String[]::new));
    assertThat(
            ((Advertisement.OfRouter) Advertisement.parse(bytes, 1, ID))
                .links().stream().map(Advertisement.RouterLink::metric))
        .isEqualTo(metrics);
    assertThat(Advertisement.parse(Arrays.copyOf(bytes, bytes.length - cut), 1, ID))
        .isInstanceOf(Advertisement.Unreadable.class);
  }

  @Test
  void oneAtItsGreatestAgeIsWithdrawn() {
    assertThat(
            Advertisement.parse(
                ByteBuffer.wrap(ROUTER.clone()).putShort(0, (short) 3600).array(), 1, ID))
        .isEqualTo(new Advertisement.Flushed());
    assertThat(
            Advertisement.parse(
                ByteBuffer.wrap(ROUTER.clone()).putShort(0, (short) 0x8005).array(), 1, ID))
        .isInstanceOf(Advertisement.OfRouter.class);
  }

  @Test
  void damagedAdvertisementsNeverThrowOrJoinARouterToItself() {
    List<byte[]> seeds =
        List.of(
            ROUTER,
            RoutingTables.routerAdvertisement(
                "10.0.0.2", "1 10.0.0.1 10.1.0.2 7", "2 10.2.0.1 10.2.0.1 3"),
            RoutingTables.networkAdvertisement("10.2.0.1", "10.0.0.1", "10.0.0.2"));
    Random random = new Random(1);
    int links = 0;
    for (int round = 0; round < 30_000; round++) {
      Map<Area.LsaKey, Advertisement> database = new HashMap<>();
      for (byte[] seed : seeds) {
        byte[] bytes =
            Arrays.copyOf(seed, random.nextInt(9) == 0 ? 1 + random.nextInt(90) : seed.length);
        random
            .ints(random.nextInt(3), 0, bytes.length)
            .forEach(
                at ->
                    bytes[at] =
                        (byte) (random.nextBoolean() ? random.nextInt(4) : random.nextInt()));
        int id = ByteBuffer.wrap(seed).getInt(4);
        database.put(new Area.LsaKey(seed[3], id, id), Advertisement.parse(bytes, seed[3], id));
      }
      Area area = new Area(0, database);
      assertThat(area.adjacencies)
          .allMatch(
              each ->
                  each.first().routerId() != each.second().routerId() && each.first().metric() > 0);
      assertThat(area.reachableFrom(ID)).contains(ID);
      assertThat(area.ownNetworks().keySet()).isSubsetOf(area.routers.keySet());
      links += area.adjacencies.size();
    }
    assertThat(links).isGreaterThan(10_000);
  }
}
