package netkrige.daemon;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import netkrige.testbed.Child;
import netkrige.testbed.Loopback;
import netkrige.testbed.Project;

/** A config of a test's own, with its own port and state directory, and the daemons that run it. */
final class Site {
  final int port = Loopback.freeTcpPort();
  final Path folder;
  final Path config;

  Site(Path parent, String yaml) throws IOException {
    folder = Files.createTempDirectory(parent, "site");
    config = folder.resolve("n.yaml");
    configure(yaml);
  }

  /** In one step, so that a daemon which is starting reads a whole file. */
  void configure(String yaml) throws IOException {
    Path draft = folder.resolve("n.yaml.new");
    Files.writeString(draft, yaml + "\nhttp: {listen: '127.0.0.1:" + port + "'}\n");
    Files.move(draft, config, StandardCopyOption.ATOMIC_MOVE);
  }

  Path stateDir() {
    return folder.resolve("netkrige-state");
  }

  Child start(String... flags) throws IOException {
    return start(Map.of(), flags);
  }

  Child start(Map<String, String> more, String... flags) throws IOException {
    Map<String, String> environment = new HashMap<>(more);
    environment.put("NETKRIGE_NO_BUILD", "1");
    Stream<String> command =
        Stream.of(
            Project.root().resolve("netkrige").toString(), "run", "--config", config.toString());
    return new Child(
        folder, environment, Stream.concat(command, Stream.of(flags)).toArray(String[]::new));
  }

  JsonNode links() throws IOException, InterruptedException {
    return Loopback.json(Loopback.get(port, "/api/v1/links"));
  }

  JsonNode findings() throws IOException, InterruptedException {
    return Loopback.json(Loopback.get(port, "/api/v1/findings"));
  }

  JsonNode link(String name) throws IOException, InterruptedException {
    return named(links(), "link", name);
  }

  boolean is(String link, String property, String text) throws IOException, InterruptedException {
    return link(link).get(property).asText().equals(text);
  }

  JsonNode check(String name) throws IOException, InterruptedException {
    return named(Loopback.json(Loopback.get(port, "/api/v1/health")), "component", name);
  }

  private static JsonNode named(JsonNode list, String key, String name) {
    return list.valueStream()
        .filter(each -> each.get(key).asText().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** Throws until there is a slot. */
  Instant lastSlot() throws IOException, InterruptedException {
    return Instant.parse(links().get(0).get("time").asText());
  }

  /** Waits until the daemon has shown this many more slots, and returns their ends. */
  SortedSet<Instant> awaitSlots(Child daemon, int count) throws IOException {
    SortedSet<Instant> seen = new TreeSet<>();
    daemon.awaitUntil(() -> seen.add(lastSlot()) && seen.size() > count);
    return seen;
  }

  double metric(String name) throws IOException, InterruptedException {
    return Loopback.get(port, "/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findFirst()
        .orElseThrow();
  }
}
