package netkrige.daemon.study;

import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Readings;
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
    private int heldCount;
    private int count;
    private @Nullable Evidence evidence;

    private void add(double readingBps, Estimates estimates, int link) {
      if (!Double.isNaN(readingBps + estimates.bps()[link])) {
        readingSum += readingBps;
        errorSum += Math.abs(estimates.bps()[link] - readingBps);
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

  /** The scores of the cable's two directions, by link. */
  public Map<Integer, Score> hide(int cable) {
    Map<Integer, Score> scores = new TreeMap<>();
    prior.topology().linksOf(cable).forEach(link -> scores.put(link, new Score()));
    BitSet seen = (BitSet) recording.measuredRows().clone();
    scores.keySet().forEach(seen::clear);
    Model model =
        new Model(settings, prior, seen, recording.step().toSeconds(), false, Worker.INLINE);

    for (int t = 0; t < recording.slots().size(); t++) {
      Readings slot = recording.slots().get(t);
      Estimates estimates = model.step(slot.only(seen)).estimates();
      if (t >= warmUpSlots()) {
        scores.forEach(
            (link, score) -> {
              score.add(slot.bps()[link], estimates, link);
              total.add(slot.bps()[link], estimates, link);
            });
      }
    }
    return scores;
  }

  /** All cables hidden so far. */
  public Score total() {
    return total;
  }
}
