package netkrige.collector.snmp;

import static netkrige.testbed.ScriptedAgent.IF;
import static netkrige.testbed.ScriptedAgent.IFX;
import static netkrige.testbed.ScriptedAgent.put;
import static netkrige.testbed.ScriptedAgent.remove;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.snmp.protocol.Walk;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snmp4j.PDU;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.TimeTicks;
import org.snmp4j.smi.VariableBinding;

/** Interface tables that change, are oddly named, or cannot be walked straight. */
class TableFaultsTest extends PollerRig {
  @Test
  void renumberedPortsNeverSwapTheirTraffic() throws Exception {
    // Neither counter falls in the swap, and nothing else gives it away.
    agent.add(1, "a", 10e6);
    agent.add(2, "b", 12e6);
    start();
    nextMbps("a", 2);
    agent.links.get(0).index = 2;
    agent.links.get(1).index = 1;
    assertThat(nextIn()).isEmpty();
    assertThat(nextMbps("a", 2)).containsOnly(-1, 10);
    assertAllRight();
    assertThat(log()).containsOnlyOnce("renumbered");
  }

  @Test
  void aPortThatMovesToANewIndexIsFoundAgain() throws Exception {
    addPorts(2);
    start();
    agent.links.get(0).index = 9;
    assertThat(nextIn()).containsOnlyKeys("e2");
    nextMbps("e1", 5);
    assertAllRight();
  }

  @Test
  void aNewPortIsFoundOnATableChangeElseByTheTimer() throws Exception {
    addPorts(1);
    agent.editMib =
        mib -> put(mib, "1.3.6.1.2.1.31.1.5.0", new TimeTicks(Math.min(2, agent.links.size())));
    start();
    agent.add(2, "announced", 2e6);
    assertThat(nextMbps("e1", 6)).containsOnly(1);
    assertAllRight();
    agent.add(3, "quiet", 3e6);
    agent.requests.clear();
    assertThat(nextMbps("e1", 80)).containsOnly(1);
    assertThat(agent.requests).hasSize(80);
    assertThat(nextMbps("e1", 105)).containsOnly(1);
    assertAllRight();
  }

  @Test
  void everyRowWithCountersGetsANameOfItsOwn() throws Exception {
    Stream.of("lo0", "lo0", "", "x", "lo0#1")
        .forEach(name -> agent.add(agent.links.size() + 1, name, 1e6));
    agent.editMib = mib -> remove(mib, IFX + "1.4", IF + "2.4");
    start();
    assertThat(nextIn()).containsOnlyKeys("lo0#1#1", "lo0#2", "port", "4", "lo0#1");
  }

  @Test
  void textIsDecodedAndStrippedOfControlCharacters() throws Exception {
    addPorts(4);
    List<byte[]> names =
        List.of(
            "Zürich".getBytes(StandardCharsets.UTF_8),
            "Genève".getBytes(StandardCharsets.ISO_8859_1),
            "eth0\0junk".getBytes(StandardCharsets.UTF_8),
            "a,\"b\"\r\n\\c".getBytes(StandardCharsets.UTF_8));
    agent.editMib =
        mib ->
            IntStream.range(0, 4)
                .forEach(i -> put(mib, IFX + "1." + (i + 1), new OctetString(names.get(i))));
    start();
    assertThat(nextIn()).containsOnlyKeys("Zürich", "Genève", "eth0", "a,\"b\"\\c");
  }

  @Test
  void aHugeIndexAndAWrongCountDoNoHarm() throws Exception {
    agent.add(4_194_316_032L, "high", 1e6);
    agent.add(3, "low", 2e6);
    agent.editMib = mib -> put(mib, "1.3.6.1.2.1.2.1.0", new Integer32(Integer.MAX_VALUE));
    start();
    assertAllRight();
  }

  @Test
  void onlyTheChosenPortsAreAskedForAndAWrongNameGetsAdvice() throws Exception {
    addPorts(30);
    agent.editMib = mib -> put(mib, IFX + "18.5", new OctetString("to kansas"));
    start(network("2c", "edge: ['e2?'], interfaces: [port e4, to kansas, f17]"));
    nextIn();
    agent.requests.clear();
    assertThat(nextIn()).hasSize(12).containsKeys("e4", "e5", "e20", "e29");
    assertThat(agent.requests.stream().mapToInt(PDU::size).sum()).isEqualTo(1 + 12 * 5);
    assertThat(status().warnings())
        .singleElement()
        .asString()
        .contains("'f17'", "nearest are 'e17'");
  }

  @Test
  void aBulkReplyMayStopInTheMiddleOfARow() throws Exception {
    addPorts(20);
    agent.editResponse =
        (request, response) ->
            new PDU(PDU.RESPONSE, response.getVariableBindings().stream().limit(3).toList());
    start();
    assertAllRight();
  }

  @Test
  void aTableInTheWrongOrderIsReadWhole() throws Exception {
    addPorts(3);
    Map<Integer, Integer> following = Map.of(0, 3, 3, 1, 1, 2);
    agent.editResponse =
        walking(
            (column, after) ->
                following.containsKey(after) && column.equals(new OID(IFX + 1))
                    ? new VariableBinding(
                        new OID(column).append(following.get(after)),
                        new OctetString("e" + following.get(after)))
                    : new VariableBinding(new OID("1.3.6.1.4.1"), new Integer32(0)));
    start();
    assertAllRight();
  }

  @Test
  void aWalkThatLoopsEndsAndKeepsWhatWasRead() throws Exception {
    addPorts(3);
    agent.editResponse =
        walking(
            (column, after) ->
                new VariableBinding(
                    new OID(column).append(after % 3 + 1), new OctetString("e" + (after % 3 + 1))));
    start();
    assertAllRight();
    assertThat(cycle().get(0).hasAllPorts()).isFalse();
    assertThat(status().warnings()).containsExactly("the list of interfaces broke off after 3");
  }

  @Test
  void anEndlessWalkIsCut() throws Exception {
    addPorts(1);
    agent.editResponse =
        walking(
            (column, after) ->
                new VariableBinding(
                    new OID(column).append(after + 1), new OctetString("e" + (after + 1))));
    start(network("2c", "interfaces: [e1]"));
    assertAllRight();
    assertThat(status().warnings())
        .containsExactly("the list of interfaces broke off after " + Walk.MAX_ROWS);
  }

  /** Answers GETBULK from a rule that gives the cell after an index of a column. */
  private static BinaryOperator<PDU> walking(BiFunction<OID, Integer, VariableBinding> next) {
    return (request, response) -> {
      if (request.getType() != PDU.GETBULK) {
        return response;
      }
      List<VariableBinding> values = new ArrayList<>(request.getVariableBindings());
      for (int i = 0; i < response.size(); i++) {
        OID after = values.get(i).getOid();
        int length = after.startsWith(new OID("1.3.6.1.2.1.31")) ? 11 : 10;
        values.add(
            after.size() > length ? next.apply(after.trim(), after.last()) : next.apply(after, 0));
      }
      return new PDU(PDU.RESPONSE, values.subList(request.size(), values.size()));
    };
  }

  @Test
  void aRowWithoutCountersOrWithABadValueIsMissingNotZero() throws Exception {
    addPorts(3);
    agent.editMib = mib -> remove(mib, IF + "10.1", IF + "16.1", IFX + "6.1", IFX + "10.1");
    start();
    assertThat(nextIn()).containsOnlyKeys("e2", "e3");
    agent.editMib = agent.editMib.andThen(mib -> put(mib, IFX + "6.2", new OctetString("n/a")));
    RouterRates rates = cycle().get(0);
    assertThat(values(rates, RouterRates.IN_BPS)).containsOnlyKeys("e3");
    assertThat(values(rates, RouterRates.OUT_BPS)).containsOnlyKeys("e2", "e3");
    assertThat(values(rates, RouterRates.UP)).containsOnlyKeys("e1", "e2", "e3");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aValueThatSpoilsAReplyCostsOnlyItself(boolean isNamed) throws Exception {
    addPorts(8);
    start();
    nextIn();
    agent.editResponse =
        (request, response) -> {
          int at =
              request.getVariableBindings().stream()
                  .map(VariableBinding::getOid)
                  .toList()
                  .indexOf(new OID(IFX + "6.4"));
          return at < 0 ? response : ScriptedAgent.error(request, PDU.genErr, isNamed ? at + 1 : 0);
        };
    assertThat(nextIn()).hasSize(7).doesNotContainKey("e4");
  }

  @Test
  void version1DropsWhatTheErrorNamesAndDoesNotAskAgain() throws Exception {
    addPorts(4);
    agent.editMib = mib -> remove(mib, IFX + 19, IFX + 15, IF + "8.2");
    start(network("1", "interfaces: ['*']"));
    assertAllRight();
    agent.requests.clear();
    assertAllRight();
    assertThat(agent.requests).hasSize(1);
    assertThat(status().warnings()).isEmpty();
  }

  @Test
  void aReloadKeepsTheBaselines() throws Exception {
    addPorts(2);
    start(network("2c", "interfaces: [e1]"));
    List<Port> ports = cycle().get(0).ports();
    poller.reconfigure(network("2c", "interfaces: [e1], location: [1, 2]"));
    assertThat(cycle().get(0).ports()).isSameAs(ports);
    poller.reconfigure(network("2c", "interfaces: [e1, e2]"));
    assertThat(nextIn()).containsOnlyKeys("e1");
    assertAllRight();
    poller.reconfigure(network("2c", "interfaces: [e1]").pollingOnly(router -> false));
    assertThat(cycle()).isEmpty();
    assertThat(poller.statuses()).isEmpty();
  }
}
