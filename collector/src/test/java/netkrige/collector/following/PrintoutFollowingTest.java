package netkrige.collector.following;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import netkrige.config.NetworkConfig;
import netkrige.config.yaml.ConfigFile;
import netkrige.network.RoutingState;
import netkrige.testbed.IsisDatabase;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A ring a, b, c, d; a LAN with a, b and c; and an upstream at d. */
class PrintoutFollowingTest {
  private static final String YAML =
      """
      routing: lsdb
      lsdb: [one.txt]
      credentials: {c: {version: 2c, community: x}}
      sources: {prom: {type: prometheus, url: 'http://127.0.0.1:1'}}
      routers:
        a: {source: prom}
        b: {}
        c: {}
        dallas: {system_id: d}
        ix: {segment: true}
        isp: {upstream: true}
      links:
        - {from: a, to: b, capacity: 1G}
        - {from: b, to: c, capacity: 1G}
        - {from: c, to: dallas, capacity: 1G}
        - {from: dallas, to: a, capacity: 1G}
        - {from: a, to: ix, capacity: 1G}
        - {from: ix, to: b, capacity: 1G}
        - {from: c, to: ix, capacity: 1G}
        - {from: dallas, to: isp, capacity: 1G, metric: 7}
      """;

  @TempDir Path folder;
  private final ManualClock clock = new ManualClock(Instant.parse("2026-03-01T00:00:00Z"));
  private final List<RoutingState> told = new ArrayList<>();
  private final IsisDatabase database = ring();
  private NetworkConfig network;
  private RoutingFollower follower;

  private static IsisDatabase ring() {
    return new IsisDatabase(2)
        .cable("a", "b", 11, 12)
        .cable("b", "c", 13, 14)
        .cable("c", "d", 15, 16)
        .cable("d", "a", 17, 18)
        .lan("a.01", 50, "a", "b", "c");
  }

  @BeforeEach
  void start() throws Exception {
    load(YAML);
    refresh();
  }

  @AfterEach
  void stop() {
    follower.close();
  }

  private void load(String yaml) throws IOException {
    if (follower != null) {
      follower.close();
    }
    network =
        ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of()).network();
    follower = new RoutingFollower(network, clock, told::add, follower);
  }

  private void write(String file, String text) throws Exception {
    clock.advance(Duration.ofSeconds(1));
    Files.setLastModifiedTime(
        Files.writeString(folder.resolve(file), text), FileTime.fromMillis(clock.wallMillis()));
    follower.check();
  }

  private List<String> refresh() throws Exception {
    write("one.txt", database.print() + "a#");
    return down();
  }

  private RoutingState state() {
    return told.get(told.size() - 1);
  }

  /** The cables, by their forward names. */
  private List<String> down() {
    return state().downLinks().stream()
        .filter(link -> link % 2 == 0)
        .mapToObj(link -> network.topology().links().get(link).name())
        .toList();
  }

  private void assertKept(String cause) {
    assertThat(follower.status().isWell()).isFalse();
    assertThat(follower.status().detail()).contains("one.txt", cause);
    assertThat(told).hasSize(1);
  }

  @Test
  void takesMetricsAndOverloadBitsButLeavesUpstreamsAlone() throws Exception {
    assertThat(state().metrics())
        .containsExactly(
            11L, 12L, 13L, 14L, 15L, 16L, 17L, 18L, 50L, 1000L, 1000L, 50L, 50L, 1000L, 7L, 7L);
    assertThat(follower.status().detail()).startsWith("following IS-IS level 2 in");
    database.overload("b");
    assertThat(refresh()).isEmpty();
    assertThat(state().overloadedLinks().stream()).containsExactly(1, 2, 11);
    assertThat(LiveRouting.readOnce(network, clock)).isEqualTo(state());
  }

  @Test
  void aRouterThatFailsIsFollowedWhileItsEntryLingersAndAfterIt() throws Exception {
    database.withdraw("a", "d").withdraw("c", "d");
    assertThat(refresh()).containsExactly("c->dallas", "dallas->a");
    database.expire("d");
    assertThat(refresh()).containsExactly("c->dallas", "dallas->a");
    assertThat(follower.status().isWell()).isTrue();
    assertThat(LiveRouting.readOnce(network, clock).downLinks()).isEqualTo(state().downLinks());
  }

  @Test
  void aSegmentIsKnownUnderANewDesignatedRouterAndWithTwoRouters() throws Exception {
    database.withdraw("b", "a.01").withdraw("c", "a.01").expire("a.01").lan("c.05", 60, "b", "c");
    database.withdraw("a", "a.01");
    assertThat(refresh()).containsExactly("a->ix");
    database.withdraw("b", "c");
    assertThat(refresh()).containsExactly("b->c", "a->ix");
  }

  @Test
  void aFileThatIsCutAnywhereChangesNothing() throws Exception {
    String text = database.print().strip();
    for (int length = 0; length < text.length(); length++) {
      write("one.txt", text.substring(0, length));
      assertThat(told).as(text.substring(0, length)).hasSize(1);
      assertThat(follower.status().isWell()).as(text.substring(0, length)).isFalse();
    }
    refresh();
    assertThat(follower.status().isWell()).isTrue();
  }

  @Test
  void eachKindOfBadFileKeepsTheRoutingAndIsNamed() throws Exception {
    database.withdraw("a", "b");
    write("one.txt", "");
    assertKept("is empty");
    write("one.txt", "ssh: connect to host a port 22: Connection timed out\n");
    assertKept("database");
    write("one.txt", ring().withdraw("a", "b").expire("c").print() + "a#");
    assertKept("cut short: c has no entry in level 2");
    write("one.txt", new IsisDatabase(2).cable("x", "y", 1, 1).print() + "x#");
    assertKept("none of the config's routers");
    Files.delete(folder.resolve("one.txt"));
    follower.check();
    assertKept("no such file");
    Files.setLastModifiedTime(
        Files.writeString(folder.resolve("one.txt"), database.print()),
        FileTime.fromMillis(clock.wallMillis() - Duration.ofMinutes(16).toMillis()));
    follower.check();
    assertKept("is stale");
    assertThatThrownBy(() -> LiveRouting.readOnce(network, clock)).hasMessageContaining("stale");
    assertThat(LiveRouting.checkFiles(network, clock)).singleElement().asString().contains("stale");
    assertThat(refresh()).containsExactly("a->b");
  }

  @Test
  void ofTwoFilesTheNewerEntryCountsAndTheGoodOneIsStillFollowed() throws Exception {
    load(YAML.replace("[one.txt]", "[one.txt, two.txt]"));
    write("two.txt", ring().withdraw("a", "b").print());
    assertThat(down()).containsExactly("a->b");
    write("two.txt", "");
    assertThat(down()).containsExactly("a->b");
    database.withdraw("c", "d");
    assertThat(refresh()).containsExactly("a->b", "c->dallas");
    assertThat(follower.status().isWell()).isFalse();
    assertThat(follower.status().detail()).contains("two.txt is empty");
  }

  @Test
  void aLevelThatTheFileHasLostStaysAsItWas() throws Exception {
    load(YAML.replace("b: {}", "b: {}\n  e: {}") + "  - {from: a, to: e, capacity: 1G, level: 1}");
    write("one.txt", database.print() + new IsisDatabase(1).cable("a", "e", 3, 4).print());
    assertThat(refresh()).isEmpty();
    assertThat(state().metrics()).endsWith(3L, 4L);
    assertThat(follower.status().detail()).contains("cut short: nothing is left of level 1");
  }

  @Test
  void aReloadKeepsWhatWasFollowedThoughTheFileIsBad() throws Exception {
    database.withdraw("c", "d");
    refresh();
    write("one.txt", "");
    told.clear();
    load(YAML.replace("  - {from: a, to: b, capacity: 1G}\n", ""));
    assertThat(down()).containsExactly("c->dallas");
    assertThat(state().metrics()).startsWith(13L, 14L);
  }

  @Test
  void ofParallelCablesThatCannotBeToldApartNoneThatIsMeasuredGoesDown() throws Exception {
    String parallel =
        YAML.replace(
            "{from: a, to: b, capacity: 1G}",
            "{from: a, to: b, capacity: 1G, name: x, PORT1}\n  - {from: a, to: b, capacity: 1G, name: y, PORT2}");
    load(parallel.replaceAll("PORT(\\d)", "from_interface: e$1"));
    database.cable("a", "b", 11, 12);
    refresh();
    database.withdraw("a", "b").withdraw("b", "a");
    assertThat(refresh()).isEmpty();
    assertThat(follower.status().detail()).contains("cannot tell a->b#x, a->b#y apart");
    load(parallel.replaceAll(", PORT\\d", ""));
    assertThat(refresh()).hasSize(1);
    database.withdraw("a", "b");
    assertThat(refresh()).containsExactly("a->b#x", "a->b#y");
  }

  @Test
  void inRandomNetworksJustTheCablesThatOneEndWithdrawsAreDown() throws Exception {
    Random random = new Random(16);
    for (int round = 0; round < 25; round++) {
      IsisDatabase isis = new IsisDatabase(1 + random.nextInt(2));
      StringBuilder yaml = new StringBuilder("routing: lsdb\nlsdb: one.txt\nrouters:\n");
      Set<String> cables = new TreeSet<>();
      int count = 3 + random.nextInt(8);
      for (int i = 0; i < count; i++) {
        yaml.append("  r" + i + ": {}\n");
        for (int j = 0; j < 2 && i > 0; j++) {
          cables.add("r" + random.nextInt(i) + "->r" + i);
        }
      }
      yaml.append("links:\n");
      Map<String, String> lans = new HashMap<>();
      for (String cable : cables) {
        String[] ends = cable.split("->", -1);
        yaml.append("  - {from: %s, to: %s, capacity: 1G}\n".formatted(ends[0], ends[1]));
        if (random.nextBoolean()) {
          lans.put(cable, "%s.%02x".formatted(ends[0], lans.size() + 1));
          isis.lan(lans.get(cable), 10, ends);
        } else {
          isis.cable(ends[0], ends[1], 10, 10);
        }
      }
      load(YAML);
      load(yaml.toString());
      Set<String> cut = new TreeSet<>();
      for (int step = 0; step < 4; step++) {
        write("one.txt", isis.print() + "r0#");
        assertThat(down()).containsExactlyInAnyOrderElementsOf(cut);
        String cable = List.copyOf(cables).get(random.nextInt(cables.size()));
        String[] ends = cable.split("->", -1);
        int side = random.nextInt(2);
        isis.withdraw(ends[side], lans.getOrDefault(cable, ends[1 - side]));
        cut.add(cable);
      }
    }
  }
}
