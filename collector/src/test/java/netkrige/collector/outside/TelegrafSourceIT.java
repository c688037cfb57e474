package netkrige.collector.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import netkrige.collector.outside.SourceRig.Given;
import netkrige.testbed.Influxd;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counters in Telegraf's form, in a real influxd. */
class TelegrafSourceIT extends ServerContract {
  @TempDir static Path shared;
  private static Influxd server;

  @BeforeAll
  static void start() throws Exception {
    server = new Influxd(shared);
    StringBuilder lines = new StringBuilder();
    for (Polls polls : ALL_POLLS) {
      for (long time : polls.times()) {
        long octets = polls.octets().applyAsLong(time);
        lines.append(
            "interface,agent_host=%s,ifName=%s,host=%s ifHCInOctets=%di,ifHCOutOctets=%di,ifOperStatus=%di %d000\n"
                .formatted(
                    polls.router().replace(" ", "\\ "),
                    polls.port().replace(" ", "\\ "),
                    polls.poller(),
                    octets,
                    2 * octets,
                    time < DOWN_AT ? 1 : 2,
                    time));
      }
    }
    server.write("telegraf", lines.toString());
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Override
  String source(String address) {
    return "type: telegraf, url: 'http://" + address + "'";
  }

  @Override
  String address() {
    return "127.0.0.1:" + server.port();
  }

  @Override
  List<String> absence() {
    return List.of("no field ifHCInOctets", "tags agent_host, host, ifName", "changing, failing");
  }

  /** What router a's port e0 gives in 10 slots, when each poll writes the given lines. */
  private List<Given> given(String database, String keys, int every, LongFunction<String> lines)
      throws Exception {
    server.write(
        database,
        every(every, START - 57, START + 200).mapToObj(lines).collect(Collectors.joining("\n")));
    String source = source(address()) + ", database: " + database + keys;
    try (SourceRig rig = SourceRig.of(folder, config(source, "a", "", "e0"), START, END)) {
      rig.runUntil(START + 100);
      assertThat(rig.given("e0")).hasSize(10);
      return rig.given("e0");
    }
  }

  private static String counters(long time) {
    return counters(steady(time), time);
  }

  private static String counters(long octets, long time) {
    return "interface,agent_host=a,ifName=e0 ifHCInOctets=%di %d000".formatted(octets, time);
  }

  @Test
  void countersPastTwoToThe53AreExact() throws Exception {
    String line = "interface,agent_host=a,ifName=e0 ifHCInOctets=%di %d000";
    assertThat(given("huge", "", 10, time -> line.formatted((1L << 62) + 1 + time, time)))
        .allMatch(each -> each.bps() == 8);
  }

  @Test
  void followsAThirtyTwoBitWrapUnderOtherNamesWithOrWithoutASpeed() throws Exception {
    String keys =
        ", measurement: 'snmp if', router_tag: host, interface_tag: name, in_field: ifInOctets";
    for (String speed : List.of(",ifSpeed=1000000000i", "")) {
      String line = "snmp\\ if,host=a,name=e0 ifInOctets=%di" + speed + " %d000";
      LongFunction<String> wrapping =
          time -> line.formatted((steady(time) - steady(START + 50)) & 0xFFFF_FFFFL, time);
      assertSteady(given("narrow" + speed.length(), keys, 7, wrapping));
    }
  }

  @Test
  void aRowWithoutAStatusErasesNoneAndCapitalsAreRead() throws Exception {
    String status = "\ninterface,agent_host=a,ifName=e0 ifOperStatus=\"UP\" %d000";
    assertThat(given("rows", "", 10, time -> counters(time) + status.formatted(time - 1)))
        .allMatch(each -> each.up() == 1);
  }

  @Test
  void theStatusMayBeATagOfAnotherMeasurement() throws Exception {
    String status = "\nifTable,agent_host=a,ifName=e0,ifOperStatus=down ifSpeed=1000000000i %d000";
    String keys = ", status_measurement: ifTable";
    assertThat(
            given("apart", keys, 10, time -> counters(quiet(time), time) + status.formatted(time)))
        .allMatch(each -> each.up() == 0);
  }

  @Test
  void listsTheMeasurementsWhenTheOneThatIsNamedIsNotThere() throws Exception {
    String yaml = config(source(address()) + ", measurement: snmp", "fast", "", "e0");
    try (SourceRig rig = SourceRig.of(folder, yaml, START, START + 10)) {
      rig.runUntil(START + 10);
      assertThat(rig.source.status().problem())
          .endsWith("has no measurement snmp; its measurements are interface");
    }
  }
}
