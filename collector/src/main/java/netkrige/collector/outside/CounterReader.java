package netkrige.collector.outside;

import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A place where another poller keeps its readings. For one thread, except where noted. */
public interface CounterReader extends AutoCloseable {
  /**
   * The samples of the targets' ports that are later than {@code afterMillis} and no later than
   * {@code untilMillis}, oldest first. A few more at either end do no harm.
   *
   * @throws IOException with the cause in words for people
   */
  List<PortSeries> read(List<ReadTarget> targets, long afterMillis, long untilMillis)
      throws IOException;

  /** What was looked for and what is there instead, for when a target has no samples. */
  String explainAbsence() throws IOException;

  /** What kept the last read from this target alone; null if nothing did. */
  default @Nullable String problemOf(ReadTarget target) {
    return null;
  }

  /** How long after its time a sample may appear, and still be looked for. */
  default Duration lateness() {
    return Duration.ofMinutes(15);
  }

  /** The width of its counters. */
  default int counterBits() {
    return Long.SIZE;
  }

  /** The first few of some names that a server gave, on one line. */
  static String some(Collection<String> names) {
    int most = 12;
    String first =
        names.stream()
            .limit(most)
            .map(name -> name.substring(0, Math.min(200, name.length())).replaceAll("\\p{Cc}", "?"))
            .collect(Collectors.joining(", "));
    return names.isEmpty() ? "none" : first + (names.size() > most ? " and more" : "");
  }

  /** Also ends a read that is under way. Thread-safe. */
  @Override
  void close();
}
