package netkrige.collector.flows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * The bytes of each pair of addresses in each view. When they outgrow the table, a sample of the
 * pairs by hash stands for all. It is a hash table of arrays, which makes no work for the garbage
 * collector.
 */
final class AddressPairs {
  private static final int BUCKET_BITS = 18;
  private static final int CAPACITY = 1 << BUCKET_BITS;

  private final int[] firstInBucket = new int[CAPACITY];
  private final int[] nextInBucket = new int[CAPACITY];
  private final long[] hashes = new long[CAPACITY];
  private final double[] bytes = new double[CAPACITY];
  private List<ExporterView> views = new ArrayList<>();

  /** A pair is in the sample if these bits of its hash are zero. */
  private long sampleMask;

  AddressPairs() {
    Arrays.fill(firstInBucket, -1);
  }

  void add(FlowRecord flow, ExporterView view) {
    long hash = mix(mix(flow.source().high()) ^ flow.source().low());
    hash = mix(mix(hash ^ flow.destination().high()) ^ flow.destination().low());
    while (views.size() == CAPACITY) {
      halveSample();
    }
    add(hash, view, flow.bytes());
  }

  private static long mix(long bits) {
    return new SplittableRandom(bits).nextLong();
  }

  private void add(long hash, ExporterView view, double more) {
    if ((hash & sampleMask) != 0) {
      return;
    }
    int bucket = (int) (hash >>> (Long.SIZE - BUCKET_BITS));
    for (int entry = firstInBucket[bucket]; entry >= 0; entry = nextInBucket[entry]) {
      if (hashes[entry] == hash && views.get(entry).equals(view)) {
        bytes[entry] += more;
        return;
      }
    }
    int entry = views.size();
    views.add(view);
    hashes[entry] = hash;
    bytes[entry] = more;
    nextInBucket[entry] = firstInBucket[bucket];
    firstInBucket[bucket] = entry;
  }

  /** Entries only move forward, so the arrays are rewritten in place. */
  private void halveSample() {
    List<ExporterView> before = views;
    views = new ArrayList<>(CAPACITY);
    sampleMask = 2 * sampleMask + 1;
    Arrays.fill(firstInBucket, -1);
    for (int entry = 0; entry < before.size(); entry++) {
      add(hashes[entry], before.get(entry), bytes[entry]);
    }
  }

  /** Gives each pair's bytes by view, in a map that the action may change. */
  void forEach(Consumer<Map<ExporterView, Double>> action) {
    for (int first : Arrays.stream(firstInBucket).filter(entry -> entry >= 0).toArray()) {
      Map<Long, Map<ExporterView, Double>> pairs = new HashMap<>(2);
      for (int entry = first; entry >= 0; entry = nextInBucket[entry]) {
        pairs
            .computeIfAbsent(hashes[entry], unused -> new HashMap<>(2))
            .put(views.get(entry), bytes[entry]);
      }
      pairs.values().forEach(action);
    }
  }
}
