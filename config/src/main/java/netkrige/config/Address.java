package netkrige.config;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A host name or IP address, and a port. The name is not resolved. */
public record Address(String host, int port) {
  private static final Pattern HOST_AND_PORT =
      Pattern.compile("(?:\\[([\\w:.%-]+)]|([\\w.-]+))(?::(\\d{1,5}))?");
  private static final Pattern BARE_IPV6 = Pattern.compile("[0-9a-fA-F]*:[0-9a-fA-F]*:[\\w:.%-]*");

  /** Reads {@code host}, {@code host:port} or {@code [ipv6]:port}. */
  public static Address parse(String text, int defaultPort) {
    if (BARE_IPV6.matcher(text).matches()) {
      return new Address(text, defaultPort);
    }
    Matcher parts = HOST_AND_PORT.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException("expected host, host:port or [IPv6 address]:port");
    }
    int port = parts.group(3) == null ? defaultPort : Integer.parseInt(parts.group(3));
    if (port > 65535) {
      throw new IllegalArgumentException("expected a port of at most 65535");
    }
    return new Address(parts.group(1) == null ? parts.group(2) : parts.group(1), port);
  }

  /** Whether the host is spelled as loopback. Other names count as reachable from outside. */
  public boolean isLoopback() {
    return host.matches("(?i)localhost|127(\\.\\d{1,3}){3}|::1|(0+:){7}0*1");
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
