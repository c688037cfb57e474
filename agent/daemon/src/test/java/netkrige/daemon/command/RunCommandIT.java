package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import netkrige.testbed.Child;
import netkrige.testbed.Loopback;
import netkrige.testbed.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In a process of its own, since {@code run} takes over the signals. */
class RunCommandIT {
  @Test
  void runsAConfigThatIsNamedWithoutAFlag(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("lab"),
        """
        credentials: {c: {version: 2c, community: x}}
        routers: {a: {address: '127.0.0.1:%d'}}
        http: {listen: '127.0.0.1:%d'}
        state_dir: kept
        """
            .formatted(Loopback.freeUdpPort(), Loopback.freeTcpPort()));
    String launcher = Project.root().resolve("netkrige").toString();
    Map<String, String> environment = Map.of("NETKRIGE_NO_BUILD", "1");
    try (Child child = new Child(folder, environment, launcher, "run", "lab", "--duration=1s")) {
      assertThat(child.exitStatus()).as(child.stderr()).isZero();
      assertThat(folder.resolve("kept/slots.db")).exists();
    }
  }
}
