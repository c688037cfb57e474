package netkrige.kriging.cancel;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * Ends long work whose result nobody wants any more. The work's loops call {@link #check}, and find
 * the cancellation that they run under, so that no formula has to pass one on. Thread-safe.
 */
public final class Cancellation {
  private static final ThreadLocal<Cancellation> CURRENT = new ThreadLocal<>();

  private static final class Cancelled extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private volatile boolean isRequested;

  /** Ends the work that runs under this, and any that is yet to. */
  public void request() {
    isRequested = true;
  }

  public boolean isRequested() {
    return isRequested;
  }

  /** The work's result, or empty if it was cancelled. */
  public <T> Optional<T> attempt(Supplier<T> work) {
    Cancellation outer = CURRENT.get();
    CURRENT.set(this);
    try {
      check();
      return Optional.of(work.get());
    } catch (Cancelled e) {
      return Optional.empty();
    } finally {
      CURRENT.set(outer);
    }
  }

  /** Leaves an {@link #attempt} that has been cancelled. Outside of one it does nothing. */
  public static void check() {
    Cancellation current = CURRENT.get();
    if (current != null && current.isRequested) {
      throw new Cancelled();
    }
  }
}
