package netkrige.collector.linkstate;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import netkrige.collector.linkstate.Advertisement.LsaKey;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.network.RoutingArea;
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
    assertThat(parse(bytes).reaches().stream().map(reach -> (int) reach.metric()))
        .isEqualTo(metrics);
    assertThat(parse(Arrays.copyOf(bytes, bytes.length - cut)).standing())
        .isEqualTo(Standing.UNREADABLE);
  }

  private static Announcement parse(byte[] bytes) {
    return Advertisement.parse(bytes, new LsaKey(0, 1, ID, ID), false).announcement();
  }

  @Test
  void oneAtItsGreatestAgeIsWithdrawn() {
    assertThat(parse(ByteBuffer.wrap(ROUTER.clone()).putShort(0, (short) 3600).array()).standing())
        .isEqualTo(Standing.WITHDRAWN);
    assertThat(
            parse(ByteBuffer.wrap(ROUTER.clone()).putShort(0, (short) 0x8005).array()).standing())
        .isEqualTo(Standing.CURRENT);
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
      List<Announcement> database = new ArrayList<>();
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
        database.add(
            Advertisement.parse(bytes, new LsaKey(0, seed[3], id, id), false).announcement());
      }
      LinkStateGraph graph = new LinkStateGraph(Announcement.Igp.OSPF, database);
      assertThat(graph.circuits()).allMatch(each -> each.routers().size() > 1);
      assertThat(graph.circuits().stream().flatMap(each -> each.ends().stream()))
          .allMatch(end -> end.isConfirmed() == (end.metric() > 0));
      assertThat(graph.reachableFrom("10.0.0.1", RoutingArea.BACKBONE)).contains("10.0.0.1");
      links += graph.circuits().size();
    }
    assertThat(links).isGreaterThan(10_000);
  }
}
