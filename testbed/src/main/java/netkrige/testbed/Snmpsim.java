package netkrige.testbed;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Debian's snmpsim on loopback, serving recordings of devices with their octet counters made to
 * grow. Each recording's name is its community.
 */
public final class Snmpsim implements AutoCloseable {
  public static final int OCTETS_PER_SECOND = 100_000;

  private static final Pattern OCTET_COUNTER =
      Pattern.compile(
          "(1\\.3\\.6\\.1\\.2\\.1\\.(?:2\\.2\\.1\\.1[06]|31\\.1\\.1\\.1\\.(?:6|10))\\.\\d+)\\|(65|70)\\|([1-9]\\d*)");

  private final int port = Loopback.freeUdpPort();
  private final List<String> names = new ArrayList<>();
  private final Child process;

  public Snmpsim(Path parent, Path recordings) throws IOException {
    // It refuses to run as root, so its folders must be open to the user that it becomes.
    Files.setPosixFilePermissions(parent, PosixFilePermissions.fromString("rwxr-xr-x"));
    Path data = Files.createDirectory(parent.resolve("recordings"));
    Path cache = Files.createDirectory(parent.resolve("cache"));
    Files.setPosixFilePermissions(cache, PosixFilePermissions.fromString("rwxrwxrwx"));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(recordings, "*.snmprec")) {
      for (Path file : files) {
        names.add(file.getFileName().toString().replace(".snmprec", ""));
        Files.write(
            data.resolve(file.getFileName()),
            Files.readAllLines(file).stream().map(Snmpsim::growing).toList());
      }
    }
    List<String> command =
        new ArrayList<>(
            List.of(
                "snmpsimd",
                "--v2c-arch",
                "--data-dir=" + data,
                "--cache-dir=" + cache,
                "--agent-udpv4-endpoint=" + address()));
    if (System.getProperty("user.name").equals("root")) {
      command.addAll(List.of("--process-user=nobody", "--process-group=nogroup"));
    }
    process = new Child(parent, Map.of(), command.toArray(String[]::new));
    process.awaitUntil(
        () ->
            new Child(
                        parent,
                        Map.of("MIBS", ""),
                        "snmpget",
                        "-v2c",
                        "-c" + names.get(0),
                        "-t0.5",
                        "-r0",
                        address(),
                        "1.3.6.1.2.1.1.1.0")
                    .exitStatus()
                == 0);
  }

  /** A counter that is 0 stays so, as it does on the devices that never fill it. */
  private static String growing(String line) {
    Matcher parts = OCTET_COUNTER.matcher(line);
    return parts.matches()
        ? "%s|%s:numeric|rate=%d,initial=%d"
            .formatted(
                parts.group(1),
                parts.group(2),
                OCTETS_PER_SECOND,
                Long.parseLong(parts.group(3)) % (1 << 30))
        : line;
  }

  public String address() {
    return "127.0.0.1:" + port;
  }

  public List<String> names() {
    return names;
  }

  /** The start of a config that polls every recording, each with these further keys. */
  public String yaml(String routerKeys) {
    StringBuilder yaml = new StringBuilder("credentials:\n");
    names.forEach(name -> yaml.append("  %s: {version: 2c, community: %1$s}\n".formatted(name)));
    yaml.append("routers:\n");
    names.forEach(
        name ->
            yaml.append(
                "  %s: {address: '%s', credentials: %1$s, %s}\n"
                    .formatted(name, address(), routerKeys)));
    return yaml.toString();
  }

  @Override
  public void close() {
    process.close();
  }
}
