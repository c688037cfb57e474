package netkrige.daemon.study;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.daemon.report.Progress;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.kriging.planning.CableGroups;
import netkrige.network.Estimates;
import netkrige.network.Finding;
import netkrige.network.FindingHistory;
import netkrige.network.Readings;
import netkrige.network.Silence;
import netkrige.network.SlowReading;
import netkrige.network.Topology;

/** Hides measured cables from the model for a whole recording, and compares with their readings. */
public final class Audit {
  public static final int LEAST_SLOTS = 24;
  public static final int MAX_SLOTS = 2_048;

  /**
   * What a trial found.
   *
   * @param links both directions of each cable, in the order given
   * @param groupCount how many runs of the model it took
   * @param largestGroup the most cables that one run took
   */
  public record Trial(
      Map<Integer, AuditScore> links, AuditScore total, int groupCount, int largestGroup) {}

  private final ModelSettings settings;
  private final Prior prior;
  private final Recording recording;

  public Audit(ModelSettings settings, Prior prior, Recording recording) {
    this.settings = settings;
    this.prior = prior;
    this.recording = recording;
  }

  public Recording recording() {
    return recording;
  }

  public Topology topology() {
    return prior.topology();
  }

  /** The first day, or the first quarter if that is shorter, is for learning and is not scored. */
  public int warmUpSlots() {
    return (int) Math.min(recording.slots().size() / 4, 86_400 / recording.step().toSeconds());
  }

  /**
   * Hides the cables in at most so many groups. Where a link has no ordinary reading, a slot is
   * compared with the slow one that covers it.
   */
  public Trial hide(int[] cables, int groupCount) {
    return trial(cables, groupCount, 0, "Hiding cables");
  }

  /** The same, where the model gets each hidden link's mean over every so many slots. */
  public Trial readSlowly(int[] cables, int groupCount, int periodSlots) {
    return trial(cables, groupCount, periodSlots, "Reading cables slowly");
  }

  /** All that a run with nothing hidden raises. */
  public List<Finding> findings(List<Silence> silences) {
    Model model = model(recording.measuredRows());
    FindingHistory findings = new FindingHistory(silences);
    forEachSlot(
        "Looking for findings",
        t -> {
          Readings slot = recording.slots().get(t);
          model.step(slot);
          findings.add(slot.time(), model.disagreements());
        });
    return findings.all();
  }

  private Model model(BitSet seen) {
    return new Model(settings, prior, seen, recording.step().toSeconds(), false, Worker.INLINE);
  }

  private void forEachSlot(String step, IntConsumer action) {
    int slotCount = recording.slots().size();
    try (Progress progress = new Progress()) {
      for (int t = 0; t < slotCount; t++) {
        int number = t + 1;
        progress.show(() -> step + ", slot " + number + " of " + slotCount);
        action.accept(t);
      }
    }
  }

  private Trial trial(int[] cables, int groupCount, int periodSlots, String step) {
    Topology topology = prior.topology();
    BitSet read = recording.rowsWithReadings();
    read.or(recording.slowRows());
    // A cable that was never read needs no run, and must not pass for one that stays measured.
    List<int[]> groups =
        CableGroups.of(
            topology,
            IntStream.of(cables)
                .filter(cable -> topology.linksOf(cable).anyMatch(read::get))
                .toArray(),
            groupCount);
    Map<Integer, AuditScore> links = new LinkedHashMap<>();
    IntStream.of(cables)
        .flatMap(topology::linksOf)
        .forEach(link -> links.put(link, new AuditScore()));
    int largestGroup = groups.stream().mapToInt(group -> group.length).max().orElse(0);
    Trial trial = new Trial(links, new AuditScore(), groups.size(), largestGroup);
    for (int i = 0; i < groups.size(); i++) {
      BitSet hidden = new BitSet();
      IntStream.of(groups.get(i)).flatMap(topology::linksOf).forEach(hidden::set);
      run(hidden, periodSlots, trial, "%s: run %d of %d".formatted(step, i + 1, groups.size()));
    }
    return trial;
  }

  private void run(BitSet hidden, int periodSlots, Trial trial, String step) {
    int[] links = hidden.stream().toArray();
    Map<Integer, List<SlowReading>> slowByRow =
        recording.slots().stream()
            .flatMap(slot -> slot.slow().stream())
            .filter(reading -> hidden.get(reading.row()))
            .collect(Collectors.groupingBy(SlowReading::row));
    double[][] truthBps =
        IntStream.of(links)
            .mapToObj(link -> truthBps(link, slowByRow.getOrDefault(link, List.of())))
            .toArray(double[][]::new);
    BitSet seen = (BitSet) recording.measuredRows().clone();
    seen.andNot(hidden);
    Model model = model(seen);
    Map<Integer, Double> lastMeanBps = new HashMap<>();
    forEachSlot(
        step,
        t -> {
          List<SlowReading> means =
              periodSlots > 0 && (t + 1) % periodSlots == 0
                  ? means(hidden, t + 1 - periodSlots, t)
                  : List.of();
          means.forEach(mean -> lastMeanBps.put(mean.row(), mean.bps()));
          Estimates estimates =
              model.step(recording.slots().get(t).without(hidden).plus(means)).estimates();
          for (int i = 0; i < links.length && t >= warmUpSlots(); i++) {
            int link = links[i];
            if (periodSlots == 0 || lastMeanBps.containsKey(link)) {
              for (AuditScore score :
                  List.of(requireNonNull(trial.links().get(link)), trial.total())) {
                score.add(
                    truthBps[i][t], lastMeanBps.getOrDefault(link, Double.NaN), estimates, link);
              }
            }
          }
        });
  }

  /** By slot. */
  private double[] truthBps(int link, List<SlowReading> slow) {
    NavigableMap<Long, SlowReading> byEnd = new TreeMap<>();
    slow.forEach(reading -> byEnd.put(reading.endMillis(), reading));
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
}
