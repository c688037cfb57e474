package netkrige.collector.snmp;

import static netkrige.testbed.ScriptedAgent.IF;
import static netkrige.testbed.ScriptedAgent.put;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import netkrige.collector.metering.LinkMeter;
import netkrige.config.NetworkConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.TimeTicks;

/** Which ports a name or a pattern stands for, and which of them an edge total counts. */
class PortChoiceTest extends PollerRig {
  private NetworkConfig network;

  private void stack(String... higherDotLower) {
    agent.editMib =
        mib -> {
          Stream.of(higherDotLower)
              .forEach(pair -> put(mib, "1.3.6.1.2.1.31.1.2.1.3." + pair, new Integer32(1)));
          put(mib, "1.3.6.1.2.1.31.1.6.0", new TimeTicks(higherDotLower.length));
        };
  }

  private void startWithEdge(String patterns) throws Exception {
    network = network("2c", "edge: [" + patterns + "]");
    start(network);
  }

  private double nextEdgeMbps() throws Exception {
    return new LinkMeter(network, null)
            .read(Instant.EPOCH, cycle(), List.of())
            .bps()[network.topology().ingressRow(0)]
        / 1e6;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "'*';              37",
        "ae0, 'xe-0/0/?';  37",
        "ae0, xe-0/0/1;    30",
        "'*.0';            30",
        "ae0, ae0.0;       30",
        "ae0, xe-0/0/3;    37",
        "Trunk, xe-0/0/3;  7",
        "'xe-*';           37"
      },
      quoteCharacter = '"')
  void aBundleAndItsMembersCountOnce(String patterns, double mbps) throws Exception {
    agent.add(1, "xe-0/0/1", 10e6);
    agent.add(2, "xe-0/0/2", 20e6);
    agent.add(3, "xe-0/0/3", 7e6);
    agent.add(4, "ae0", 30e6);
    agent.add(5, "Trunk", 7e6);
    agent.add(11, "xe-0/0/1.0", 10e6);
    agent.add(12, "xe-0/0/2.0", 20e6);
    agent.add(14, "ae0.0", 30e6);
    stack("0.14", "0.5", "1.0", "5.3", "11.1", "12.2", "14.4", "14.11", "14.12");
    startWithEdge(patterns);
    assertThat(nextEdgeMbps()).isEqualTo(mbps);
    assertThat(status().warnings()).isEmpty();
  }

  @Test
  void aNewBundleIsNoticedAndALoopInTheStackEmptiesNoTotal() throws Exception {
    addPorts(2);
    agent.add(3, "e3", 2e6);
    stack("1.0");
    startWithEdge("'e*'");
    assertThat(nextEdgeMbps()).isEqualTo(5);
    stack("2.3", "3.2", "3.3");
    nextMbps("e1", 6);
    assertThat(nextEdgeMbps()).isEqualTo(3);
  }

  @Test
  void aVlansInterfaceGivesWayToThePortsUnderIt() throws Exception {
    addPorts(3);
    agent.add(10, "Vlan10", 5e5);
    stack("10.1", "10.2", "10.3");
    startWithEdge("e1, e2, Vlan10");
    assertThat(nextEdgeMbps()).isEqualTo(3);
  }

  @Test
  void aStackTableWithoutLayersIsWarnedOfWhicheverPatternHasTheBundle() throws Exception {
    addPorts(2);
    agent.add(3, "Po1", 3e6);
    stack("0.1", "0.2", "0.3", "1.0", "2.0", "3.0");
    startWithEdge("'e*', 'Po*'");
    assertThat(status().warnings()).singleElement().asString().contains("ifStackTable", "twice");
  }

  @Test
  void withoutAStackTableAPatternOverBundlesAndPortsIsWarnedOf() throws Exception {
    addPorts(3);
    agent.editMib = mib -> put(mib, IF + "3.3", new Integer32(161));
    startWithEdge("'e*'");
    assertThat(status().warnings()).singleElement().asString().contains("ifStackTable", "twice");
  }

  @ParameterizedTest
  @CsvSource({
    "GigabitEthernet0/1, Gi0/1",
    "gig 0/1, Gi0/1",
    "Te0/1, TenGigE0/1",
    "TenGigabitEthernet0/1, TenGigE0/1",
    "Po1, port-channel1",
    "BE1.100, Bundle-Ether1.100",
    "Ethernet2, Et2",
    "Twe1, TwentyFiveGigE1",
    "Eth1,",
    "Gi0/10,",
    "G0/1,"
  })
  void aPortIsFoundByAnyUsualSpellingOfItsName(String spelling, String name) throws Exception {
    Stream.of(
            "Gi0/1",
            "Gi0/1.10",
            "TenGigE0/1",
            "port-channel1",
            "Bundle-Ether1.100",
            "Et2",
            "Eth-Trunk1",
            "TwentyFiveGigE1",
            "TwoGigabitEthernet1")
        .forEach(each -> agent.add(agent.links.size() + 1, each, 1e6));
    start(network("2c", "interfaces: ['" + spelling + "']"));
    assertThat(nextIn()).containsOnlyKeys(Stream.ofNullable(name).toList());
  }

  @Test
  void aSpellingThatFitsTwoPortsChoosesNeither() throws Exception {
    agent.add(1, "TwentyFiveGigE1", 1e6);
    agent.add(2, "TwoGigabitEthernet1", 1e6);
    start(network("2c", "interfaces: [Tw1]"));
    assertThat(nextIn()).isEmpty();
    assertThat(status().warnings())
        .singleElement()
        .asString()
        .contains("more than one", "'TwentyFiveGigE1'");
  }
}
