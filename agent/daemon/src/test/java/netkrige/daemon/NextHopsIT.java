package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.following.RoutingFollower;
import netkrige.config.NetworkConfig;
import netkrige.config.yaml.ConfigFile;
import netkrige.network.RoutingState;
import netkrige.network.time.Clock;
import netkrige.testbed.Child;
import netkrige.testbed.RouterLab;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * From real routers' printouts through {@code discover} and {@code routing: lsdb} to next hops,
 * which must be those in each router's kernel.
 */
class NextHopsIT {
  @TempDir Path folder;
  private final AtomicReference<RoutingState> followed = new AtomicReference<>();
  private RouterLab lab;
  private KernelRoutes routes;
  private NetworkConfig network;
  private List<String> printers;
  private String[] commands;

  /** The pairs that FRR routes in a way of its own, with the hops that it gives them. */
  private Map<String, List<String>> exceptions = Map.of();

  private Map<String, List<String>> hops = Map.of();

  @Test
  void inThreeOspfAreasWithASharedSegment() throws Exception {
    try (RouterLab opened = new RouterLab(folder, "three-areas")) {
      lab = opened;
      routes = new KernelRoutes(lab, List.of("a", "b", "c", "d", "e", "f", "g", "h"), true);
      printers = List.of("a", "d");
      commands = new String[] {"show ip ospf database router", "show ip ospf database network"};
      try (RoutingFollower follower = discoverAndFollow(13)) {
        assertThat(hops.get("a>d")).containsExactly("b by lan", "c by lan", "d by to-d");
        assertThat(hops.get("a>b")).containsExactly("b by lan");
        assertThat(hops.get("g>h")).containsExactly("h by to-h");
        eventually(this::assertSnmpShowsTheSame);
        assertAllFollowedAfterCuts();
        lab.vtysh("e", "configure", "router ospf", "max-metric router-lsa administrative");
        assertFollowed(state -> Collections.frequency(state.metrics(), 65535L) == 2);
        // FRR also raises a border router's summaries, even those of its own networks.
        exceptions = Map.of("g>c", List.of("h by to-h"));
        lab.vtysh("c", "configure", "router ospf", "max-metric router-lsa administrative");
        assertFollowed(state -> Collections.frequency(state.metrics(), 65535L) > 2);
        assertThat(follower.status().isWell()).as(follower.status().detail()).isTrue();
      }
    }
  }

  @Test
  void inTwoIsisLevelsWithASharedSegment() throws Exception {
    try (RouterLab opened = new RouterLab(folder, "two-levels")) {
      lab = opened;
      routes = new KernelRoutes(lab, List.of("a", "b", "c", "d", "e", "f", "g"), false);
      printers = List.of("d");
      commands = new String[] {"show isis hostname", "show isis database detail"};
      // FRR 8.4 does not announce the networks of level 1 in level 2.
      exceptions =
          Stream.of("a>f", "a>g", "b>f", "b>g", "c>f", "c>g")
              .collect(Collectors.toMap(pair -> pair, pair -> List.of()));
      try (RoutingFollower follower = discoverAndFollow(12)) {
        assertThat(hops.get("a>d")).containsExactly("c by lan", "d by to-d");
        assertThat(hops.get("g>a")).containsExactly("e by to-e", "f by to-f");
        assertAllFollowedAfterCuts();
        lab.vtysh("c", "configure", "router isis lab", "set-overload-bit");
        assertFollowed(state -> !state.overloadedLinks().isEmpty());
        assertThat(follower.status().isWell()).as(follower.status().detail()).isTrue();
      }
    }
  }

  /** One of two parallel cables, and then a port of the LAN. */
  private void assertAllFollowedAfterCuts() throws IOException {
    assertThat(hops.get("c>d")).hasSize(2);
    lab.run("ip", "-n", "c", "link", "set", "to-d1", "down");
    assertFollowed(state -> state.downLinks().cardinality() == 2);
    assertThat(hops.get("c>d")).hasSize(1);
    lab.run("ip", "-n", "b", "link", "set", "lan", "down");
    assertFollowed(state -> state.downLinks().cardinality() == 4);
  }

  private RoutingFollower discoverAndFollow(int cableCount) {
    Path config = folder.resolve("found.yaml");
    eventually(
        () -> {
          List<Object> arguments = new ArrayList<>(List.of("discover", "--config"));
          arguments.add(Files.writeString(folder.resolve("seed.yaml"), "routers: {}"));
          printers.forEach(router -> arguments.addAll(List.of("--lsdb", folder.resolve(router))));
          print();
          Cli result = Cli.run(arguments.toArray());
          assertThat(result.status()).as(result.err()).isZero();
          Files.writeString(config, result.out() + "routing: lsdb\nlsdb: " + printers + "\n");
          network = ConfigFile.read(config, Map.of()).network();
          assertThat(network.cables()).as(result.out()).hasSize(cableCount);
          assertAsInKernels(RoutingState.configured(network.topology()));
        });
    assertThat(Cli.run("check", "--config", config).status()).isZero();
    return RoutingFollower.start(network, Clock.SYSTEM, followed::set, null, null);
  }

  /** It takes two routers to cover the three areas. */
  private void assertSnmpShowsTheSame() throws IOException {
    String polled =
        "credentials: {lab: {version: 2c, community: '${LAB_COMMUNITY}'}}\n"
            + Files.readString(folder.resolve("found.yaml"))
                .replaceAll("(?m)^(routing|lsdb):.*", "")
                .replaceAll("router_id: 10.255.0.([14])", "$0\n    address: 192.168.$1.2");
    Files.writeString(folder.resolve("polled.yaml"), polled);
    Child diff = lab.netkrige("discover", "--config", "polled.yaml", "--diff");
    assertThat(diff.exitStatus()).as(diff.stderr()).isZero();
    assertThat(diff.stdout().lines().filter(line -> line.contains("->")))
        .isNotEmpty()
        .allMatch(line -> line.contains("_interface"));
  }

  private void print() throws IOException {
    for (String router : printers) {
      Files.writeString(folder.resolve(router), lab.vtysh(router, commands));
    }
  }

  private void assertFollowed(Predicate<RoutingState> showsChange) {
    Map<String, List<String>> before = hops;
    before.keySet().removeAll(exceptions.keySet());
    eventually(
        () -> {
          print();
          assertThat(followed.get()).matches(showsChange);
          assertAsInKernels(followed.get());
        });
    assertThat(hops).isNotEqualTo(before);
  }

  private void assertAsInKernels(RoutingState state) throws IOException {
    Map<String, List<String>> kernels = routes.ofKernels();
    hops = routes.ours(network, state);
    exceptions.forEach((pair, own) -> assertThat(kernels.remove(pair)).as(pair).isEqualTo(own));
    hops.keySet().removeAll(exceptions.keySet());
    assertThat(hops.entrySet()).containsExactlyInAnyOrderElementsOf(kernels.entrySet());
  }

  private static void eventually(ThrowingRunnable assertions) {
    await().atMost(Child.PATIENCE).pollInterval(Duration.ofSeconds(1)).untilAsserted(assertions);
  }
}
