package netkrige.collector.snmp;

import static org.assertj.core.api.Assertions.assertThat;

import netkrige.testbed.ScriptedEngine;
import org.junit.jupiter.api.Test;
import org.snmp4j.security.Priv3DES;

/** What net-snmp cannot show: 3DES, contexts, and an engine that ignores a stale client. */
class Version3Test extends PollerRig {
  private void start(String context) throws Exception {
    addPorts(3);
    agent.engine = new ScriptedEngine("engine-one", 1, new Priv3DES());
    start(
        network(
            """
            credentials:
              c: {version: 3, user: u, auth: SHA, auth_password: password1, privacy: 3DES, privacy_password: password2, context: %s}
            routers: {r: {address: '127.0.0.1:%d', timeout: 100ms, interfaces: ['*']}}
            """
                .formatted(context, agent.port())));
  }

  @Test
  void readsAContextAndLooksForTheEngineAgainAfterThreeSilentCycles() throws Exception {
    start("blue");
    assertAllRight();
    agent.editResponse = (request, response) -> null;
    nextMbps("e1", 2);
    assertThat(log()).doesNotContain("engine");
    nextMbps("e1", 7);
    agent.editResponse = (request, response) -> response;
    nextIn();
    assertAllRight();
    assertThat(log()).containsOnlyOnce("looking for its SNMP engine again");
  }

  @Test
  void aWrongContextIsToldFromADeadAgent() throws Exception {
    start("red");
    assertThat(status().error()).contains("the agent is there", "context");
  }
}
