package netkrige.daemon.study;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Finding;
import netkrige.network.FindingHistory;
import netkrige.network.Readings;
import netkrige.network.Silence;
import netkrige.network.SlowReading;
import org.jspecify.annotations.Nullable;

/** Hides a measured cable from the model for a whole recording, and compares with its readings. */
public final class Audit {
  public static final int LEAST_SLOTS = 24;
  public static final int MAX_SLOTS = 2_048;

  /** How one or more hidden links fared. */
  public static final class Score {
    private double readingSum;
    private double errorSum;
    private double widthSum;
    private double holdingErrorSum;
    private int heldCount;
    private int count;
    private @Nullable Evidence evidence;

    private void add(double readingBps, double lastMeanBps, Estimates estimates, int link) {
      if (!Double.isNaN(readingBps + estimates.bps()[link])) {
        readingSum += readingBps;
        errorSum += Math.abs(estimates.bps()[link] - readingBps);
        holdingErrorSum += Math.abs(lastMeanBps - readingBps);
        widthSum += estimates.upper()[link] - estimates.lower()[link];
        heldCount +=
            estimates.lower()[link] - 1 <= readingBps && readingBps <= estimates.upper()[link] + 1
                ? 1
                : 0;
        count++;
        evidence = estimates.evidence()[link];
      }
    }

    public double meanBps() {
      return readingSum / count;
    }

    /** Summed absolute error over summed readings. */
    public double errorShare() {
      return errorSum / readingSum;
    }

    /** The same for the last slow reading, held until the next. */
    public double holdingErrorShare() {
      return holdingErrorSum / readingSum;
    }

    public double widthShare() {
      return widthSum / readingSum;
    }

    /** The share of readings inside the band. */
    public double coverage() {
      return (double) heldCount / count;
    }

    public @Nullable Evidence evidence() {
      return evidence;
    }
  }

  private final ModelSettings settings;
  private final Prior prior;
  private final Recording recording;
  private final Score total = new Score();

  public Audit(ModelSettings settings, Prior prior, Recording recording) {
    this.settings = settings;
    this.prior = prior;
    this.recording = recording;
  }

  /** The first day, or the first quarter if that is shorter, is for learning and is not scored. */
  public int warmUpSlots() {
    return (int) Math.min(recording.slots().size() / 4, 86_400 / recording.step().toSeconds());
  }

  /**
   * The scores of the cable's two directions, by link. Where it has no ordinary reading, a slot is
   * compared with the slow one that covers it.
   */
  public Map<Integer, Score> hide(int cable) {
    return run(cable, 0);
  }

  /** The same, where the model gets the cable's mean over every so many slots. */
  public Map<Integer, Score> readSlowly(int cable, int periodSlots) {
    return run(cable, periodSlots);
  }

  /** All that a run with nothing hidden raises. */
  public List<Finding> findings(List<Silence> silences) {
    Model model = model(recording.measuredRows());
    FindingHistory findings = new FindingHistory(silences);
    for (Readings slot : recording.slots()) {
      model.step(slot);
      findings.add(slot.time(), model.disagreements());
    }
    return findings.all();
  }

  private Model model(BitSet seen) {
    return new Model(settings, prior, seen, recording.step().toSeconds(), false, Worker.INLINE);
  }

  private Map<Integer, Score> run(int cable, int periodSlots) {
    Map<Integer, Score> scores = new TreeMap<>();
    Map<Integer, double[]> truthBps = new HashMap<>();
    BitSet hidden = new BitSet();
    for (int link : prior.topology().linksOf(cable).toArray()) {
      scores.put(link, new Score());
      truthBps.put(link, truthBps(link));
      hidden.set(link);
    }
    BitSet seen = (BitSet) recording.measuredRows().clone();
    seen.andNot(hidden);
    Model model = model(seen);
    Map<Integer, Double> lastMeanBps = new HashMap<>();
    for (int t = 0; t < recording.slots().size(); t++) {
      List<SlowReading> means =
          periodSlots > 0 && (t + 1) % periodSlots == 0
              ? means(hidden, t + 1 - periodSlots, t)
              : List.of();
      means.forEach(mean -> lastMeanBps.put(mean.row(), mean.bps()));
      Estimates estimates =
          model.step(recording.slots().get(t).without(hidden).plus(means)).estimates();
      for (int link : scores.keySet()) {
        if (t >= warmUpSlots() && (periodSlots == 0 || lastMeanBps.containsKey(link))) {
          for (Score score : List.of(requireNonNull(scores.get(link)), total)) {
            score.add(
                requireNonNull(truthBps.get(link))[t],
                lastMeanBps.getOrDefault(link, Double.NaN),
                estimates,
                link);
          }
        }
      }
    }
    return scores;
  }

  /** By slot. */
  private double[] truthBps(int link) {
    NavigableMap<Long, SlowReading> byEnd = new TreeMap<>();
    recording.slots().stream()
        .flatMap(slot -> slot.slow().stream())
        .filter(reading -> reading.row() == link)
        .forEach(reading -> byEnd.put(reading.endMillis(), reading));
    return recording.slots().stream()
        .mapToDouble(
            slot -> {
              long millis = slot.time().toEpochMilli() - 1;
              Map.Entry<Long, SlowReading> next = byEnd.ceilingEntry(millis);
              boolean isCovered = next != null && next.getValue().startMillis() <= millis;
              return Double.isNaN(slot.bps()[link]) && isCovered
                  ? requireNonNull(next).getValue().bps()
                  : slot.bps()[link];
            })
        .toArray();
  }

  /** What a slow poller would have read of some links from one slot to another. */
  private List<SlowReading> means(BitSet links, int first, int last) {
    List<Readings> slots = recording.slots().subList(first, last + 1);
    long startMillis = slots.get(0).time().minus(recording.step()).toEpochMilli();
    long endMillis = slots.get(slots.size() - 1).time().toEpochMilli();
    List<SlowReading> means = new ArrayList<>();
    links.stream()
        .forEach(
            link ->
                slots.stream()
                    .mapToDouble(slot -> slot.bps()[link])
                    .filter(bps -> !Double.isNaN(bps))
                    .average()
                    .ifPresent(
                        bps -> means.add(new SlowReading(link, startMillis, endMillis, bps))));
    return means;
  }

  /** All cables hidden so far. */
  public Score total() {
    return total;
  }
}
