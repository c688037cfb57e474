package netkrige.collector.snmp;

import static netkrige.testbed.ScriptedAgent.IFX;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snmp4j.smi.OID;

/** An agent that ignores each request with one certain value, at the usual timeouts. */
class HangingValueTest extends SlowRig {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void itCostsOnlyItsPortAndOnlyWhileItLasts(int index) throws Exception {
    agent.add(1, "up", 1e8);
    agent.add(2, "e2", 1e8);
    agent.add(3, "e3", 1e8);
    launch("interfaces: ['*']");
    runUntil(50);
    OID hanging = new OID(IFX + "6." + index);
    agent.editResponse =
        (request, response) ->
            request.getVariableBindings().stream().anyMatch(each -> each.getOid().equals(hanging))
                ? null
                : response;
    runUntil(900);
    agent.links.stream()
        .filter(link -> link.index != index)
        .forEach(link -> assertThat(fastSlots(link.name)).as(log()).contains(880.0, 890.0, 900.0));
    agent.editResponse = (request, response) -> response;
    runUntil(1050);
    agent.links.forEach(link -> assertThat(fastSlots(link.name)).as(log()).contains(1050.0));
  }
}
