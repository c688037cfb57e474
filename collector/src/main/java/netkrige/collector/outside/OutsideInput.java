package netkrige.collector.outside;

import java.util.List;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.collector.snmp.RouterStatus;
import netkrige.network.SlowReading;
import org.jspecify.annotations.Nullable;

/**
 * Something that adds to the slots, and is read on a thread of its own. No method waits for that
 * thread. Slots are named by their ends in Unix milliseconds, and come in order. For the slot's
 * thread, except where noted.
 */
public interface OutsideInput extends AutoCloseable {
  /** What an input adds to one slot. */
  record Contribution(
      List<RouterRates> rates, List<SlowRates> slowRates, List<SlowReading> slowReadings) {}

  /**
   * How an input is doing.
   *
   * @param problem null if it has none
   */
  record InputStatus(String name, @Nullable String problem, String summary) {}

  /** Whether the slot need not wait for this input any longer. */
  boolean isReady(long slotEndMillis);

  /** Whether it has anything of the slot's own time. A replay begins with the first such slot. */
  boolean hasNews(long slotEndMillis);

  Contribution take(long slotEndMillis);

  /** Thread-safe. */
  InputStatus status();

  /** A router may appear more than once. Thread-safe. */
  List<RouterStatus> routers();

  @Override
  void close();
}
