package netkrige.collector.snmp.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import netkrige.testbed.Child;

/** Lets a test with a manual clock wait for the client, and not sleep. */
public final class Clients {
  private Clients() {}

  /** Returns once no timer is due, and no request lookup or key is under way. */
  public static void awaitIdle(Client client) throws Exception {
    awaitQuiet(client, client.inFlight::isEmpty);
  }

  /** The same, but requests may be in flight if the condition, run on its thread, allows. */
  public static void awaitQuiet(Client client, BooleanSupplier condition) throws Exception {
    long deadlineNanos = System.nanoTime() + Child.PATIENCE.toNanos();
    while (!isIdle(client, condition).get(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      assertThat(System.nanoTime() - deadlineNanos).as("the client is still busy").isNegative();
      LockSupport.parkNanos(100_000);
    }
  }

  /** The client runs all timers that are due before it takes its next task. */
  private static CompletableFuture<Boolean> isIdle(Client client, BooleanSupplier condition) {
    return client
        .call(
            () -> {
              CompletableFuture<Boolean> timer = new CompletableFuture<>();
              client.after(Duration.ZERO, () -> timer.complete(true));
              return timer;
            })
        .thenCompose(
            done ->
                client.call(
                    () ->
                        CompletableFuture.completedFuture(
                            client.waiting.isEmpty()
                                && condition.getAsBoolean()
                                && client.backgroundTasks == 0)));
  }
}
