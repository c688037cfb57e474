package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.Cli;
import netkrige.testbed.CapturedLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code demands} on a chain a - t - b - c, in which t only carries traffic. */
class DemandsCommandTest {
  static final String CONFIG =
      """
      demands: survey.csv
      routers:
        a: {exporters: [127.0.0.2], prefixes: [10.0.0.0/8, '2001:db8::/32']}
        t: {transit: true, router_id: 127.0.0.5}
        b: {exporters: [127.0.0.3], prefixes: [10.2.0.0/16, '2001:db8:b::/48']}
        c: {exporters: ['2001:db8:c::1'], prefixes: [10.2.3.0/24]}
      links: [{from: a, to: t, capacity: 1G}, {from: t, to: b, capacity: 1G}, {from: b, to: c, capacity: 1G}]
      """;

  private static final String HEADER = "ts,te,sa,da,ibyt,dir,ra\n";
  private static final String MINUTE = "2024-01-01 10:00:00,2024-01-01 10:01:00,";

  @TempDir Path folder;

  private Cli demands(String records, Object... options) throws IOException {
    Path config = Files.writeString(folder.resolve("n.yaml"), CONFIG);
    Path flows = Files.writeString(folder.resolve("flows"), records);
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "demands", "--config", config, flows, "--out", folder.resolve("survey.csv")),
                Stream.of(options))
            .toArray());
  }

  private List<String> survey(Cli result) throws IOException {
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(ConfigFile.read(folder.resolve("n.yaml"), Map.of()).model().demands()).isNotEmpty();
    return Files.readAllLines(folder.resolve("survey.csv")).stream().skip(1).toList();
  }

  private static String minuteOf(String... rows) {
    return HEADER + Stream.of(rows).map(row -> MINUTE + row + "\n").collect(Collectors.joining());
  }

  @Test
  void placesByTheLongestPrefixAndReportsWhatItCannot() throws IOException {
    Cli result =
        demands(
            minuteOf(
                "10.1.0.1,10.2.3.4,600,0,127.0.0.2",
                "10.1.0.1,10.2.4.4,1200,0,127.0.0.2",
                "2001:db8:b::1,2001:db8:1::1,1800,0,127.0.0.3",
                "10.1.0.1,192.0.2.1,1200,0,127.0.0.2"));
    assertThat(survey(result)).containsExactly("a,b,160,", "a,c,80,", "b,a,240,");
    assertThat(result.err())
        .contains("75.0% are placed", "25.0%: no router has a prefix for the destination");
  }

  @Test
  void aFlowThatEveryRouterExportsTwiceCountsOnce() throws IOException {
    List<String> rows = new ArrayList<>();
    for (String exporter : List.of("2001:db8:c::1", "127.0.0.3", "127.0.0.5", "127.0.0.2")) {
      for (String source : List.of("10.1.0.1", "203.0.113.1")) {
        Stream.of(0, 1)
            .forEach(direction -> rows.add(source + ",10.2.3.4,600," + direction + "," + exporter));
      }
    }
    // From outside too, but this one comes in at b.
    rows.addAll(
        List.of(
            "203.0.113.2,10.2.3.4,1200,0,127.0.0.3", "203.0.113.2,10.2.3.4,1200,0,2001:db8:c::1"));
    assertThat(survey(demands(minuteOf(rows.toArray(String[]::new)))))
        .containsExactly("a,c,160,", "b,c,160,");
  }

  @Test
  void aSourceRouterThatExportsNothingIsSeenThroughAnother() throws IOException {
    Cli result =
        demands(
            minuteOf("10.1.0.1,10.2.3.4,600,0,127.0.0.5", "10.1.0.1,10.2.3.4,600,0,127.0.0.77"));
    assertThat(survey(result)).containsExactly("a,c,80,");
    assertThat(result.err()).contains("50.0% repeat", "exporters: 127.0.0.77");
  }

  @Test
  void spreadsLongFlowsOverTimeAndLeavesGapsOut() throws IOException {
    String records =
        HEADER
            + "2024-01-01 10:00:00,2024-01-01 10:02:00,10.1.0.1,10.2.0.1,1500,0,127.0.0.2\n"
            + "2024-01-02 10:00:00,2024-01-02 10:01:00,10.1.0.1,10.2.0.1,3000,0,127.0.0.2\n";
    assertThat(survey(demands(records, "--step", "1m"))).containsExactly("a,b,200,173");
  }

  @Test
  void neverWritesOverAFileOfTheConfig() throws IOException {
    Path routers = Files.writeString(folder.resolve("routers.yaml"), "routers: {a: {}}\n");
    Path config = Files.writeString(folder.resolve("n.yaml"), "include: [routers.yaml]\n");
    assertThat(Cli.run("demands", "--config", config, "-", "--out", routers).err())
        .contains("is also an input");
  }

  @Test
  void recordsWithoutAnEndNeedASpan() throws IOException {
    String record =
        "{\"net_src\": \"10.1.0.0\", \"net_dst\": \"10.2.0.0\", \"stamp_inserted\": \"2024-01-01 10:00:00\", \"sampling_rate\": 100, \"bytes\": 300}";
    assertThat(demands(record).status()).isEqualTo(2);
    assertThat(folder.resolve("survey.csv")).doesNotExist();
    assertThat(demands(record.replace("100", "null"), "--span", "5m").err())
        .contains("skipped 1 bad");
    assertThat(survey(demands(record, "--span", "5m"))).containsExactly("a,b,800,");
  }

  @Test
  void aBadRecordIsCountedAndNamedAndCostsOnlyItself() throws IOException {
    String good =
        "{\"ip_src\": \"10.1.0.1\", \"ip_dst\": \"10.2.0.1\", \"bytes\": 600, \"note\": \"}\\\"{\"}\n";
    CapturedLog log = new CapturedLog();
    try (log) {
      Cli json =
          demands(
              good
                  + good.substring(0, 30)
                  + "\n"
                  + good
                  + good.replace("600", "-1")
                  + "oops\n"
                  + good,
              "--span",
              "1m");
      assertThat(survey(json)).containsExactly("a,b,240,");
      assertThat(json.err()).contains("skipped 3 bad");
      Cli csv =
          demands(
              minuteOf(
                  "\"10.1.0.1,10.2.0.1,600,0,127.0.0.2",
                  "10.1.0.1,example.net,600,0,127.0.0.2",
                  "10.1.0.1,10.2.0.1,600,0,127.0.0.2"));
      assertThat(survey(csv)).containsExactly("a,b,80,");
    }
    assertThat(log.text())
        .contains(
            "flows:2: skipped: the JSON object is not closed",
            "flows:4: skipped: bytes '-1'",
            "flows:5: skipped",
            "flows:3: skipped: destination 'example.net'");
  }
}
