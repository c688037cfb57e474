package netkrige.daemon.study;

import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.kriging.planning.BusyTimes;
import netkrige.network.Readings;
import netkrige.network.Topology;

/**
 * A recording made fit to plan on. A plan seeks out the highest loads, so it would find every
 * glitch, and would fail a second cable during an outage that the recording does not state.
 *
 * @param notes sentences that say what was changed
 */
record ScreenedRecording(Recording recording, List<String> notes) {
  /** If more of a row's readings are impossible, it is the capacity that is wrong. */
  private static final double MAX_GLITCH_SHARE = 0.05;

  private static final int MAX_NAMED = 4;

  static ScreenedRecording of(Recording read, Topology topology) {
    List<Readings> slots = read.slots();
    List<BitSet> glitches = glitches(slots, topology);
    List<BitSet> outages = outages(slots, topology);
    List<Readings> screened = new ArrayList<>();
    for (int t = 0; t < slots.size(); t++) {
      Readings slot = slots.get(t);
      BitSet down = (BitSet) slot.downLinks().clone();
      outages.get(t).stream().flatMap(topology::linksOf).forEach(down::set);
      double[] bps = slot.bps().clone();
      glitches.get(t).stream().forEach(row -> bps[row] = Double.NaN);
      screened.add(new Readings(slot.time(), bps, down, slot.slow(), slot.overrides()));
    }
    List<String> rowNames = topology.rowNames();
    List<String> notes = new ArrayList<>();
    if (glitches.stream().anyMatch(rows -> !rows.isEmpty())) {
      notes.add(
          "Readings of more than twice the capacity were left out: %s."
              .formatted(list(slots, glitches, rowNames::get)));
    }
    if (outages.stream().anyMatch(cables -> !cables.isEmpty())) {
      notes.add(
          "A cable that is usually busy counts as down while it reads zero both ways: %s."
              .formatted(
                  list(slots, outages, cable -> rowNames.get(topology.forwardLinkOf(cable)))));
    }
    return new ScreenedRecording(
        new Recording(read.source(), read.measuredRows(), read.step(), screened), notes);
  }

  /** By slot, the rows. */
  private static List<BitSet> glitches(List<Readings> slots, Topology topology) {
    List<BitSet> glitches = slots.stream().map(slot -> new BitSet()).toList();
    double[] capacitiesBps = topology.rowCapacitiesBps();
    for (int each = 0; each < capacitiesBps.length; each++) {
      int row = each;
      int[] impossible =
          IntStream.range(0, slots.size())
              .filter(
                  t ->
                      slots.get(t).bps()[row]
                          > BusyTimes.IMPOSSIBLE_CAPACITIES * capacitiesBps[row])
              .toArray();
      if (impossible.length > 0
          && impossible.length
              <= MAX_GLITCH_SHARE * slots.stream().filter(slot -> slot.bps()[row] >= 0).count()) {
        IntStream.of(impossible).forEach(t -> glitches.get(t).set(row));
      }
    }
    return glitches;
  }

  /** By slot, the cables. Where most are silent at once, it is the poller that failed. */
  private static List<BitSet> outages(List<Readings> slots, Topology topology) {
    int[] busySlots = new int[topology.cableCount()];
    int[] silentSlots = new int[busySlots.length];
    List<BitSet> outages = new ArrayList<>();
    for (Readings slot : slots) {
      BitSet silent = new BitSet();
      int busyCount = 0;
      for (int cable = 0; cable < busySlots.length; cable++) {
        int link = topology.forwardLinkOf(cable);
        double bps = slot.bps()[link] + slot.bps()[topology.reverseOf(link)];
        busyCount += bps > 0 ? 1 : 0;
        busySlots[cable] += bps > 0 ? 1 : 0;
        silentSlots[cable] += bps == 0 ? 1 : 0;
        silent.set(cable, bps == 0 && !slot.downLinks().get(link));
      }
      outages.add(silent.cardinality() <= busyCount ? silent : new BitSet());
    }
    BitSet idle = new BitSet();
    IntStream.range(0, busySlots.length)
        .filter(cable -> busySlots[cable] <= silentSlots[cable])
        .forEach(idle::set);
    outages.forEach(cables -> cables.andNot(idle));
    return outages;
  }

  /** Each subject with the first and the last slot that has it. */
  private static String list(List<Readings> slots, List<BitSet> bySlot, IntFunction<String> name) {
    BitSet all = new BitSet();
    bySlot.forEach(all::or);
    String named =
        all.stream()
            .limit(MAX_NAMED)
            .mapToObj(
                subject -> {
                  List<Instant> times =
                      IntStream.range(0, slots.size())
                          .filter(t -> bySlot.get(t).get(subject))
                          .mapToObj(t -> slots.get(t).time())
                          .toList();
                  return name.apply(subject)
                      + (times.size() == 1
                          ? " at " + times.get(0)
                          : " between " + times.get(0) + " and " + times.get(times.size() - 1));
                })
            .collect(Collectors.joining(", "));
    int moreCount = all.cardinality() - MAX_NAMED;
    return moreCount > 0 ? named + ", and " + moreCount + " more" : named;
  }
}
