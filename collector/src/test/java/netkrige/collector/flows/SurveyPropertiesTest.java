package netkrige.collector.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.StringReader;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import netkrige.config.Demand;
import netkrige.config.NetworkConfig;
import netkrige.config.Prefix;
import netkrige.config.Router;
import netkrige.network.AreaExit;
import netkrige.network.NodeKind;

class SurveyPropertiesTest {
  private static final NetworkConfig NETWORK =
      new NetworkConfig(
          IntStream.range(0, 4).mapToObj(SurveyPropertiesTest::router).toList(),
          List.of(),
          List.of(),
          NetworkConfig.Routing.STATIC,
          NetworkConfig.LsdbFiles.NONE,
          AreaExit.BEST);

  private static Router router(int n) {
    List<Prefix> prefixes =
        List.of(Prefix.parse("10." + n + ".0.0/16"), Prefix.parse("2001:db8:" + n + "::/48"));
    return new Router(
        "r" + n,
        null,
        null,
        NodeKind.ROUTER,
        false,
        List.of(),
        List.of(),
        null,
        new Router.Addressing("10.255.0." + n, null, null, List.of(), prefixes));
  }

  private static String record(
      boolean isJson,
      long start,
      long end,
      String source,
      String destination,
      long bytes,
      int exporter) {
    String format =
        isJson
            ? "{\"first\": %d, \"last\": %d, \"src4_addr\": \"%s\", \"dst4_addr\": \"%s\", \"in_bytes\": %d, \"ip4_router\": \"10.255.0.%d\"},\n"
            : "%d,%d,%s,%s,%d,10.255.0.%d\n";
    return String.format(
        Locale.ROOT,
        format,
        1_700_000_000 + start,
        1_700_000_000 + end,
        source,
        destination,
        bytes,
        exporter);
  }

  private static StringBuilder start(boolean isJson) {
    return new StringBuilder(isJson ? "[\n" : "ts,te,sa,da,ibyt,ra\n");
  }

  private static Survey.Result read(CharSequence text) throws IOException {
    Survey survey = new Survey(NETWORK, Duration.ofMinutes(1), null, ZoneOffset.UTC);
    survey.read("flows", new StringReader(text.toString()));
    return survey.result();
  }

  @Property(seed = "1", tries = 100)
  void everyFlowCountsOnceHoweverManyRoutersExportIt(@ForAll long seed, @ForAll boolean isJson)
      throws IOException {
    Random random = new Random(seed);
    StringBuilder text = start(isJson);
    long total = 0;
    for (int flow = 0; flow < 50; flow++) {
      int source = random.nextInt(4);
      String from = random.nextBoolean() ? "10." + source + ".0.1" : "198.51.100." + flow;
      String to = "2001:db8:" + random.nextInt(4) + "::1";
      long start = random.nextInt(600);
      long end = start + random.nextInt(300);
      long bytes = 1L + random.nextInt(1_000_000_000);
      total += bytes;
      for (int exporter = 0; exporter < 4; exporter++) {
        text.append(
            exporter == source || random.nextBoolean()
                ? record(isJson, start, end, from, to, bytes, exporter)
                : "");
      }
    }
    Survey.Result result = read(text);
    assertThat(
            result.demands().stream().mapToDouble(Demand::meanBps).sum()
                / 8
                * (double) result.covered().toSeconds())
        .isCloseTo((double) total, withinPercentage(1e-6));
  }

  @Property(seed = "3", tries = 50)
  void anyLineEndMayFallBetweenTwoReads(
      @ForAll @IntRange(min = 1, max = 90) int charsAtOnce, @ForAll boolean isJson)
      throws IOException {
    String text = start(isJson) + record(isJson, 0, 60, "10.0.0.1", "10.1.0.1", 6000, 0).repeat(3);
    for (String lineEnd : List.of("\r", "\r\n")) {
      Survey survey = new Survey(NETWORK, Duration.ofMinutes(1), null, ZoneOffset.UTC);
      survey.read(
          "flows",
          new StringReader(text.replace("\n", lineEnd)) {
            @Override
            public int read(char[] buffer, int offset, int length) throws IOException {
              return super.read(buffer, offset, Math.min(length, charsAtOnce));
            }
          });
      assertThat(survey.result().badRecords()).isZero();
      assertThat(survey.result().placedBytes()).isEqualTo(18_000);
    }
  }

  @Property(seed = "2", tries = 1500)
  void damageToOneRecordCostsNoOther(@ForAll long seed, @ForAll boolean isJson) throws IOException {
    Random random = new Random(seed);
    String good = record(isJson, 0, 60, "10.0.0.1", "10.1.0.1", 6000, 0);
    StringBuilder bad =
        new StringBuilder(record(isJson, 0, 60, "10.2.0.1", "2001:db8:3::1", 6000, 2));
    String telling = "\"{}[],:\\\n\r-.e9/%\0 ";
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int at = random.nextInt(bad.length());
      bad.replace(
          at,
          at + random.nextInt(3),
          String.valueOf(telling.charAt(random.nextInt(telling.length())))
              .repeat(1 + random.nextInt(2)));
    }
    Survey.Result result = read(start(isJson).append(good).append(bad).append('\n').append(good));
    assertThat(result.records() + result.badRecords()).isGreaterThanOrEqualTo(3);
    assertThat(result.demands().get(0).meanBps() / 8000 * (double) result.covered().toMillis())
        .isCloseTo(12_000, withinPercentage(1e-6));
  }
}
