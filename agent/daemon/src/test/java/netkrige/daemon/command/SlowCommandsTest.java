package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.daemon.Cli;
import netkrige.daemon.study.Recording;
import netkrige.daemon.study.SlotChoice;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.testbed.CapturedLog;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands on a ring whose cables at router d are read every five minutes. */
class SlowCommandsTest {
  private static final List<String> SLOW_LINKS = List.of("c->d", "d->c", "d->a", "a->d");

  @TempDir static Path folder;
  private static Path config;
  private static Path all;
  private static Path loads;
  private static Path slow;

  @BeforeAll
  static void simulate() throws IOException {
    config =
        Files.writeString(
            folder.resolve("n.yaml"),
            """
        interval: 1m
        routers: {a: {}, b: {}, c: {}, d: {}}
        links:
          - {from: a, to: b, capacity: 10G}
          - {from: b, to: c, capacity: 10G}
          - {from: c, to: d, capacity: 10G}
          - {from: d, to: a, capacity: 10G}
        """);
    all = folder.resolve("all.csv");
    assertThat(Cli.run("simulate", "-c", config, "--out", all, "--duration", "10h").status())
        .isZero();
    List<String[]> rows = Files.readAllLines(all).stream().map(line -> line.split(",")).toList();
    loads =
        Files.write(
            folder.resolve("loads.csv"),
            rows.stream().map(cells -> String.join(",", Arrays.copyOf(cells, 5))).toList());
    List<String> lines = new ArrayList<>(List.of("start,end,link,bps"));
    for (int end = 6; end < rows.size(); end += 5) {
      for (int column = 5; column < 9; column++) {
        int at = column;
        double bps =
            rows.subList(end - 4, end + 1).stream()
                .mapToDouble(cells -> Double.parseDouble(cells[at]))
                .average()
                .orElseThrow();
        lines.add(
            String.join(
                ",",
                rows.get(end - 5)[0],
                rows.get(end)[0],
                rows.get(0)[column],
                Long.toString((long) bps)));
      }
    }
    slow = Files.write(folder.resolve("slow.csv"), lines);
  }

  private static double meanBps(Stream<String> lines, int column) {
    return lines
        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"loads.csv", "times.csv", ""})
  void replayFollowsSlowReadingsWithFastLinksOrWithNone(String loadsName) throws IOException {
    Files.write(
        folder.resolve("times.csv"),
        Files.readAllLines(loads).stream().map(line -> line.split(",", -1)[0]).toList());
    List<Object> words =
        new ArrayList<>(
            List.of("replay", "-c", config, "--slow", slow, "--out", folder.resolve("out.csv")));
    words.addAll(loadsName.isEmpty() ? List.of() : List.of("--loads", folder.resolve(loadsName)));

    assertThat(Cli.run(words.toArray()).err()).isEmpty();
    List<String> estimates =
        Files.readAllLines(folder.resolve("out.csv")).stream()
            .filter(line -> line.contains(",c->d,"))
            .skip(6)
            .toList();
    assertThat(estimates).hasSizeGreaterThan(580).allMatch(line -> line.contains(",virtual,"));
    assertThat(meanBps(estimates.stream(), 3))
        .isCloseTo(meanBps(Files.readAllLines(all).stream().skip(1), 5), withinPercentage(2));
  }

  @Test
  void replayUsesAReadingOnlyOnceItIsKnown() throws IOException {
    Path late =
        Files.writeString(
            folder.resolve("late.csv"),
            """
        link,known,start,end,bps
        c->d,2026-01-01T00:20:30Z,2026-01-01T00:00:00Z,2026-01-01T00:05:00Z,9e9
        c->d,,2026-01-01T00:05:00Z,2026-01-01T00:10:00Z,
        """);
    Path flat =
        Files.write(
            folder.resolve("flat.csv"),
            Stream.concat(
                    Stream.of("time,a->b"),
                    IntStream.range(10, 30)
                        .mapToObj(minute -> "2026-01-01T00:" + minute + ":00Z,1000000000"))
                .toList());
    Cli.run(
        "replay",
        "-c",
        config,
        "--loads",
        flat,
        "--slow",
        late,
        "--out",
        folder.resolve("late-out.csv"));

    assertThat(
            Files.readAllLines(folder.resolve("late-out.csv")).stream()
                .filter(
                    line ->
                        line.contains(",c->d,")
                            && Double.parseDouble(line.split(",", -1)[3]) > 8e9))
        .hasSize(9)
        .first()
        .asString()
        .startsWith("2026-01-01T00:21:00Z");
  }

  @Test
  void replayWarnsOfReadingsThatAllComeAfterItsLastSlot() throws IOException {
    Path later =
        Files.writeString(
            folder.resolve("later.csv"),
            "start,end,link,bps\n2100-01-01T00:00:00Z,2100-01-01T00:05:00Z,c->d,9e9\n");
    try (CapturedLog log = new CapturedLog()) {
      Cli.run(
          "replay",
          "-c",
          config,
          "--loads",
          loads,
          "--slow",
          later,
          "--out",
          folder.resolve("o.csv"));

      assertThat(log.text()).containsOnlyOnce("later.csv: no reading was used");
    }
  }

  @Test
  void whatIfRestsOnSlowReadings() throws IOException {
    List<String> lines = Files.readAllLines(slow);
    JsonNode links =
        Cli.run("what-if", "-c", config, "--slow", slow, "--fail", "c->d", "--format", "json")
            .json()
            .get("links");
    Map<String, JsonNode> byName = new HashMap<>();
    links.forEach(link -> byName.put(link.get("link").asText(), link));

    assertThat(byName.get("c->d").get("now_bps").asDouble())
        .isCloseTo(meanBps(Stream.of(lines.get(lines.size() - 4)), 3), withinPercentage(10));
    assertThat(byName.get("a->d").get("after_bps").asDouble())
        .isGreaterThan(1.1 * byName.get("a->d").get("now_bps").asDouble());
  }

  @Test
  void adviceNamesTheSlowRouterThatGainsMost() throws IOException {
    JsonNode advice =
        Cli.run("advise", "-c", config, "--loads", loads, "--slow", slow, "--format", "json")
            .json();
    JsonNode without = Cli.run("advise", "-c", config, "--loads", loads, "--format", "json").json();

    assertThat(advice.get("poll_faster").findValuesAsText("slow_router")).containsExactly("d");
    assertThat(advice.at("/poll_faster/0/gain_bps").asDouble())
        .isPositive()
        .isLessThan(without.at("/add/0/gain_bps").asDouble());
    assertThat(without.get("poll_faster")).isEmpty();
  }

  @Test
  void adviceNamesOnlyRoutersAtWhichTheSlowLinksAreRead() throws IOException {
    Path polled =
        Files.writeString(
            folder.resolve("polled.yaml"),
            """
        interval: 1m
        credentials: {lab: {version: 2c, community: x}}
        routers:
          a: {address: 127.0.0.2}
          b: {address: 127.0.0.3}
          c: {address: 127.0.0.4, interval: 5m}
          d: {}
        links:
          - {from: a, to: b, from_interface: e0, capacity: 10G}
          - {from: b, to: c, from_interface: e1, capacity: 10G}
          - {from: c, to: d, from_interface: e0, capacity: 10G}
          - {from: d, to: a, capacity: 10G}
        """);
    Path ofC =
        Files.write(
            folder.resolve("of-c.csv"),
            Files.readAllLines(slow).stream()
                .filter(line -> !line.matches(".*(a->|->a).*"))
                .toList());
    JsonNode advice =
        Cli.run("advise", "-c", polled, "--loads", loads, "--slow", ofC, "--format", "json").json();

    assertThat(advice.get("poll_faster").findValuesAsText("slow_router")).containsExactly("c");
  }

  @Test
  void auditSaysWhatAFastCableWouldLose() throws IOException {
    JsonNode audit =
        Cli.run("audit", "-c", config, "--loads", loads, "--slow", slow, "--format", "json").json();
    JsonNode hourly =
        Cli.run(
                "audit",
                "-c",
                config,
                "--loads",
                loads,
                "--slow-interval",
                "1h",
                "--format",
                "json")
            .json();

    assertThat(audit.get("links").findValuesAsText("link")).hasSize(8).containsAll(SLOW_LINKS);
    assertThat(audit.get("links").findValues("error_share")).allMatch(JsonNode::isNumber);
    assertThat(audit.get("slow").findValuesAsText("link"))
        .containsExactly("a->b", "b->a", "b->c", "c->b");
    assertThat(audit.at("/slow_total/0/interval_seconds").asInt()).isEqualTo(300);
    assertThat(audit.at("/slow_total/0/in_band_share").asDouble()).isGreaterThan(0.88);
    assertThat(audit.at("/slow_total/0/slow_error_share").asDouble())
        .isPositive()
        .isLessThan(audit.at("/total/0/error_share").asDouble())
        .isLessThan(hourly.at("/slow_total/0/slow_error_share").asDouble());
  }

  @Test
  void thinningARecordingKeepsEverySlowReading() {
    for (int count = 1; count < 70; count++) {
      Iterator<Readings> slots =
          IntStream.range(0, count)
              .mapToObj(
                  t ->
                      Readings.blank(Instant.ofEpochSecond(t), 1)
                          .plus(List.of(new SlowReading(0, 0, 1, t))))
              .iterator();
      Recording recording =
          Recording.read(
              "",
              new BitSet(),
              Duration.ofSeconds(1),
              () -> slots.hasNext() ? slots.next() : null,
              8,
              Recording.Excess.THIN,
              new SlotChoice.Newest());

      assertThat(
              recording.slots().stream()
                  .flatMap(slot -> slot.slow().stream())
                  .map(reading -> (int) reading.bps()))
          .containsExactlyInAnyOrderElementsOf(IntStream.range(0, count).boxed().toList());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1800000300,1800000000,a->b,5,           | bad.csv:2: end must come after start
      1800000000,1800000300,a->b,5,1800000299 | bad.csv:2: known is before end
      1800000000,1800000300,a->x,5,           | the config has no such link
      1800000000,1800000300,a->b,-5,          | column bps has '-5'
      1800000000,noon,a->b,5,                 | column end has 'noon'
      1800000000,1800000300,a->b,,            | there are no readings
      """)
  void aBadFileIsRefusedWithItsCause(String row, String message) throws IOException {
    Path bad =
        Files.writeString(folder.resolve("bad.csv"), "start,end,link,bps,known\n" + row + "\n");
    Cli cli = Cli.run("replay", "-c", config, "--slow", bad, "--out", folder.resolve("never.csv"));

    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err()).hasLineCount(1).contains(message);
    assertThat(folder.resolve("never.csv")).doesNotExist();
  }

  @Test
  void badUsageIsRefused() {
    assertThat(Cli.run("replay", "-c", config, "--out", "-").err())
        .contains("give --loads, --slow or both");
    assertThat(Cli.run("replay", "-c", config, "--slow", slow, "--out", slow).err())
        .contains("is also an input");
    assertThat(
            Cli.run("replay", "-c", config, "--slow", slow, "--model", "paper", "--out", "-").err())
        .contains("only the default model");
    assertThat(Cli.run("audit", "-c", config, "--loads", loads, "--slow-interval", "1d").err())
        .contains("expected from 2m to 1h40m");
  }
}
