package netkrige.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import netkrige.daemon.demo.SteadyRouter;
import netkrige.testbed.Child;
import netkrige.testbed.Loopback;
import netkrige.testbed.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.newsclub.net.unix.AFUNIXDatagramChannel;
import org.newsclub.net.unix.AFUNIXSocketAddress;

/** The daemon as systemd runs it: a notify socket, signals, and the journal. */
class ServiceIT {
  private static final String SECRET = "s3cr3t-community";

  @TempDir Path folder;

  private static String yaml(String agent, String moreLinks) {
    return """
        interval: 1s
        credentials: {lab: {version: 2c, community: "${COMMUNITY}"}}
        routers:
          a: {%s, credentials: lab}
          b: {transit: true}
          c: {}
          d: {}
        links:
          - {from: a, to: b, capacity: 10G, from_interface: up}
          - {from: b, to: c, capacity: 10G}
        """
            .formatted(agent)
        + moreLinks;
  }

  private Site site(String agent) throws IOException {
    Site site = new Site(folder, yaml(agent, ""));
    Files.writeString(
        site.folder.resolve("netkrige.env"), "# for the lab\nCOMMUNITY='" + SECRET + "'\n");
    return site;
  }

  private static void signal(Child daemon, String name) throws IOException, InterruptedException {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + daemon.pid()).start().waitFor())
        .isZero();
  }

  private static void reload(Site site, Child daemon, String yaml)
      throws IOException, InterruptedException {
    Files.writeString(site.config, yaml + "\nhttp: {listen: '127.0.0.1:" + site.port + "'}\n");
    signal(daemon, "HUP");
  }

  @Test
  void reloadsWithoutLosingASlotOrABaselineAndKeepsTheOldConfigIfTheNewIsBad() throws Exception {
    try (SteadyRouter router = new SteadyRouter(new SteadyRouter.Flow("up", 1e8, 2e8))) {
      Site site = site(router.yaml());
      try (Child daemon = site.start()) {
        daemon.awaitUntil(() -> site.links().get(2).get("bps").isNumber());
        Instant from = site.awaitSlots(daemon, 2).last();

        reload(site, daemon, yaml(router.yaml(), "  - {from: c, to: nowhere, capacity: 10}\n"));
        daemon.awaitUntil(() -> site.metric("netkrige_config_last_reload_successful") == 0);
        assertThat(daemon.stderr()).contains("the old config stays in use", "n.yaml:11", "nowhere");
        assertThat(site.links()).hasSize(4);

        reload(
            site,
            daemon,
            yaml(router.yaml(), "  - {from: c, to: d, capacity: 10G}\nstore: {retention: 2d}"));
        daemon.awaitUntil(() -> site.links().size() == 6);
        Instant to = site.awaitSlots(daemon, 2).last();

        assertThat(site.metric("netkrige_config_last_reload_successful")).isEqualTo(1);
        assertThat(site.metric("netkrige_config_restart_needed")).isEqualTo(1);
        assertThat(site.links().get(4).get("bps").isNumber()).isTrue();
        String served =
            Loopback.get(site.port, "/metrics").body()
                + site.links()
                + Loopback.get(site.port, "/api/v1/routers").body();
        assertThat(daemon.stop()).isZero();
        Path loads = folder.resolve("loads.csv");
        assertThat(
                Cli.run("export", "-c", site.config, "--from", from, "--to", to, "--out", loads)
                    .status())
            .isZero();
        assertThat(Files.readAllLines(loads).stream().skip(1))
            .hasSize((int) Duration.between(from, to).toSeconds() + 1)
            .allMatch(line -> line.matches(".*Z,\\d+,\\d+"));
        assertThat(daemon.stderr() + served + Cli.run("check", "-c", site.config).out())
            .doesNotContain(SECRET);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void tellsSystemdOfReadinessLifeAndStopping(boolean isAbstract) throws Exception {
    String name = folder.resolve("notify").toString();
    Site site = site("address: '127.0.0.1:" + Loopback.freeUdpPort() + "'");
    try (AFUNIXDatagramChannel socket = AFUNIXDatagramChannel.open()) {
      socket
          .bind(
              isAbstract
                  ? AFUNIXSocketAddress.inAbstractNamespace(name)
                  : AFUNIXSocketAddress.of(Path.of(name)))
          .configureBlocking(false);
      List<String> messages = new CopyOnWriteArrayList<>();
      Callable<List<String>> received =
          () -> {
            for (ByteBuffer bytes = ByteBuffer.allocate(256); ; bytes.clear()) {
              socket.receive(bytes);
              if (bytes.position() == 0) {
                return messages;
              }
              messages.add(UTF_8.decode(bytes.flip()).toString());
            }
          };
      try (Child daemon =
          site.start(
              Map.of(
                  "NOTIFY_SOCKET", (isAbstract ? "@" : "") + name, "WATCHDOG_USEC", "2000000"))) {
        daemon.awaitUntil(() -> !received.call().isEmpty());
        assertThat(messages.get(0)).startsWith("READY=1\n");
        assertThat(Loopback.get(site.port, "/healthz").statusCode()).isEqualTo(200);
        daemon.awaitUntil(() -> Collections.frequency(received.call(), "WATCHDOG=1") >= 3);

        assertThat(daemon.stop()).isZero();
        assertThat(received.call()).endsWith("STOPPING=1");
        assertThat(site.stateDir().resolve("model.bin")).exists();
      }
    }
  }

  @Test
  void stopsInTheMiddleOfALongPoll() throws Exception {
    try (DatagramSocket silent = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      // The poll would outlast the test's patience.
      Site site =
          new Site(
              folder,
              "interval: 1h\ncredentials: {lab: {version: 2c, community: x}}\nrouters: {a: {address: '127.0.0.1:%d', interfaces: ['*'], timeout: 50s, retries: 10}}"
                  .formatted(silent.getLocalPort()));
      try (Child daemon = site.start()) {
        silent.setSoTimeout((int) Child.PATIENCE.toMillis());
        silent.receive(new DatagramPacket(new byte[1500], 1500));
        assertThat(daemon.stop()).isZero();
      }
    }
  }

  @Test
  void theJournalGetsPrioritiesAndNoTimes() throws Exception {
    Site site = site("address: '127.0.0.1:" + Loopback.freeUdpPort() + "'");
    String script =
        "exec 2>log; JOURNAL_STREAM=$(stat -c %d:%i log) exec \"$0\" run --config n.yaml";
    try (Child daemon =
        new Child(
            site.folder,
            Map.of("NETKRIGE_NO_BUILD", "1"),
            "sh",
            "-c",
            script,
            Project.root().resolve("netkrige").toString())) {
      daemon.awaitUntil(() -> Files.readString(site.folder.resolve("log")).contains("<4>"));
      assertThat(daemon.stop()).isZero();
    }
    assertThat(Files.readAllLines(site.folder.resolve("log")))
        .allMatch(line -> line.matches("<[46]>[a-z].*"))
        .anyMatch(line -> line.startsWith("<6>polling 1 routers"));
  }

  @ParameterizedTest
  @CsvSource({"nohup, true", "env --default-signal=HUP, false"})
  void warnsAtTheStartIfSighupIsIgnored(String wrapper, boolean warns) throws Exception {
    Site site = site("address: '127.0.0.1:" + Loopback.freeUdpPort() + "'");
    try (Child daemon =
        new Child(
            folder,
            Map.of("NETKRIGE_NO_BUILD", "1"),
            "sh",
            "-c",
            "exec " + wrapper + " \"$0\" run --duration 1s --config \"$1\"",
            Project.root().resolve("netkrige").toString(),
            site.config.toString())) {
      assertThat(daemon.exitStatus()).as(daemon.stderr()).isZero();
      assertThat(daemon.stderr().contains("SIGHUP is ignored")).isEqualTo(warns);
    }
  }

  @Test
  void aKillLeavesNoCopyOfSqlitesLibrary() throws Exception {
    Path temporary = Files.createDirectory(folder.resolve("tmp"));
    Site site = site("address: '127.0.0.1:" + Loopback.freeUdpPort() + "'");
    try (Child daemon = site.start(Map.of("NETKRIGE_JAVA_OPTS", "-Djava.io.tmpdir=" + temporary))) {
      site.awaitSlots(daemon, 0);
      assertThat(Files.readString(Path.of("/proc/" + daemon.pid() + "/maps")))
          .contains(temporary.toString());
    }
    assertThat(temporary).isEmptyDirectory();
  }
}
