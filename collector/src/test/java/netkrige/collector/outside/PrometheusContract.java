package netkrige.collector.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every server with Prometheus's query API must do besides. */
abstract class PrometheusContract extends ServerContract {
  private static final String GNMI = "interfaces_interface_state_";

  /** The polls as snmp_exporter and gnmic would have had them stored. */
  static String openMetrics() {
    StringBuilder lines = new StringBuilder();
    for (Polls polls : ALL_POLLS) {
      String labels =
          "{instance=\"%s\",ifName=\"%s\",job=\"%s\"}"
              .formatted(polls.router(), polls.port().replace("\"", "\\\""), polls.poller());
      add(lines, "ifHCInOctets" + labels, polls.times(), polls.octets());
      add(
          lines,
          "ifHCOutOctets" + labels,
          polls.times(),
          time -> 2 * polls.octets().applyAsLong(time));
      add(lines, "ifOperStatus" + labels, polls.times(), time -> time < DOWN_AT ? 1 : 2);
    }
    long[] times = every(10, START - 60, START + 200).toArray();
    String labels = "{source=\"edge.example.net:57400\",interface_name=\"Ethernet1\"";
    add(lines, GNMI + "counters_in_octets" + labels + "}", times, ServerContract::quiet);
    add(lines, GNMI + "oper_status" + labels + ",oper_status=\"DOWN\"}", times, time -> 1);
    String quiet = "{instance=\"quiet\",ifName=\"e0\",ifOperStatus=";
    add(lines, "ifOperStatus_info" + quiet + "\"down\"}", times, time -> 1);
    add(lines, "set_ifOperStatus" + quiet + "\"down\"}", times, time -> 1);
    add(lines, "set_ifOperStatus" + quiet + "\"up\"}", times, time -> 0);
    return lines.toString();
  }

  private static void add(
      StringBuilder lines, String series, long[] times, LongUnaryOperator value) {
    for (long time : times) {
      lines.append(series + " " + value.applyAsLong(time) + " " + time + "\n");
    }
  }

  @Override
  String source(String address) {
    return "type: prometheus, url: 'http://" + address + "'";
  }

  @Override
  List<String> absence() {
    return List.of("no series of ifHCInOctets", "ifName='", "job='");
  }

  @Test
  void readsGnmicWhoseStatusIsALabel() throws IOException {
    String keys =
        ", router_label: source, interface_label: interface_name, in_metric: %scounters_in_octets, status_metric: %soper_status"
            .formatted(GNMI, GNMI);
    String yaml = config(source(address()) + keys, "a", "address: edge.example.net", "Ethernet1");
    try (SourceRig rig = SourceRig.of(folder, yaml, START, END)) {
      rig.runUntil(START + 100);
      assertThat(rig.given("Ethernet1"))
          .hasSize(10)
          .allMatch(each -> each.bps() == 8 && each.up() == 0);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ifOperStatus_info", "set_ifOperStatus"})
  void readsTheEnumerationsOfSnmpExporter(String metric) throws IOException {
    String yaml = config(source(address()) + ", status_metric: " + metric, "quiet", "", "e0");
    try (SourceRig rig = SourceRig.of(folder, yaml, START, END)) {
      rig.runUntil(START + 100);
      assertThat(rig.given("e0")).hasSize(10).allMatch(each -> each.up() == 0);
    }
  }

  @Test
  void takesOnlyTheSeriesWithTheGivenLabels() throws IOException {
    String yaml = config(source(address()) + ", labels: {job: one}", "twice", "", "e0");
    try (SourceRig rig = SourceRig.of(folder, yaml, START, END)) {
      rig.runUntil(START + 600);
      assertThat(rig.given("e0")).hasSize(30);
    }
  }

  @Test
  void listsTheMetricsWhenTheOneThatIsNamedIsNotThere() throws IOException {
    String yaml = config(source(address()) + ", in_metric: ifInOctets", "absent", "", "e0");
    long now = Instant.now().getEpochSecond() / 10 * 10;
    try (SourceRig rig = SourceRig.of(folder, yaml, now - 10, now)) {
      rig.runUntil(now);
      assertThat(rig.source.status().problem())
          .contains("ifInOctets has no sample", "ifHCInOctets", GNMI + "counters_in_octets")
          .doesNotContain("ifOperStatus");
    }
  }
}
