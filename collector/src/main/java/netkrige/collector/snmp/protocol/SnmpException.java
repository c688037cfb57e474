package netkrige.collector.snmp.protocol;

import java.util.concurrent.CompletionException;
import org.slf4j.LoggerFactory;

/** Why a request got no usable answer, in words for the operator. */
public final class SnmpException extends RuntimeException {
  private static final String IGNORED_VALUE =
      "the agent answers for its uptime, but not for other values; a part of it may hang";

  private final boolean isSilence;

  public SnmpException(String reason) {
    this(reason, false);
  }

  SnmpException(String reason, boolean isSilence) {
    // Dead routers fail in every cycle, and the trace would say nothing.
    super(reason, null, false, false);
    this.isSilence = isSilence;
  }

  public static SnmpException ignoredValue() {
    return new SnmpException(IGNORED_VALUE, true);
  }

  /** Whether a live agent ignored a request for a single value. */
  public boolean isIgnoredValue() {
    return IGNORED_VALUE.equals(getMessage());
  }

  /** Whether nothing came back at all. */
  public boolean isSilence() {
    return isSilence;
  }

  /** The failure of a future, unwrapped. Anything else than an SnmpException is our own bug. */
  public static SnmpException of(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    if (cause instanceof SnmpException known) {
      return known;
    }
    LoggerFactory.getLogger(SnmpException.class).error("a bug in the SNMP client", cause);
    return new SnmpException("internal error: " + cause);
  }
}
