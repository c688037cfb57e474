package netkrige.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;
import org.newsclub.net.unix.AFUNIXDatagramChannel;
import org.newsclub.net.unix.AFUNIXSocketAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells systemd how the service is, by the sd_notify protocol. Elsewhere it does nothing. */
final class Systemd {
  private static final Logger LOG = LoggerFactory.getLogger(Systemd.class);

  /** A quarter, where systemd advises half, leaves room for a slow slot. */
  private static final int FEEDS_PER_TIMEOUT = 4;

  private final @Nullable String socket;
  private final long feedNanos;
  private final Clock clock;
  private long fedNanos;
  private boolean hasFailed;

  Systemd(Map<String, String> environment, Clock clock) {
    this.clock = clock;
    socket = environment.get("NOTIFY_SOCKET");
    String timeoutMicros = environment.getOrDefault("WATCHDOG_USEC", "");
    String ownPid = String.valueOf(ProcessHandle.current().pid());
    boolean isWatched =
        timeoutMicros.matches("\\d{1,15}")
            && environment.getOrDefault("WATCHDOG_PID", ownPid).equals(ownPid);
    feedNanos = isWatched ? Long.parseLong(timeoutMicros) * 1000 / FEEDS_PER_TIMEOUT : 0;
    fedNanos = clock.monotonicNanos() - feedNanos;
  }

  /** For the slot loop alone, so that systemd restarts a daemon whose loop is stuck. */
  void feedWatchdog() {
    if (feedNanos > 0 && clock.monotonicNanos() - fedNanos >= feedNanos) {
      fedNanos = clock.monotonicNanos();
      tell("WATCHDOG=1");
    }
  }

  /** Java's own channels have no Unix datagrams. A name that starts with @ is abstract. */
  synchronized void tell(String state) {
    if (socket == null) {
      return;
    }
    try (AFUNIXDatagramChannel channel = AFUNIXDatagramChannel.open()) {
      channel.configureBlocking(false);
      channel.send(
          ByteBuffer.wrap(state.getBytes(UTF_8)),
          socket.startsWith("@")
              ? AFUNIXSocketAddress.inAbstractNamespace(socket.substring(1))
              : AFUNIXSocketAddress.of(Path.of(socket)));
      hasFailed = false;
    } catch (IOException | LinkageError | UnsupportedOperationException e) {
      if (!hasFailed) {
        LOG.warn("cannot notify systemd at {}: {}", socket, e.getMessage());
      }
      hasFailed = true;
    }
  }
}
