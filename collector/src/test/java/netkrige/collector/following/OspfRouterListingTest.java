package netkrige.collector.following;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files without network LSAs. All of a, b and c share one LAN, and c and d share another. */
class OspfRouterListingTest {
  private static final String HEADING = "Router Link States (Area 0)\n";
  private static final String A = lsa(1, transit("10.1.0.3", "10.1.0.1"));
  private static final String B = lsa(2, transit("10.1.0.3", "10.1.0.2"));
  private static final String C =
      lsa(3, transit("10.1.0.3", "10.1.0.3"), transit("10.2.0.3", "10.2.0.3"));
  private static final String D = lsa(4, transit("10.2.0.3", "10.2.0.4"));

  @TempDir Path folder;

  private static String lsa(int router, String... links) {
    return "LS age: 5\nLS Type: Router Links\nLink State ID: 10.0.0.%d\nNumber of Links: %d\n%s"
        .formatted(router, links.length, String.join("", links));
  }

  private static String transit(String lan, String address) {
    return link("Transit", lan, address);
  }

  private static String link(String kind, String id, String data) {
    return "Link connected to: a %s Network\n(Link ID) Address: %s\n(Link Data) Address: %s\nTOS 0 Metrics: 1\n"
        .formatted(kind, id, data);
  }

  private FollowedFiles follow() throws Exception {
    return new FollowedFiles(
        folder,
        "f",
        "a: {router_id: 10.0.0.1}, b: {router_id: 10.0.0.2}, c: {router_id: 10.0.0.3},"
            + " d: {router_id: 10.0.0.4}, ix: {segment: true}",
        "a-ix b-ix c-ix c-d");
  }

  @Test
  void aCutBetweenTwoLsasIsRefusedAtFirstAndLater() throws Exception {
    try (FollowedFiles files = follow()) {
      for (int round = 0; round < 2; round++) {
        for (String part : List.of(A, A + B, A + B + C)) {
          assertThat(files.write("f", HEADING + part)).isEmpty();
          assertThat(files.detail()).contains("cut short: a router on the LAN");
        }
        assertThat(files.write("f", HEADING + A + B + C + D)).isEmpty();
        assertThat(files.follower.status().isWell()).isTrue();
      }
    }
  }

  @Test
  void aRouterThatDiesAloneOnALanIsNoCut() throws Exception {
    String stub = lsa(4, link("Stub", "10.2.0.0", "255.255.255.0"));
    try (FollowedFiles files = follow()) {
      assertThat(files.write("f", HEADING + A + B + C + stub)).containsExactly("c->d");
    }
    try (FollowedFiles files = follow()) {
      files.write("f", HEADING + A + B + C + D);
      assertThat(files.write("f", HEADING + A + B + C + lsa(4))).containsExactly("c->d");
    }
  }
}
