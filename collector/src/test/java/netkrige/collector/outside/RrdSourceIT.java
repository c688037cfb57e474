package netkrige.collector.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.LongStream;
import netkrige.collector.outside.SourceRig.Given;
import netkrige.collector.rates.RouterRates;
import netkrige.testbed.Rrdtool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that the real rrdtool made. */
class RrdSourceIT extends ReaderContract {
  private static final String LIBRENMS = "DS:INOCTETS:DERIVE:900:0:U DS:OUTOCTETS:DERIVE:900:0:U";

  @Override
  String config(String router, String port) throws IOException {
    Path file = folder.resolve("port.rrd");
    for (Polls polls : POLLS) {
      if (polls.router().equals(router)) {
        long step = polls.times()[1] - polls.times()[0];
        Rrdtool.create(file, polls.times()[0] - 1, step, LIBRENMS + " RRA:AVERAGE:0.5:1:400")
            .update(updates(LongStream.of(polls.times()), polls));
      }
    }
    return yaml(port);
  }

  private static List<String> updates(LongStream times, Polls polls) {
    return times
        .mapToObj(
            time ->
                time
                    + ":"
                    + polls.octets().applyAsLong(time)
                    + ":"
                    + 2 * polls.octets().applyAsLong(time))
        .toList();
  }

  private static String yaml(String port) {
    return "routers: {a: {}, b: {}}\nlinks: [{from: a, to: b, capacity: 1G, from_interface: %s, from_rrd: port.rrd}]"
        .formatted(quoted(port));
  }

  @Override
  List<String> absence() {
    return List.of("port.rrd: cannot read: no such file");
  }

  @ParameterizedTest
  @CsvSource({
    "INOCTETS, OUTOCTETS, DERIVE",
    "traffic_in, traffic_out, COUNTER",
    "ds0, ds1, COUNTER"
  })
  void agreesWithRrdtoolFetchOnAFileThatHasGoneRound(String in, String out, String type)
      throws IOException {
    String definitions =
        "DS:other:GAUGE:600:U:U DS:%2$s:%3$s:600:0:U DS:%1$s:%3$s:600:0:U".formatted(in, out, type)
            + " RRA:MAX:0.5:1:30 RRA:AVERAGE:0.5:6:30 RRA:AVERAGE:0.5:1:17 RRA:LAST:0.5:1:30";
    Rrdtool rrd = Rrdtool.create(folder.resolve("port.rrd"), START - 9000, 300, definitions);
    Random random = new Random(1);
    List<String> updates = new ArrayList<>();
    long sent = 0;
    long received = 0;
    for (long time = START - 8000; time < END + 300; time += 280 + random.nextInt(40)) {
      sent += random.nextInt(1 << 30);
      received += random.nextInt(1 << 30);
      if (time < START + 1000 || time > START + 1900) {
        updates.add(time + ":1:" + sent + ":" + received);
      }
    }
    rrd.update(updates);
    List<String> fetched =
        rrd.run("fetch", List.of("AVERAGE", "-r", "300", "-s", "" + START, "-e", "" + (END - 1)))
            .lines()
            .filter(line -> line.contains(":") && !line.contains("nan"))
            .map(line -> line.split(":? "))
            .map(
                row ->
                    row(
                        Double.parseDouble(row[0]),
                        8 * Double.parseDouble(row[3]),
                        8 * Double.parseDouble(row[2])))
            .toList();
    try (SourceRig rig = SourceRig.of(folder, yaml("e0"), START, END)) {
      rig.runUntil(END);
      List<Given> inward = rig.given("e0");
      List<Given> outward = rig.given("e0", RouterRates.OUT_BPS);
      List<String> read = new ArrayList<>();
      for (int i = 0; i < inward.size(); i++) {
        read.add(row(inward.get(i).end(), inward.get(i).bps(), outward.get(i).bps()));
      }
      assertThat(read).hasSizeBetween(6, 10).isEqualTo(fetched);
      assertThat(inward).allMatch(each -> each.end() - each.start() == 300);
    }
  }

  private static String row(double end, double inBps, double outBps) {
    return String.format(Locale.ROOT, "%.0f %.3e %.3e", end, inBps, outBps);
  }

  @Test
  void goesOnAfterAFileWasCutShortAndTakesUpdatesThatWereHeldBack() throws IOException {
    Polls polls = POLLS.get(0);
    Rrdtool rrd =
        Rrdtool.create(
            folder.resolve("port.rrd"), START - 1, 300, LIBRENMS + " RRA:AVERAGE:0.5:1:2016");
    rrd.update(updates(every(300, START, START + 600), polls));
    byte[] whole = Files.readAllBytes(rrd.file());
    try (SourceRig rig = SourceRig.of(folder, yaml("e0"), START, START + 600)) {
      rig.runUntil(START + 600);
      Files.write(rrd.file(), Arrays.copyOf(whole, whole.length / 2));
      rig.runUntil(START + 3000);
      assertThat(rig.source.status().problem()).contains("port.rrd", "cut short");
      Files.write(rrd.file(), whole);
      rrd.update(updates(every(300, START + 900, START + 3000), polls));
      rig.runUntil(START + 3030);
      assertThat(rig.source.status().problem()).isNull();
      assertThat(rig.given("e0")).hasSize(10);
      assertUnbroken(rig.given("e0"));
      assertSteady(rig.given("e0"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "DS:load:GAUGE:600:U:U RRA:AVERAGE:0.5:1:9, it has the data sources load",
    "DS:ds0:COUNTER:600:0:U DS:ds1:COUNTER:600:0:U RRA:MAX:0.5:1:9, no AVERAGE archive",
    "DS:ds0:DCOUNTER:600:0:U DS:ds1:DCOUNTER:600:0:U RRA:AVERAGE:0.5:1:9, DCOUNTER",
    "DS:ds0:COUNTER:600:0:U DS:ds1:COUNTER:600:0:U RRA:AVERAGE:0.5:1:9, no known value"
  })
  void namesWhatIsWrongWithAFile(String definitions, String cause) throws IOException {
    Rrdtool.create(folder.resolve("port.rrd"), START, 300, definitions);
    assertThat(problem()).contains(cause);
  }

  @Test
  void aDamagedHeaderNeverBringsTheReaderDown() throws IOException {
    config("slow", "e0");
    Path file = folder.resolve("port.rrd");
    byte[] whole = Files.readAllBytes(file);
    int refused = 0;
    for (int at = 0; at < 720; at++) {
      byte[] damaged = whole.clone();
      damaged[at] = 0x7F;
      Files.write(file, damaged);
      String problem = problem();
      assertThat(String.valueOf(problem)).doesNotContain("Exception");
      refused += problem == null ? 0 : 1;
    }
    assertThat(refused).isGreaterThan(50);
  }

  private String problem() throws IOException {
    try (SourceRig rig = SourceRig.of(folder, yaml("e0"), END - 10, END)) {
      rig.runUntil(END);
      return rig.source.status().problem();
    }
  }
}
