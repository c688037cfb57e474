package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.daemon.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditCommandTest {
  private static final String STAR =
      """
      interval: 1m
      routers: {a: {}, b: {transit: true}, c: {}, d: {}}
      links:
        - {from: a, to: b, capacity: 10G}
        - {from: b, to: c, capacity: 10G}
        - {from: b, to: d, capacity: 10G}
      """;

  @TempDir Path folder;

  private Cli audit(Object... more) {
    Stream<Object> files =
        Stream.of("audit", "-c", folder.resolve("n.yaml"), "--loads", folder.resolve("l.csv"));
    return Cli.run(Stream.concat(files, Stream.of(more)).toArray());
  }

  private void writeStar(String yaml, String links, IntFunction<String> rates) throws IOException {
    Files.writeString(folder.resolve("n.yaml"), yaml);
    Files.writeString(
        folder.resolve("l.csv"),
        IntStream.range(0, 48)
            .mapToObj(t -> Instant.ofEpochSecond(1_800_000_000 + 60L * t) + "," + rates.apply(t))
            .collect(Collectors.joining("\n", "time," + links + "\n", "\n")));
  }

  private void writeRing(int size) throws IOException {
    StringBuilder routers = new StringBuilder("interval: 5m\nrouters:\n");
    StringBuilder links = new StringBuilder("links:\n");
    for (int i = 0; i < size; i++) {
      routers.append("  r%d: {}\n".formatted(i));
      links.append("  - {from: r%d, to: r%d, capacity: 10G}\n".formatted(i, (i + 1) % size));
    }
    Path config = Files.writeString(folder.resolve("n.yaml"), routers.append(links));
    Cli.run("simulate", "-c", config, "--duration", "3h", "--out", folder.resolve("l.csv"));
  }

  @Test
  void aLargeNetworkTakesFewRunsAndSaysSo() throws IOException {
    writeRing(21);
    JsonNode audit = audit("--format", "json").json();

    assertThat(audit.at("/total/0/groups").asInt()).isEqualTo(AuditGroups.HIDDEN);
    assertThat(audit.at("/slow_total/0/groups").asInt()).isEqualTo(AuditGroups.SLOW);
    assertThat(audit.get("links").findValuesAsText("link"))
        .startsWith("r0->r1", "r1->r0", "r1->r2")
        .isEqualTo(audit.get("slow").findValuesAsText("link"));
    assertThat(audit.get("links").findValues("error_share"))
        .hasSize(42)
        .allMatch(share -> share.asDouble() > 0);
    assertThat(audit.get("notes").toString()).contains("hidden in 5 groups", "slowly in 2 groups");
  }

  @Test
  void namedCablesAreEachAlone() throws IOException {
    writeRing(21);
    JsonNode one = audit("--link=r0->r1", "--format=json").json();
    JsonNode six =
        audit(
                Stream.concat(
                        Stream.of("--format=json"),
                        IntStream.range(0, 6).mapToObj(i -> "--link=r" + i + "->r" + (i + 1)))
                    .toArray())
            .json();

    assertThat(six.findValuesAsText("groups")).containsExactly("6", "6");
    assertThat(six.at("/links/0")).isEqualTo(one.at("/links/0"));
    assertThat(six.get("notes").toString()).doesNotContain("groups");
  }

  @Test
  void aSmallNetworkIsGroupedOnlyOnRequest() throws IOException {
    writeRing(6);
    assertThat(audit("--format=json").json().findValuesAsText("groups")).containsExactly("6", "6");
    assertThat(audit("--groups=2").out())
        .contains("hidden in 2 groups of up to 3")
        .doesNotContain("REASON");
    assertThat(audit("--groups=1").err()).contains("--groups: expected 2 or more");
  }

  @Test
  void theOnlyMeasuredCableHasNoEstimateUntilItHasATypicalRate() throws IOException {
    IntFunction<String> rates = t -> (1e9 + 1e7 * (t % 7)) + ",2e9";
    writeStar(STAR, "a->b,b->a", rates);
    JsonNode audit = audit("--format=json").json();

    assertThat(audit.get("links").findValuesAsText("reason")).containsOnly("no_estimate");
    assertThat(audit.at("/total/0/reason").asText()).isEqualTo("no_estimate");
    assertThat(audit.at("/links/1/mean_bps").asDouble()).isEqualTo(2e9);
    assertThat(audit().out()).contains("REASON", "no_estimate: ", "typical");

    writeStar(
        STAR.replace("to: b,", "to: b, typical: 1G, reverse_typical: 2G,"), "a->b,b->a", rates);
    assertThat(audit().out()).contains("ERROR").doesNotContain("no_estimate");
  }

  @Test
  void everyRowWithoutAnErrorHasAReasonThatIsExplained() throws IOException {
    writeStar(STAR, "a->b,b->a,b->c,b->d", t -> (1e9 + 1e7 * (t % 7)) + ",0,5e8,");
    JsonNode audit = audit("--format=json").json();

    for (String table : new String[] {"links", "slow"}) {
      assertThat(audit.get(table).findValuesAsText("reason"))
          .startsWith("null", "no_traffic", "null", "no_readings");
    }
    assertThat(audit.get("links"))
        .hasSize(6)
        .allMatch(row -> row.get("reason").isNull() == row.get("error_share").isNumber());
    assertThat(audit.at("/total/0/groups").asInt()).as("no run for b-d").isEqualTo(2);
    assertThat(audit.get("notes").toString()).contains("no_readings: ", "no_traffic: ");
  }
}
