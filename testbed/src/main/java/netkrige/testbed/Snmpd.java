package netkrige.testbed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A real net-snmp agent on loopback, with the community "public" and its counter cache off. */
public final class Snmpd implements AutoCloseable {
  private static final String IF_TABLE_CACHE_SECONDS =
      ".1.3.6.1.4.1.8072.1.5.3.1.2.1.3.6.1.2.1.2.2";

  private final int port = Loopback.freeUdpPort();
  private final Child process;

  public Snmpd(Path parent) throws IOException {
    Path folder = Files.createTempDirectory(parent, "snmpd");
    Files.writeString(
        folder.resolve("agent.conf"),
        "agentaddress udp:" + address() + "\nrwcommunity public 127.0.0.1\n");
    Map<String, String> environment = Map.of("SNMP_PERSISTENT_DIR", folder.toString(), "MIBS", "");
    process =
        new Child(
            folder,
            environment,
            "/usr/sbin/snmpd",
            "-f",
            "-Le",
            "-C",
            "-I",
            "-smux",
            "-c",
            "agent.conf");
    process.awaitUntil(
        () ->
            new Child(
                        folder,
                        environment,
                        "snmpset",
                        "-v2c",
                        "-cpublic",
                        address(),
                        IF_TABLE_CACHE_SECONDS,
                        "i",
                        "0")
                    .exitStatus()
                == 0);
  }

  public String address() {
    return "127.0.0.1:" + port;
  }

  @Override
  public void close() {
    process.close();
  }
}
