package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.config.NetworkConfig;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.Cli;
import netkrige.network.AreaExit;
import netkrige.network.NodeKind;
import netkrige.testbed.IsisDatabase;
import netkrige.testbed.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code discover --lsdb} with no router to poll. */
class DiscoverPrintoutsTest {
  @TempDir Path folder;
  private NetworkConfig found;

  private Cli run(String yaml, List<Path> printouts, String... options) throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("discover", "--config"));
    arguments.add(Files.writeString(folder.resolve("seed.yaml"), yaml));
    printouts.forEach(file -> arguments.addAll(List.of("--lsdb", file)));
    arguments.addAll(List.of(options));
    return Cli.run(arguments.toArray());
  }

  /** The result must pass {@code check}, and a second run must change nothing. */
  private String discover(String yaml, List<Path> printouts) throws IOException {
    Cli result = run(yaml, printouts);
    assertThat(result.status()).as(result.err()).isZero();
    Path file = Files.writeString(folder.resolve("found.yaml"), result.out());
    assertThat(Cli.run("check", "--config", file).status()).isZero();
    assertThat(run(result.out(), printouts).out()).isEqualTo(result.out());
    assertThat(run(result.out(), printouts, "--diff").out()).startsWith("The network matches");
    found = ConfigFile.read(file, Map.of()).network();
    return result.out();
  }

  private List<Path> file(String text) throws IOException {
    return List.of(Files.writeString(folder.resolve("isis.txt"), text));
  }

  private List<String> cables() {
    return found.cables().stream()
        .map(
            each -> each.forwardName() + " " + each.from().metric() + " " + each.area().levelText())
        .toList();
  }

  @Test
  void writesLevelsSegmentsAndOverloadBits() throws IOException {
    IsisDatabase lower = new IsisDatabase(1).cable("a", "b", 5, 5).lan("b.02", 7, "b", "e");
    lower.line("a", "Metric: 20 IP-Interarea 10.9.0.0/24");
    IsisDatabase upper = new IsisDatabase(2).cable("a", "b", 6, 5).lan("a.01", 9, "a", "c", "d");
    upper.overload("d").list("c", "b", 1);
    assertThat(discover("routers: {}", file(lower.print() + upper.print() + "a#")))
        .contains(
            "level 1 and level 2 differ at a.", "only one end lists them: the links from c to b");
    assertThat(cables())
        .containsExactlyInAnyOrder(
            "a->b 5 1-2", "b->e 7 1", "a->lan-a.01 9 2", "c->lan-a.01 9 2", "d->lan-a.01 9 2");
    assertThat(found.router("lan-a.01").kind()).isEqualTo(NodeKind.SEGMENT);
    assertThat(found.router("d").isOverloaded()).isTrue();
    assertThat(found.areaExit()).isEqualTo(AreaExit.BEST);
  }

  @Test
  void writesNoLevelWhereAllCablesHaveTheSameAndTakesAnEmptyConfig() throws IOException {
    String text = new IsisDatabase(1).cable("a", "b", 5, 5).print();
    assertThat(discover("", file(text + text.replace("Level-1", "Level-2"))))
        .doesNotContain("level");
    assertThat(cables()).containsExactly("a->b 5 2");
  }

  @Test
  void aNeighbourWithoutAnEntryIsLinkedAndMarked() throws IOException {
    String text = new IsisDatabase(2).cable("a", "b", 5, 6).expire("b").print() + "a#";
    assertThat(discover("routers: {}", file(text)))
        .contains("no readable entry", "the one out of b");
    assertThat(cables()).containsExactly("a->b 5 2");
  }

  @Test
  void readsTheConfigsOwnFilesAndCheckNamesABadOne() throws IOException {
    file(new IsisDatabase(2).cable("a", "b", 5, 6).overload("a").print());
    String yaml =
        "routing: lsdb\nlsdb: isis.txt\nrouters: {a: {}, b: {}}\nlinks: [{from: a, to: b, capacity: 1G, metric: 5}]";
    assertThat(run(yaml, List.of(), "--diff").out())
        .containsPattern("a +overload +false +true")
        .containsPattern("b->a +metric +5 +6");
    file("% Invalid input detected at '^' marker.\n");
    assertThat(run(yaml, List.of()).status()).isNotZero();
    assertThat(Cli.run("check", "--config", folder.resolve("seed.yaml")).out())
        .containsPattern("Warning: the routing cannot be followed: .*isis.txt");
    assertThat(run(yaml.replace("lsdb: isis.txt", ""), List.of()).err())
        .contains("needs the files");
    assertThat(run(yaml + "\nlsdb_max_age: 0s", List.of()).err()).contains("lsdb_max_age");
  }

  @Test
  void routersWithAwkwardOrAlikeNamesStayApartAndAreKnownAgain() throws IOException {
    IsisDatabase isis = new IsisDatabase(2);
    List<String> names = List.of("edge", "r1", "R1", "no", "${HOME}", "\u00e9", "e\u0301");
    names.forEach(name -> isis.cable("hub", name, 5, 5));
    discover("routers: {}", file(isis.print() + "hub#"));
    assertThat(found.routers()).hasSize(names.size() + 1);
    assertThat(found.cables()).hasSize(names.size());
  }

  @ParameterizedTest
  @CsvSource({
    "isis-frr, 4, 4",
    "isis-iosxe, 3, 3",
    "isis-iosxr, 8, 7",
    "isis-nxos, 3, 3",
    "ospf-ios-three-areas, 14, 24",
    "ospf-iosxr-network, 4, 5",
    "ospf-iosxr-router, 4, 5",
    "ospf-iosxr-router ospf-iosxr-network, 4, 5",
    "ospf-nxos-network, 4, 5",
    "ospf-nxos-router, 4, 5",
    "ospf-nxos-network ospf-nxos-router, 4, 5",
    "ospf-junos, 9, 8"
  })
  void realRoutersPrintoutsGiveValidConfigs(String names, int nodes, int cables)
      throws IOException {
    Path data = Project.data("lsdb");
    discover(
        "routers: {}",
        Stream.of(names.split(" ")).map(name -> data.resolve(name + ".txt")).toList());
    assertThat(found.routers()).hasSize(nodes);
    assertThat(found.cables()).hasSize(cables);
  }
}
