package netkrige.datasource;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.NetUtil;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import netkrige.datasource.query.RequestException;
import org.jspecify.annotations.Nullable;

/** Decides who may ask. Thread-safe. */
final class AccessControl {
  private static final String SCHEME = "Bearer ";

  private byte @Nullable [] tokenDigest;
  private Set<String> hosts = Set.of();

  AccessControl(@Nullable String token, Collection<String> hosts) {
    admit(token, hosts);
  }

  /** Replaces the token and the host names. */
  synchronized void admit(@Nullable String token, Collection<String> hosts) {
    tokenDigest = token == null ? null : digest(token);
    this.hosts =
        hosts.stream().map(host -> host.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
  }

  /**
   * Any web page can point its own name at this machine, so with no token only known names are
   * answered.
   */
  synchronized void checkHost(String header) {
    String host =
        header
            .replaceFirst(":\\d*$", "")
            .replaceFirst("^\\[(.*)]$", "$1")
            .replaceFirst("\\.$", "")
            .toLowerCase(Locale.ROOT);
    boolean isOurs =
        host.isEmpty()
            || host.equals("localhost")
            || hosts.contains(host)
            || NetUtil.isValidIpV4Address(host)
            || NetUtil.isValidIpV6Address(host);
    if (tokenDigest == null && !isOurs) {
      throw new RequestException(
          403,
          "the host name "
              + RequestException.quote(host)
              + " is not ours; add it to http.allowed_hosts, or set http.token");
    }
  }

  /** Digests are compared, so the time taken tells nothing of the token, not even its length. */
  synchronized void checkToken(String authorization) {
    boolean isBearer = authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length());
    if (tokenDigest != null
        && !(isBearer
            && MessageDigest.isEqual(
                digest(authorization.substring(SCHEME.length()).strip()), tokenDigest))) {
      throw new RequestException(
          401,
          isBearer
              ? "the token is wrong"
              : "expected the header Authorization: Bearer, with the token");
    }
  }

  private static byte[] digest(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
