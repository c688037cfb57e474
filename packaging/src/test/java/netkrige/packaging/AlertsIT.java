package netkrige.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import netkrige.testbed.Child;
import netkrige.testbed.Loopback;
import netkrige.testbed.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The alert rules and the gauges that they read, as Prometheus's own tool sees them. */
class AlertsIT {
  private static final Path PACKAGING = Project.root().resolve("packaging");
  private static final Path RULES = PACKAGING.resolve("prometheus/alerts.yaml");

  @TempDir Path folder;

  private void assertPasses(String... command) throws IOException {
    try (Child tool = new Child(folder, Map.of(), command)) {
      int status = tool.exitStatus();
      assertThat(status).as(tool.stdout() + tool.stderr()).isZero();
    }
  }

  @Test
  void theRulesAreValidAndFireOnlyWhenTheyShould() throws IOException {
    Path cases = PACKAGING.resolve("src/test/prometheus/alerts-test.yaml");
    assertPasses("promtool", "check", "rules", RULES.toString());
    assertPasses("promtool", "test", "rules", cases.toString());
  }

  @Test
  void theDemoServesValidGaugesByTheNamesThatTheRulesUse() throws Exception {
    int port = Loopback.freeTcpPort();
    try (Child demo = Child.netkrige(folder, "demo", "--listen", "127.0.0.1:" + port)) {
      demo.awaitUntil(
          () -> Loopback.get(port, "/metrics/links").body().contains("netkrige_link_bps{"));
      String gauges = Loopback.get(port, "/metrics/links").body();
      Files.writeString(folder.resolve("links.txt"), gauges);
      assertPasses("sh", "-c", "promtool check metrics <links.txt");

      // Whether an event is open depends on the moment.
      List<String> used =
          Pattern.compile("netkrige_link_(?!event)\\w+")
              .matcher(Files.readString(RULES))
              .results()
              .map(MatchResult::group)
              .toList();
      assertThat(used).isNotEmpty().allSatisfy(name -> assertThat(gauges).contains(name + "{"));
      assertThat(gauges).doesNotContain("NaN");
      assertThat(Loopback.get(port, "/metrics").body()).contains("netkrige_findings{type=");
    }
  }
}
