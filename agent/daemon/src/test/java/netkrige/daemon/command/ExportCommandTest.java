package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import netkrige.config.Config;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.Cli;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.Topology;
import netkrige.storage.slot.Slot;
import netkrige.storage.slot.SlowBlocks;
import netkrige.storage.store.Store;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The range that is exported, and the files that neither it nor another command writes over. */
class ExportCommandTest {
  private static final Instant START = Instant.parse("2020-03-01T00:00:00Z");

  @TempDir Path folder;

  @BeforeEach
  void storeTwoHours() throws IOException {
    Files.writeString(folder.resolve("community"), "x");
    Files.writeString(folder.resolve("netkrige.env"), "A=b");
    Files.writeString(folder.resolve("d.csv"), "source,destination,mean_bps\na,b,1e6\n");
    Files.writeString(folder.resolve("s.csv"), "start,end,link,bps\n");
    Files.writeString(
        folder.resolve("more.yaml"), "links: [{from: a, to: b, from_interface: e, capacity: 1G}]");
    Path path =
        Files.writeString(
            folder.resolve("n.yaml"),
            """
            interval: 5m
            include: more.yaml
            demands: d.csv
            slow: s.csv
            credentials: {c: {version: 2c, community: "${file:community}"}}
            routers: {a: {address: 127.0.0.1}, b: {}}
            """);
    Config config = ConfigFile.read(path, Map.of());
    Topology topology = config.network().topology();
    SlowBlocks blocks = new SlowBlocks(topology, config.interval());
    try (Store store = new Store(config.storage())) {
      for (int slot = 1; slot <= 24; slot++) {
        Instant end = START.plusSeconds(300L * slot);
        SlowReading reading =
            new SlowReading(0, end.toEpochMilli() - 600_000, end.toEpochMilli(), 1e6);
        Readings readings = Readings.blank(end, topology.rowCount()).plus(List.of(reading));
        store.appendInBatch(new Slot(end, blocks.pack(readings)));
      }
      store.flush();
    }
  }

  private Cli run(String line) {
    return Cli.run((Object[]) (line + " -c ~/n.yaml").replace("~", folder.toString()).split(" "));
  }

  private List<String> times(String flags) throws IOException {
    Cli result = run("export --out ~/out.csv " + flags);
    assertThat(result.status()).as(result.err()).isZero();
    return Files.readAllLines(folder.resolve("out.csv")).stream()
        .skip(1)
        .map(line -> line.substring(11, 16))
        .toList();
  }

  @Test
  void lastCountsBackFromTheNewestSlotOrFromTheEndGiven() throws IOException {
    assertThat(times("--last 1h")).hasSize(12).startsWith("01:05").endsWith("02:00");
    assertThat(times("--last 10m --to 2020-03-01T00:30Z")).containsExactly("00:25", "00:30");
    assertThat(times("--last 5200w")).hasSize(24);
    assertThat(run("export --last 1h --from 2020-03-01").err()).contains("give only one");
    assertThat(run("export --last 0s").err()).contains("above zero");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "export --out",
        "export --out ~/o --slow",
        "matrix --out",
        "simulate --out",
        "simulate --out ~/o --flows"
      })
  void noFileOfTheConfigIsWrittenOver(String command) throws IOException {
    Files.createSymbolicLink(folder.resolve("link"), folder.resolve("d.csv"));
    for (String name :
        "n.yaml more.yaml d.csv s.csv link community netkrige.env netkrige-state/slots.db"
            .split(" ", -1)) {
      byte[] before = Files.readAllBytes(folder.resolve(name));
      assertThat(run(command + " ~/" + name).err()).as(name).contains("is also an input");
      assertThat(folder.resolve(name)).hasBinaryContent(before);
    }
  }

  @Test
  void anInputThatDoesNotExistYetHindersNoOtherFile() throws IOException {
    Files.delete(folder.resolve("s.csv"));
    Files.writeString(folder.resolve("out.csv"), "old");
    assertThat(times("--last 5m")).containsExactly("02:00");
  }
}
