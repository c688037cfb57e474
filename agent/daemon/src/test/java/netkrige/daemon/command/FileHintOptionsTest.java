package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.daemon.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileHintOptionsTest {
  private static final String NETWORK =
      "routers: {a: {}, b: {}}\nlinks: [{from: a, to: b, capacity: 1G}]\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Cli run(String config, Object... arguments) throws IOException {
    return Cli.run(
        Stream.concat(Stream.of(arguments), Stream.of("-c", file("n.yaml", config))).toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"audit", "advise", "matrix", "analyze"})
  void everyCommandReadsInTheGivenZone(String command) throws IOException {
    Path loads = file("l.csv", "time,a->b\n2025-03-30 02:30,1\n");
    assertThat(run(NETWORK, command, "--loads", loads, "--timezone", "Europe/Berlin").err())
        .contains("the clocks of Europe/Berlin skipped this time");
  }

  @Test
  void atIsInTheZoneOfTheFile() throws IOException {
    Path loads = file("l.csv", "Date,Out\n2025-06-02 10:00,100\n2025-06-02 10:05,200\n");
    Cli cli =
        run(
            NETWORK,
            "matrix",
            "--loads",
            loads,
            "--column",
            "Out=a->b",
            "--timezone",
            "Europe/Berlin",
            "--at",
            "2025-06-02 10:00",
            "--format",
            "json");
    assertThat(cli.json().toString()).contains("2025-06-02T08:00:00Z");
    assertThat(
            run(NETWORK, "matrix", "--timezone", "Europe/Berlin", "--at", "2025-10-26 02:30").err())
        .contains("write 2025-10-26T00:30:00Z or 2025-10-26T01:30:00Z");
  }

  @Test
  void lastCutsALoadsFile() throws IOException {
    Path loads =
        file(
            "l.csv",
            IntStream.range(0, 400)
                .mapToObj(i -> (1748851200 + 3600 * i) + "," + i % 5 + "\n")
                .collect(Collectors.joining("", "time,a->b\n", "")));
    assertThat(run(NETWORK, "analyze", "--loads", loads).err()).contains("has 400 slots");
    assertThat(run(NETWORK, "analyze", "--loads", loads, "--last", "1d").err())
        .contains("has 24 slots");
  }

  @Test
  void theConfigSaysHowToReadItsOwnSlowFile() throws IOException {
    file("s.csv", "start,end,Out\n2025-06-02 09:00,2025-06-02 10:00,1\n");
    String config =
        NETWORK
            + "slow: s.csv\nslow_format: {timezone: Europe/Berlin, unit: MB/s, columns: ['Out=a->b']}";
    assertThat(run(config, "probe").out()).contains("2025-06-02T08:00:00Z");
    Path out = folder.resolve("out.csv");
    Path loads = file("l.csv", "time,b->a\n2025-06-02 08:00,5\n");
    assertThat(run(config, "replay", "--loads", loads, "--timezone", "UTC", "--out", out).status())
        .isZero();
    assertThat(Double.parseDouble(Files.readAllLines(out).get(1).split(",", -1)[3]))
        .isBetween(7e6, 9e6);
  }

  @Test
  void refusesHintsThatWouldDoNothing() throws IOException {
    assertThat(run(NETWORK, "advise", "--unit", "B/s").err()).contains("need --loads or --slow");
    assertThat(run(NETWORK, "advise", "--column", "Out").err()).contains("expected NAME=LINK");
  }
}
