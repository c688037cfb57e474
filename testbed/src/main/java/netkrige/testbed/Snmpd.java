package netkrige.testbed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** A real net-snmp agent on loopback, with the community "public". */
public final class Snmpd implements AutoCloseable {
  private static final String IF_TABLE_CACHE_SECONDS =
      ".1.3.6.1.4.1.8072.1.5.3.1.2.1.3.6.1.2.1.2.2";

  private final int port = Loopback.freeUdpPort();
  private final Path parent;
  private Child process;

  /** An agent with its counter cache off. */
  public Snmpd(Path parent) throws IOException {
    this(parent, "");
    process.awaitUntil(() -> succeeds("snmpset", IF_TABLE_CACHE_SECONDS, "i", "0"));
  }

  /** An agent with its usual counter cache of 3 s, and more lines of snmpd.conf. */
  public Snmpd(Path parent, String settings) throws IOException {
    this.parent = parent;
    process = start(settings);
    awaitAnswer();
  }

  private Child start(String settings) throws IOException {
    Path folder = Files.createTempDirectory(parent, "snmpd");
    Files.writeString(
        folder.resolve("agent.conf"),
        "agentaddress udp:%s\nrwcommunity public 127.0.0.1\n%s\n".formatted(address(), settings));
    return new Child(
        folder,
        environment(folder),
        "/usr/sbin/snmpd",
        "-f",
        "-Le",
        "-C",
        "-I",
        "-smux",
        "-c",
        "agent.conf");
  }

  private static Map<String, String> environment(Path folder) {
    return Map.of("SNMP_PERSISTENT_DIR", folder.toString(), "MIBS", "");
  }

  private void awaitAnswer() throws IOException {
    process.awaitUntil(() -> succeeds("snmpget", "1.3.6.1.2.1.1.3.0"));
  }

  private boolean succeeds(String tool, String... arguments) throws IOException {
    Stream<String> start = Stream.of(tool, "-v2c", "-cpublic", "-t0.2", "-r0", address());
    return new Child(
                parent,
                environment(parent),
                Stream.concat(start, Stream.of(arguments)).toArray(String[]::new))
            .exitStatus()
        == 0;
  }

  /** Starts again on the same port, having lost its boot count and any engine ID that it chose. */
  public void restart(String settings) throws IOException {
    process.close();
    process = start(settings);
    awaitAnswer();
  }

  public String address() {
    return "127.0.0.1:" + port;
  }

  @Override
  public void close() {
    process.close();
  }
}
