package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.config.NetworkConfig;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.Cli;
import netkrige.testbed.Project;
import netkrige.testbed.Snmpsim;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** LLDP discovery on recordings of real devices. */
class DiscoverRecordingsIT {
  @TempDir Path folder;

  @Test
  void everyNeighbourIsALinkOrIsAccountedFor() throws Exception {
    Path recordings = Project.data("devices");
    try (Snmpsim snmpsim = new Snmpsim(folder, recordings)) {
      Cli result =
          Cli.run(
              "discover",
              "--config",
              Files.writeString(folder.resolve("n.yaml"), snmpsim.yaml("timeout: 60s")));
      assertThat(result.status()).as(result.err()).isZero();
      NetworkConfig found =
          ConfigFile.read(Files.writeString(folder.resolve("found.yaml"), result.out()), Map.of())
              .network();
      // A Nexus gives another chassis ID on each port, and is one device all the same.
      assertThat(found.cables())
          .filteredOn(cable -> cable.routers().contains("node-16"))
          .hasSize(2);
      for (String router : snmpsim.names()) {
        // The ports with a neighbour that says it is a switch or a router.
        long neighbours =
            Files.readAllLines(recordings.resolve(router + ".snmprec")).stream()
                .filter(line -> line.matches("1.0.8802.1.1.2.1.4.1.1.12\\..*\\|(2[08]|08)0*"))
                .map(line -> line.replaceAll(".*\\.(\\d+)\\.\\d+\\|.*", "$1"))
                .distinct()
                .count();
        long links =
            found.cables().stream()
                .flatMap(cable -> Stream.of(cable.from(), cable.to()))
                .filter(end -> end.router().equals(router) && end.port() != null)
                .count();
        long leftOut =
            result.out().lines().filter(line -> line.contains(" of " + router + ", since")).count();
        assertThat(links + leftOut).as(router).isEqualTo(neighbours);
        assertThat(2 * links).as(router).isGreaterThanOrEqualTo(neighbours);
      }
    }
  }
}
