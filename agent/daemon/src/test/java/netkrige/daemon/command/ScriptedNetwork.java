package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import netkrige.config.Cable;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.Cli;
import netkrige.testbed.RoutingTables;
import netkrige.testbed.ScriptedAgent;

/** Scripted routers on loopback, and what {@code discover} makes of them. */
final class ScriptedNetwork implements AutoCloseable {
  private final Map<String, ScriptedAgent> agents = new LinkedHashMap<>();
  private final Path folder;

  /** The config that the last run printed. */
  String output = "";

  /** The database for {@code --lsdb}, if any. */
  String printout = "";

  ScriptedNetwork(Path folder) {
    this.folder = folder;
  }

  /** Each interface is "ifIndex name ifType", with "idle" after it if it has counted nothing. */
  RoutingTables router(String name, String systemName, String routerId, String... interfaces)
      throws IOException {
    ScriptedAgent agent =
        new ScriptedAgent(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            System::nanoTime,
            unused -> {});
    agents.put(name, agent);
    RoutingTables tables = new RoutingTables(agent, systemName, routerId);
    for (String each : interfaces) {
      String[] words = each.split(" ", -1);
      agent.add(Integer.parseInt(words[0]), words[1], 0).offset = words.length > 3 ? 0 : 1000;
      tables.number(ScriptedAgent.IF + "3." + words[0], Integer.parseInt(words[2]));
    }
    return tables;
  }

  /** Each cable as in "a:eth1 b:null", without its direction. */
  List<String> discover(String moreConfig) throws IOException {
    return cables(moreConfig).stream()
        .map(
            cable ->
                cable.ends().stream().map(end -> end.router() + ":" + end.port()).sorted().toList())
        .map(ends -> String.join(" ", ends))
        .toList();
  }

  List<Cable> cables(String moreConfig) throws IOException {
    StringBuilder config =
        new StringBuilder("credentials: {lab: {version: 2c, community: x}}\nrouters:\n");
    agents.forEach(
        (name, agent) ->
            config.append(
                "  %s: {address: '127.0.0.1:%d', timeout: 30s}\n".formatted(name, agent.port())));
    List<Object> arguments = new ArrayList<>(List.of("discover", "--config"));
    arguments.add(Files.writeString(folder.resolve("n.yaml"), config + moreConfig));
    if (!printout.isEmpty()) {
      arguments.addAll(List.of("--lsdb", Files.writeString(folder.resolve("db.txt"), printout)));
    }
    Cli result = Cli.run(arguments.toArray());
    assertThat(result.status()).as(result.err()).isZero();
    output = result.out();
    return ConfigFile.read(Files.writeString(folder.resolve("found.yaml"), output), Map.of())
        .network()
        .cables();
  }

  @Override
  public void close() {
    agents.values().forEach(ScriptedAgent::close);
  }
}
