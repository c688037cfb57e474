package netkrige.collector.snmp;

import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.SnmpException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** How one router's cycles have gone, with each change logged once. For the client's thread. */
final class DeviceHealth {
  private static final int FAILURES_IF_DEAD = 2;
  private static final int WHOLE_CYCLES_IF_MENDED = 30;
  private static final String LAGS =
      "too slow to give its links' ports within a slot, so its polls run on, and its links are"
          + " estimated between them; give it an `interval` of its own, or record fewer ports";
  private static final String LEAVES_PORTS =
      "too slow to give all its `interfaces` within a slot, so they take turns, and have gaps; record fewer,"
          + " or give it an `interval` of its own";

  private final String name;
  private final Logger log;
  private final Set<String> warnings = new LinkedHashSet<>();
  private List<String> tableProblems = List.of();
  private int wholeCycles;
  private int failedCycles;
  private @Nullable String error;
  private @Nullable Instant lastAnswer;
  private double replySeconds = Double.NaN;
  private long resets;

  DeviceHealth(String name, Logger log) {
    this.name = name;
    this.log = log;
  }

  boolean hasFailed() {
    return error != null;
  }

  boolean isDead() {
    return failedCycles >= FAILURES_IF_DEAD;
  }

  /** Replaces the warnings about its list of ports. */
  void noteTable(List<String> problems) {
    tableProblems.stream().filter(old -> !problems.contains(old)).forEach(warnings::remove);
    tableProblems = problems;
    problems.forEach(this::warnOnce);
  }

  void noteLagging(boolean isLagging) {
    if (isLagging) {
      warnings.remove(LEAVES_PORTS);
      warnOnce(LAGS);
    } else if (warnings.remove(LAGS)) {
      log.info("{} keeps up with the slots again", name);
    }
  }

  /** After a cycle that gave its links' ports in time. */
  void noteOtherPorts(boolean areAllRead) {
    wholeCycles = areAllRead ? wholeCycles + 1 : 0;
    if (!areAllRead) {
      warnOnce(LEAVES_PORTS);
    } else if (wholeCycles == WHOLE_CYCLES_IF_MENDED) {
      warnings.remove(LEAVES_PORTS);
    }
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
      Session session,
      double refreshSeconds,
      double cadenceSeconds,
      int interfaces,
      List<String> gaps) {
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
        Stream.concat(warnings.stream(), gaps.stream()).toList());
  }
}
