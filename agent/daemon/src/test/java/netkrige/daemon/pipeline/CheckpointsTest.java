package netkrige.daemon.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.Cli;
import netkrige.kriging.ModelState;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.model.Model;
import netkrige.network.Estimates;
import netkrige.network.Event;
import netkrige.network.Evidence;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.time.Clock;
import netkrige.storage.ModelFile;
import netkrige.storage.slot.EventBlocks;
import netkrige.testbed.CapturedLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckpointsTest {
  /** What {@link #train} and one more slot left, in format 1. */
  private static final String FIXTURE = "/model-format-1.bin.gz";

  /** What {@link #trainSlowly} left. */
  private static final String SLOW_FIXTURE = "/model-format-1-slow.bin.gz";

  private static final long START_SECOND = 1_800_057_600;
  private static final int DAY = 48;

  @TempDir Path folder;
  private long slot;
  private Checkpoints checkpoints;

  private Config config() throws IOException {
    return ConfigFile.read(
        Files.writeString(
            folder.resolve("n.yaml"),
            """
                interval: 30m
                state_dir: .
                routers: {a: {}, b: {}, c: {}}
                links: [{from: a, to: b, capacity: 10G}, {from: b, to: c, capacity: 10G}]
                """),
        Map.of());
  }

  private Estimation open(int polledLinks) throws IOException {
    Config config = config();
    BitSet polled = new BitSet();
    polled.set(0, polledLinks);
    // Far ahead of the slots, so that fits are inline.
    Clock clock =
        new Clock() {
          @Override
          public long wallMillis() {
            return 2_000 * START_SECOND;
          }

          @Override
          public long monotonicNanos() {
            return 0;
          }
        };
    Estimation estimation = new Estimation(config, config.network().topology(), polled, clock);
    checkpoints = new Checkpoints(folder, clock);
    checkpoints.restore(estimation, null);
    return estimation;
  }

  /** The second cable carries a tenth of the first, which no topology would suggest. */
  private Readings nextSlot(int measuredLinks, BitSet down) {
    double bps = 2e9 + 1e9 * Math.sin(2 * Math.PI * (double) ++slot / DAY);
    double[] readings =
        Matrices.vector(10, row -> row >= measuredLinks ? Double.NaN : row < 2 ? bps : bps / 10);
    return new Readings(Instant.ofEpochSecond(START_SECOND + 1800 * slot), readings, down);
  }

  private Model.Step step(Estimation estimation, int measuredLinks, BitSet down) {
    return estimation.step(nextSlot(measuredLinks, down));
  }

  /** The second cable is read in every other slot, for two days. */
  private void trainSlowly() throws IOException {
    Estimation estimation = open(2);
    while (slot < 2 * DAY) {
      Readings first = nextSlot(2, new BitSet());
      Readings second = nextSlot(2, new BitSet());
      long endMillis = second.time().toEpochMilli();
      double meanBps = (first.bps()[0] + second.bps()[0]) / 2 / 10;
      estimation.step(first);
      estimation.step(
          second.plus(List.of(new SlowReading(2, endMillis - 3_600_000, endMillis, meanBps))));
    }
    checkpoints.save(estimation);
  }

  private void assertRemembersSlowReadings() throws IOException {
    Estimates estimates = step(open(2), 2, new BitSet()).estimates();
    assertThat(estimates.evidence()[2]).isEqualTo(Evidence.SLOW);
    assertThat(estimates.bps()[2]).isCloseTo(estimates.bps()[0] / 10, withinPercentage(3));
  }

  private void train() throws IOException {
    for (int links : new int[] {4, 2}) {
      Estimation estimation = open(links);
      IntStream.range(0, links * DAY / 2).forEach(i -> step(estimation, links, new BitSet()));
      checkpoints.save(estimation);
    }
  }

  private void assertRemembers() throws IOException {
    Estimation estimation = open(2);
    Estimates estimates = step(estimation, 2, new BitSet()).estimates();
    assertThat(estimates.evidence()[2]).isEqualTo(Evidence.HISTORY);
    assertThat(estimates.bps()[2]).isCloseTo(estimates.bps()[0] / 10, withinPercentage(10));
    assertThat(estimation.forecast(0, Duration.ofHours(6)).orElseThrow().bps())
        .isCloseTo(3e9, withinPercentage(5));
  }

  @Test
  void whatWasLearnedOutlivesRestartsAndPolling() throws IOException {
    train();
    assertRemembers();
    assertThat(Cli.run("check", "-c", folder.resolve("n.yaml")).out())
        .containsPattern("b->c +virtual +history");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, DAY - 2})
  void aSavedModelTakesSlotsThatItHasSeenAlready(int seen) throws IOException {
    train();
    slot -= seen;
    Estimation estimation = open(2);
    for (int i = 0; i <= seen; i++) {
      Estimates estimates = step(estimation, 2, new BitSet()).estimates();
      assertThat(estimates.bps()[2]).isCloseTo(estimates.bps()[0] / 10, withinPercentage(10));
      assertThat(estimation.failure()).isEmpty();
      assertThat(estimation.forecast(0, Duration.ofHours(6)).isPresent()).isEqualTo(i >= seen - 1);
    }
  }

  @Test
  void whatSlowReadingsTaughtOutlivesARestart() throws IOException {
    trainSlowly();
    assertRemembersSlowReadings();
  }

  private Map<String, float[]> copyFixture(String name) throws IOException {
    try (InputStream fixture = new GZIPInputStream(getClass().getResourceAsStream(name))) {
      Files.copy(fixture, folder.resolve("model.bin"));
    }
    return new ModelFile(folder).load();
  }

  @Test
  void opensFormatOne() throws IOException {
    copyFixture(FIXTURE);
    slot = 3 * DAY + 1;
    assertRemembers();
  }

  @Test
  void opensFormatOneWithSlowReadings() throws IOException {
    copyFixture(SLOW_FIXTURE);
    slot = 2 * DAY;
    assertRemembersSlowReadings();
  }

  /** Fails when a field is added, dropped or moved without a migration. */
  @ParameterizedTest
  @ValueSource(strings = {FIXTURE, SLOW_FIXTURE})
  void savesFormatOneAsItRestoredIt(String fixture) throws IOException {
    Map<String, float[]> released = copyFixture(fixture);
    // A link that is up needs no entry.
    released.keySet().removeIf(key -> key.startsWith("outage "));
    // The detector's records were of rates, and say nothing of logarithms.
    released.keySet().removeIf(key -> key.matches("(watch\\.record|detector)\\..*"));
    Map<String, float[]> saved = open(2).save();
    assertThat(saved).containsOnlyKeys(released.keySet());
    released.forEach((key, values) -> assertThat(saved.get(key)).as(key).containsExactly(values));
  }

  @ParameterizedTest
  @ValueSource(strings = {FIXTURE, SLOW_FIXTURE})
  void opensFormatOneWithoutAWarning(String fixture) throws IOException {
    copyFixture(fixture);
    CapturedLog log = new CapturedLog();
    try (log) {
      open(2);
    }
    assertThat(log.text()).doesNotContain("WARN");
  }

  @Test
  void anEventThatIsOpenInFormatOneGetsItsEnd() throws IOException {
    Map<String, float[]> entries = copyFixture(FIXTURE);
    slot = 3 * DAY + 1;
    long lastSecond = START_SECOND + 1800 * slot;
    long firstSecond = lastSecond - 3600;
    // The level, its slots and time; the run's slots, side, times, seen and expected sums; open.
    double[] watch = {
      2e9, 99, (double) lastSecond, 3, -1, (double) firstSecond, (double) lastSecond, 3e9, 6e9, 1
    };
    new ModelState(entries, config().network().topology()).put("watch.1800 a->b", watch);
    new ModelFile(folder).save(entries);

    Estimation estimation = open(2);

    assertThat(
            IntStream.range(0, DAY / 2)
                .boxed()
                .flatMap(i -> step(estimation, 2, new BitSet()).events().stream()))
        .containsExactly(
            new Event(
                Event.Type.DROP,
                "a->b",
                Instant.ofEpochSecond(firstSecond),
                Instant.ofEpochSecond(lastSecond),
                2e9,
                1e9));
  }

  @Test
  void anEntryOfAnotherSizeIsReportedAndTheRestIsKept() throws IOException {
    Map<String, float[]> entries = copyFixture(FIXTURE);
    entries.compute("watch.1800 a->b", (key, values) -> Arrays.copyOf(values, values.length + 2));
    new ModelFile(folder).save(entries);
    slot = 3 * DAY + 1;
    CapturedLog log = new CapturedLog();
    try (log) {
      assertRemembers();
    }
    assertThat(log.text()).containsOnlyOnce("WARN").contains("'watch.1800 a->b'");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 10, 5_000, -1})
  void aDamagedFileIsSetAside(int keptBytes) throws IOException {
    train();
    byte[] bytes = Files.readAllBytes(folder.resolve("model.bin"));
    bytes[bytes.length / 2] ^= 1;
    byte[] damaged = keptBytes < 0 ? bytes : Arrays.copyOf(bytes, keptBytes);
    Files.write(folder.resolve("model.bin"), damaged);

    assertThat(step(open(2), 2, new BitSet()).estimates().evidence()[2])
        .isEqualTo(Evidence.TOPOLOGY);
    assertThat(folder.resolve("model.bin.damaged")).hasBinaryContent(damaged);
  }

  @Test
  void aNewerFormatIsRefusedAndKept() throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(16).put("NKMD".getBytes(UTF_8)).putInt(2).putInt(0);
    CRC32 checksum = new CRC32();
    checksum.update(bytes.array(), 0, 12);
    Files.write(folder.resolve("model.bin"), bytes.putInt((int) checksum.getValue()).array());

    assertThatThrownBy(() -> open(2))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("format 2");
    assertThat(folder.resolve("model.bin")).exists();
  }

  @Test
  void anOutageHasOnePointAtItsStartAndOneAtItsEndAcrossARestart() throws IOException {
    BitSet down = BitSet.valueOf(new long[] {1});
    Estimation before = open(4);
    List<Model.Step> steps = new ArrayList<>(List.of(step(before, 4, down)));
    checkpoints.save(before);
    Estimation after = open(4);
    steps.add(step(after, 4, down));
    steps.add(step(after, 4, new BitSet()));

    assertThat(
            steps.stream()
                .flatMap(
                    step ->
                        step.events().stream()
                            .map(event -> EventBlocks.pack(event, step.estimates().time()))))
        .extracting(
            block -> block.layout().series().get(0),
            block -> block.get(0, 0),
            block -> block.get(0, 1))
        .containsExactly(
            tuple(List.of("a->b", "link_down"), 1f, 0f),
            tuple(List.of("a->b", "link_down"), 0f, 3600f));
  }
}
