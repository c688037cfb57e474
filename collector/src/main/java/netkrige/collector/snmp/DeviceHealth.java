package netkrige.collector.snmp;

import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import netkrige.collector.rates.Port;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.SnmpException;
import netkrige.config.text.Spelling;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** How one router's cycles have gone, with each change logged once. For the client's thread. */
final class DeviceHealth {
  private static final int FAILURES_IF_DEAD = 2;
  private static final String TOO_NARROW =
      " has only 32-bit counters, which can wrap twice between polls at its speed, so it has no"
          + " rate then; use version 2c or 3, or a shorter interval";

  private final String name;
  private final Logger log;
  private final Set<String> warnings = new LinkedHashSet<>();
  private int failedCycles;
  private @Nullable String error;
  private @Nullable Instant lastAnswer;
  private double replySeconds = Double.NaN;
  private long resets;

  DeviceHealth(String name, Logger log) {
    this.name = name;
    this.log = log;
  }

  boolean isDead() {
    return failedCycles >= FAILURES_IF_DEAD;
  }

  /** Replaces the warnings about its list of ports. */
  void noteTable(List<String> problems) {
    warnings.removeIf(warning -> !warning.endsWith(TOO_NARROW) && !problems.contains(warning));
    problems.forEach(this::warnOnce);
  }

  void noteNarrowCounters(Port port) {
    warnOnce(Spelling.quote(port.name()) + TOO_NARROW);
  }

  private void warnOnce(String warning) {
    if (warnings.add(warning)) {
      log.warn("{}: {}", name, warning);
    }
  }

  void noteAnswer(Instant time, double seconds, int newResets) {
    lastAnswer = time;
    replySeconds = seconds;
    resets += newResets;
  }

  /** Returns how many cycles in a row have failed. One that gave some of the ports has not. */
  int endCycle(@Nullable Throwable failure, boolean hasRead) {
    String before = error;
    error = failure == null ? null : SnmpException.of(failure).getMessage();
    failedCycles = failure == null || hasRead ? 0 : failedCycles + 1;
    if (before == null && error != null) {
      log.warn("{}: {}", name, error);
    } else if (before != null && error == null) {
      log.info("{} answers again", name);
    }
    return failedCycles;
  }

  RouterStatus status(
      Session session, double refreshSeconds, double cadenceSeconds, int interfaces) {
    RouterStatus.State answering =
        lastAnswer == null ? RouterStatus.State.STARTING : RouterStatus.State.UP;
    return new RouterStatus(
        name,
        error == null ? answering : RouterStatus.State.DOWN,
        error,
        lastAnswer,
        replySeconds,
        refreshSeconds,
        cadenceSeconds,
        interfaces,
        session.requests(),
        session.timeouts(),
        resets,
        List.copyOf(warnings));
  }
}
