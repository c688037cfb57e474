package netkrige.collector.following;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import netkrige.config.NetworkConfig;
import netkrige.config.yaml.ConfigFile;
import netkrige.network.RoutingState;
import netkrige.testbed.ManualClock;

/** A follower of files that a test writes. */
final class FollowedFiles implements AutoCloseable {
  final NetworkConfig network;
  final RoutingFollower follower;
  RoutingState state;
  private final Path folder;
  private final ManualClock clock = new ManualClock(Instant.parse("2026-03-01T00:00:00Z"));

  /** Cables are pairs of names, as in "a-b c-d". */
  FollowedFiles(Path folder, String files, String routers, String cables) throws IOException {
    this.folder = folder;
    String yaml =
        "routing: lsdb\nlsdb: [%s]\nrouters: {%s}\nlinks:\n%s"
            .formatted(
                files,
                routers,
                cables.replaceAll("(\\w+)-(\\w+) ?", "  - {from: $1, to: $2, capacity: 1G}\n"));
    network =
        ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of()).network();
    state = RoutingState.configured(network.topology());
    follower = new RoutingFollower(network, clock, next -> state = next, null);
  }

  /** Returns the cables that are down afterwards. */
  List<String> write(String file, String text) throws Exception {
    clock.advance(Duration.ofSeconds(1));
    Files.setLastModifiedTime(
        Files.writeString(folder.resolve(file), text), FileTime.fromMillis(clock.wallMillis()));
    follower.check();
    return state.downLinks().stream()
        .filter(link -> link % 2 == 0)
        .mapToObj(link -> network.topology().links().get(link).name())
        .toList();
  }

  String detail() {
    return follower.status().detail();
  }

  @Override
  public void close() {
    follower.close();
  }
}
