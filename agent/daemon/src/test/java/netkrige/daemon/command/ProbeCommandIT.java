package netkrige.daemon.command;

import static netkrige.testbed.ScriptedAgent.IF;
import static netkrige.testbed.ScriptedAgent.IFX;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.daemon.Cli;
import netkrige.daemon.LoopbackTraffic;
import netkrige.testbed.Child;
import netkrige.testbed.Loopback;
import netkrige.testbed.Project;
import netkrige.testbed.ScriptedAgent;
import netkrige.testbed.Snmpd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.snmp4j.smi.OctetString;

/** {@code probe} against a real snmpd. */
class ProbeCommandIT {
  private static final String V3 =
      "version: 3, user: %s, auth: sha256, auth_password: %s, privacy: aes128, privacy_password: %s";

  @TempDir Path folder;

  private Cli probe(String yaml, String... more) throws IOException {
    Path config = Files.writeString(folder.resolve("n.yaml"), yaml);
    return Cli.run(
        Stream.concat(Stream.of("probe", "--config", config), Stream.of(more)).toArray());
  }

  @Test
  void showsRatesWidthAndTheCacheOfARealAgent() throws Exception {
    try (Snmpd snmpd = new Snmpd(folder, "");
        LoopbackTraffic traffic = new LoopbackTraffic(2e7)) {
      String yaml =
          "credentials: {c: {version: 2c, community: public}}\nrouters: {a: {address: '%s', timeout: 20s, interfaces: [lo]}}";
      JsonNode result =
          probe(yaml.formatted(snmpd.address()), "--format", "json", "--duration", "60s").json();
      assertThat(result.at("/routers/0/description").asText()).startsWith("Linux");
      assertThat(result.at("/routers/0/counter_refresh_s").asDouble()).isBetween(2.0, 4.5);
      assertThat(result.get("interfaces").findValuesAsText("interface")).containsExactly("lo");
      assertThat(result.at("/interfaces/0/counter_bits").asInt()).isEqualTo(64);
      assertThat(result.at("/interfaces/0/in_bps").asDouble()).isGreaterThan(1e7);
    }
  }

  private static Cli probeWith(String arguments) {
    return Cli.run((Object[]) ("probe --format json --duration 1s -t 10 " + arguments).split(" "));
  }

  @Test
  void asksAnAddressWithNoConfigAndTheFlagsOfNetSnmp() throws Exception {
    int port = Loopback.freeUdpPort();
    String settings =
        """
        agentaddress udp6:[::1]:%d
        rocommunity6 -a${b} ::1
        createUser u SHA-256 password1 AES password2
        rouser u auth
        """;
    try (Snmpd snmpd = new Snmpd(folder, settings.formatted(port))) {
      for (String arguments :
          List.of(
              "-v2c --community public " + snmpd.address(),
              "-v 1 --community=public udp:" + snmpd.address(),
              "--community -a${b} [::1]:" + port,
              "-v3 -l authPriv -u u -a SHA-256 -A password1 -x AES -Xpassword2 " + snmpd.address(),
              "-l authNoPriv -u u -a SHA-256 -A password1 -x AES -X unused-1 udp6:[::1]:" + port)) {
        JsonNode result = probeWith(arguments).json();
        assertThat(result.at("/routers/0/description").asText()).as(arguments).startsWith("Linux");
        assertThat(result.get("interfaces").findValuesAsText("interface")).contains("lo");
      }
      Cli wrong = probeWith("-u u -a SHA-256 -A hunter2-2 -r 0 " + snmpd.address());
      assertThat(wrong.status()).isEqualTo(1);
      assertThat(wrong.out() + wrong.err())
          .contains("wrong auth_password")
          .doesNotContain("hunter2");
    }
  }

  @Test
  void asksAnAddressWithTheEnvironmentOrTheConfig() throws Exception {
    try (Snmpd snmpd = new Snmpd(folder, "");
        Child child =
            new Child(
                folder,
                Map.of("SNMP_COMMUNITY", "public", "NETKRIGE_NO_BUILD", "1"),
                Project.root().resolve("netkrige").toString(),
                "probe",
                "--duration=1s",
                "-t10",
                snmpd.address())) {
      assertThat(child.exitStatus()).as(child.stderr()).isZero();
      assertThat(child.stdout()).contains("Linux", "SNMP_ variables").doesNotContain("public");
      Path config =
          Files.writeString(
              folder.resolve("seed.yaml"), "credentials: {lab: {version: 2c, community: public}}");
      assertThat(probeWith(config + " " + snmpd.address()).json().toString())
          .contains("Linux", "credentials 'lab'");
    }
  }

  @Test
  void saysWhyANamedPortHasNoRate() throws Exception {
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    try (ScriptedAgent agent = new ScriptedAgent(address, System::nanoTime, passed -> {})) {
      agent.add(1, "GigabitEthernet0/1", 1e8);
      agent.add(2, "Vlan10", 0);
      agent.add(3, "text0", 1e8);
      agent.editMib =
          mib ->
              Stream.of(IF + "10.3", IF + "16.3", IFX + "6.3", IFX + "10.3")
                  .forEach(oid -> ScriptedAgent.put(mib, oid, new OctetString("12")));
      Cli result =
          probe(
              """
              credentials: {c: {version: 2c, community: c}}
              routers: {a: {address: '127.0.0.1:%d', interfaces: [Gi0/1, Vlan10, text0]}}
              """
                  .formatted(agent.port()));
      assertThat(result.status()).isEqualTo(1);
      assertThat(result.out())
          .contains("a: no rate for 'Vlan10': a counter has never counted")
          .contains("a: no rate for 'text0': a counter comes as text")
          .contains("GigabitEthernet0/1")
          .doesNotContain("no rate for 'Gi", "no interface is called");
    }
  }

  @Test
  void tellsTheCausesOfFailureApart() throws Exception {
    try (Snmpd snmpd =
        new Snmpd(folder, "createUser u SHA-256 password1 AES password2\nrouser u priv")) {
      Map<String, String> credentials =
          Map.of(
              "port", "version: 1, community: public",
              "community", "version: 2c, community: hunter2",
              "user", V3.formatted("nobody", "password1", "password2"),
              "auth", V3.formatted("u", "hunter2-2", "password2"),
              "privacy", V3.formatted("u", "password1", "hunter2-2"));
      StringBuilder yaml = new StringBuilder("credentials:\n");
      credentials.forEach((name, keys) -> yaml.append("  %s: {%s}\n".formatted(name, keys)));
      yaml.append(
          "routers:\n  dead: {address: '127.0.0.1:%d', credentials: port, retries: 0}\n"
              .formatted(Loopback.freeUdpPort()));
      credentials
          .keySet()
          .forEach(
              name ->
                  yaml.append(
                      "  %s: {address: '%s', credentials: %1$s, retries: 0, timeout: 3s, interfaces: [lo0]}\n"
                          .formatted(name, snmpd.address())));
      Cli result = probe(yaml.toString(), "--duration", "1s");
      assertThat(result.status()).isEqualTo(1);
      assertThat(result.out())
          .contains("dead: no answer from")
          .contains("port: no interface is called 'lo0'; the nearest are 'lo'")
          .contains("community: an SNMP agent is there, but ignores this community")
          .contains("user: the agent does not know this user")
          .contains("auth: wrong auth_password")
          .containsPattern("privacy: .*privacy_password")
          .doesNotContain("hunter2");
      assertThat(probe(yaml.toString(), "prot").err()).contains("did you mean 'port'?");
    }
  }
}
