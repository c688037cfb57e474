package netkrige.collector.flows;

import java.util.BitSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** A set of Unix seconds, at a bit for each. */
final class SecondSet {
  private static final int PAGE = 4096;

  private final NavigableMap<Long, BitSet> pages = new TreeMap<>();
  private long lastPageNumber = -1;
  private BitSet lastPage = new BitSet();

  void add(long second) {
    if (second / PAGE != lastPageNumber) {
      lastPageNumber = second / PAGE;
      lastPage = pages.computeIfAbsent(lastPageNumber, unused -> new BitSet());
    }
    lastPage.set((int) (second % PAGE));
  }

  /** The latest that is not after this one; -1 if there is none. */
  long floor(long second) {
    for (Map.Entry<Long, BitSet> page :
        pages.headMap(second / PAGE, true).descendingMap().entrySet()) {
      long first = page.getKey() * PAGE;
      int bit = page.getValue().previousSetBit((int) Math.min(PAGE, second - first));
      if (bit >= 0) {
        return first + bit;
      }
    }
    return -1;
  }

  /** In rising order. */
  LongStream stream() {
    return pages.entrySet().stream()
        .flatMapToLong(
            page -> page.getValue().stream().mapToLong(bit -> page.getKey() * PAGE + bit));
  }
}
