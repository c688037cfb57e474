package netkrige.collector.snmp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.config.yaml.ConfigFile;
import netkrige.testbed.Child;
import netkrige.testbed.ManualClock;
import netkrige.testbed.Project;
import netkrige.testbed.ScriptedAgent;
import netkrige.testbed.Snmpd;
import netkrige.testbed.Snmpsim;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The poller against net-snmp, and against recordings of real devices. */
class RealAgentsIT {
  private static final Duration INTERVAL = Duration.ofSeconds(10);
  private static final String SHARED_ENGINE = "exactEngineID 0x80001f8804636c6f6e65\n";

  @TempDir Path folder;

  /** Stands still, so that no request times out however slow the machine is. */
  private final ManualClock clock = new ManualClock(Instant.parse("2024-01-01T00:00:00Z"));

  private Poller poller(String yaml) throws IOException {
    return new Poller(
        ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of()).network(),
        INTERVAL,
        clock);
  }

  private List<String> answering(Poller poller) throws InterruptedException {
    return poller.poll().stream()
        .filter(rates -> PollerRig.values(rates, RouterRates.UP).containsKey("lo"))
        .map(RouterRates::router)
        .toList();
  }

  /** A config in which each router has credentials of its own name. */
  private static String yaml(Map<String, String> credentials, Function<String, String> address) {
    StringBuilder yaml = new StringBuilder("credentials:\n");
    credentials.forEach((name, keys) -> yaml.append("  %s: {%s}\n".formatted(name, keys)));
    yaml.append("routers:\n");
    credentials
        .keySet()
        .forEach(
            name ->
                yaml.append(
                    "  %s: {address: '%s', credentials: %1$s, interfaces: [lo], counter_refresh: 0s}\n"
                        .formatted(name, address.apply(name))));
    return yaml.toString();
  }

  private static String user(String name, String auth, String privacy, String password) {
    return "version: 3, user: "
        + name
        + (auth.isEmpty() ? "" : ", auth: " + auth + ", auth_password: " + password)
        + (privacy.isEmpty() ? "" : ", privacy: " + privacy + ", privacy_password: p" + password);
  }

  @Test
  @Timeout(120)
  void speaksEveryVersionAndProtocolOfNetSnmp() throws Exception {
    Map<String, String> credentials = new LinkedHashMap<>();
    credentials.put("v1", "version: 1, community: public");
    credentials.put("v2c", "version: 2c, community: public");
    StringBuilder settings = new StringBuilder("createUser open\nrouser open noauth\n");
    credentials.put("open", user("open", "", "", ""));
    for (String auth : List.of("MD5", "SHA", "SHA-224", "SHA-256", "SHA-384", "SHA-512")) {
      for (String privacy :
          List.of("", "DES", "AES", "AES-192", "AES-256", "AES-192-C", "AES-256-C")) {
        String name = auth + "_" + privacy;
        settings.append(
            "createUser %s %s password1 %s\nrouser %1$s %s\n"
                .formatted(
                    name,
                    auth,
                    privacy.isEmpty() ? "" : privacy + " ppassword1",
                    privacy.isEmpty() ? "auth" : "priv"));
        credentials.put(name, user(name, auth, privacy, "password1"));
      }
    }
    try (Snmpd snmpd = new Snmpd(folder, settings.toString());
        Poller poller = poller(yaml(credentials, name -> snmpd.address()))) {
      assertThat(answering(poller))
          .as(poller.statuses().toString())
          .containsExactlyElementsOf(credentials.keySet());
    }
  }

  @Test
  @Timeout(120)
  void twoAgentsMayShareAnEngineIdAndAUserAndLoseTheirState() throws Exception {
    String first = "createUser u SHA password1 AES ppassword1\nrouser u priv\n";
    String second = "createUser u SHA-256 password2 AES ppassword2\nrouser u priv\n";
    Map<String, String> credentials =
        new TreeMap<>(
            Map.of(
                "a",
                user("u", "sha1", "aes128", "password1"),
                "b",
                user("u", "sha256", "aes128", "password2")));
    try (Snmpd a = new Snmpd(folder, SHARED_ENGINE + "engineBoots 40\n" + first);
        Snmpd b = new Snmpd(folder, SHARED_ENGINE + second);
        Poller poller = poller(yaml(credentials, name -> (name.equals("a") ? a : b).address()))) {
      assertThat(answering(poller)).containsExactly("a", "b");
      assertThat(answering(poller)).containsExactly("a", "b");
      // One's boot count falls, and the other's engine ID changes.
      a.restart(SHARED_ENGINE + first);
      b.restart(second);
      // Neither can prove that to us, so each is looked for afresh once a request has timed out.
      CompletableFuture<Void> slot = poller.openSlot();
      await()
          .atMost(Child.PATIENCE)
          .until(
              () -> {
                clock.advance(Duration.ofMillis(200));
                return slot.isDone();
              });
      poller.closeSlot();
      poller.poll();
      assertThat(answering(poller)).as(poller.statuses().toString()).containsExactly("a", "b");
    }
  }

  @Test
  @Timeout(180)
  void everyRecordedInterfaceThatCountsGivesASeriesOfItsOwn() throws Exception {
    Path recordings = Project.data("devices");
    try (Snmpsim snmpsim = new Snmpsim(folder, recordings);
        Poller poller = poller(snmpsim.yaml("interfaces: ['*'], counter_refresh: 0s"))) {
      // A step up from 0, where a counter of a recording may stand, gives no rate yet.
      for (int i = 0; i < 2; i++) {
        poller.poll();
        clock.advance(INTERVAL);
      }
      List<RouterRates> slot = poller.poll();
      assertThat(slot).hasSize(snmpsim.names().size());
      for (RouterRates rates : slot) {
        Map<String, Boolean> isBusy = new HashMap<>();
        for (String line : Files.readAllLines(recordings.resolve(rates.router() + ".snmprec"))) {
          if (line.startsWith(ScriptedAgent.IF + "10.")
              || line.startsWith(ScriptedAgent.IFX + "6.")) {
            isBusy.merge(
                line.replaceAll("^[^|]*\\.|\\|.*", ""), !line.endsWith("|0"), Boolean::logicalOr);
          }
        }
        Map<String, Double> inBps = PollerRig.values(rates, RouterRates.IN_BPS);
        // A counter that has never counted gives no rate, but on a port that is down or internal.
        assertThat(inBps).as(rates.router()).hasSizeLessThanOrEqualTo(isBusy.size());
        assertThat(rates.ports()).extracting(Port::name).doesNotHaveDuplicates();
        assertThat(inBps.values().stream().filter(bps -> bps > 0).count())
            .as(rates.router())
            .isEqualTo(isBusy.values().stream().filter(busy -> busy).count());
        assertThat(rates.hasAllPorts()).isTrue();
      }
    }
  }
}
