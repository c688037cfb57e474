package netkrige.daemon.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.kriging.planning.Failure;
import netkrige.kriging.planning.LoadState;
import netkrige.kriging.planning.SingleFailures;
import netkrige.kriging.planning.WhatIf;
import netkrige.network.Estimates;
import netkrige.network.Forecast;
import netkrige.network.Topology;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;

/** The tables and sentences of {@code what-if}. */
public final class PlanReport {
  private static final String AFTER = "after_bps lower_bps upper_bps utilization_share state";

  /** A peak that the chosen slots miss by less of the capacity is not worth a sentence. */
  private static final double NOTED_MISS_SHARE = 0.005;

  private final ChosenSlots chosen;
  private final Topology topology;
  private final boolean isPeak;
  private final double[] missedPeakBps;

  public PlanReport(ChosenSlots chosen, SlotChoice choice) {
    this.chosen = chosen;
    topology = chosen.current().flows().flows().topology();
    isPeak = choice instanceof SlotChoice.Busiest;
    missedPeakBps =
        Matrices.vector(
            topology.linkCount(),
            link -> isPeak ? Math.max(0, chosen.peaksBps()[link] - highestBps(link)) : 0);
  }

  private double highestBps(int link) {
    return chosen.slots().stream()
        .mapToDouble(slot -> slot.estimates().bps()[link])
        .filter(bps -> !Double.isNaN(bps))
        .max()
        .orElse(0);
  }

  /** By link, how far its highest reading is above its rates in the chosen slots. */
  public double[] missedPeakBps() {
    return missedPeakBps;
  }

  public Report ofChange(WhatIf changed) {
    List<WhatIf.Peak> loads = byLink(changed::peak);
    Table table = table("link kind now_bps " + AFTER);
    for (int link : fullestFirst(loads)) {
      WhatIf.Peak load = loads.get(link);
      Estimates then = estimates(load);
      Forecast after = load.rate();
      add(
          table,
          load,
          name(link),
          then.kind()[link].label(),
          then.bps()[link],
          after.bps(),
          after.lower(),
          after.upper(),
          after.bps() / capacityBps(link),
          state(changed, link, after, false));
    }
    return withNotes(new Report().table("links", table), changed);
  }

  public Report ofFailures(WhatIf changed, SingleFailures failures) {
    List<WhatIf.Peak> loads = byLink(link -> failures.worst(link).load());
    Table table = table("link now_bps worst_failure " + AFTER + " failure_kind");
    for (int link : fullestFirst(loads)) {
      WhatIf.Peak load = loads.get(link);
      Failure cause = failures.worst(link).cause();
      Forecast after = load.rate();
      add(
          table,
          load,
          name(link),
          estimates(load).bps()[link],
          cause == null ? null : cause.name(),
          after.bps(),
          after.lower(),
          after.upper(),
          after.bps() / capacityBps(link),
          state(changed, link, after, failures.strandedByCutOf(link) != null),
          cause == null ? null : cause.kind());
    }
    Report report = new Report().table("worst", table).table("stranded", stranded(failures));
    if (!failures.strandings().isEmpty()) {
      report.note(
          "The failures in the second table strand traffic: it is left with no path, so it loads no link. A link is unprotected if its own cut does that.");
    }
    if (failures.strandings().stream().anyMatch(each -> each.cause().isRouter())) {
      report.note(
          "A router is listed there only if it cuts others off. OWN is the part that starts or ends at it.");
    }
    if (changed.stranded().isPresent() && !failures.strandings().isEmpty()) {
      report.note("That table leaves out what the other changes have stranded already.");
    }
    return withNotes(report, changed);
  }

  private Table stranded(SingleFailures failures) {
    Table table = table("failure stranded_bps lower_bps upper_bps own_bps failure_kind");
    failures.strandings().stream()
        .sorted(Comparator.comparingDouble(each -> -each.traffic().rate().bps()))
        .forEach(
            each ->
                add(
                    table,
                    each.traffic(),
                    each.cause().name(),
                    each.traffic().rate().bps(),
                    each.traffic().rate().lower(),
                    each.traffic().rate().upper(),
                    each.ownBps(),
                    each.cause().kind()));
    return table;
  }

  /** At the peak each row has a time of its own. */
  private Table table(String keys) {
    return new Table(isPeak ? keys + " time" : keys);
  }

  private void add(Table table, WhatIf.Peak peak, @Nullable Object... cells) {
    List<@Nullable Object> row = new ArrayList<>(Arrays.asList(cells));
    if (isPeak) {
      row.add(estimates(peak).time().toString());
    }
    table.add(row.toArray());
  }

  private List<WhatIf.Peak> byLink(IntFunction<WhatIf.Peak> load) {
    return IntStream.range(0, topology.linkCount()).mapToObj(load).toList();
  }

  private List<Integer> fullestFirst(List<WhatIf.Peak> loads) {
    return IntStream.range(0, loads.size())
        .boxed()
        .sorted(
            Comparator.comparingDouble(link -> -loads.get(link).rate().bps() / capacityBps(link)))
        .toList();
  }

  private String state(WhatIf changed, int link, Forecast load, boolean isUnprotected) {
    return LoadState.of(changed.routes().isDown(link), load, capacityBps(link), isUnprotected)
        .label()
        .replace('_', ' ');
  }

  private Report withNotes(Report report, WhatIf changed) {
    changed.stranded().map(this::strandedNote).ifPresent(report::note);
    chosen.notes().forEach(report::note);
    report.note("Every rate after a change is an estimate, with a 95% band.");
    List<AnsweredSlot> slots = chosen.slots();
    if (slots.stream().anyMatch(slot -> !slot.routes().equals(chosen.current().flows().routes()))) {
      report.note(
          "The routing was not always as it is now. Past traffic is laid over the newest routes, but NOW is the rate as it was.");
    }
    double missedShare =
        IntStream.range(0, missedPeakBps.length)
            .mapToDouble(link -> missedPeakBps[link] / capacityBps(link))
            .max()
            .orElse(0);
    if (missedShare > NOTED_MISS_SHARE) {
      report.note(
          String.format(
              Locale.ROOT,
              "Some links peaked at other times, higher by up to %.1f%% of their capacity. Their bands allow for that.",
              100 * missedShare));
    }
    String time =
        isPeak
            ? "Each row is of its worst among %d busy slots from %s to %s; NOW is the rate at that TIME."
                .formatted(
                    slots.size(),
                    slots.get(0).estimates().time(),
                    slots.get(slots.size() - 1).estimates().time())
            : ChosenSlots.timeNote(chosen.current(), slots.get(0));
    return report.note(time + " " + chosen.current().flowSource());
  }

  private String strandedNote(WhatIf.Peak stranded) {
    Forecast rate = stranded.rate();
    if (Double.isNaN(rate.bps())) {
      return "Some traffic is left with no path, and so is stranded.";
    }
    return "About %s is left with no path, and so is stranded: from %s to %s%s."
        .formatted(
            Units.formatBps(rate.bps()),
            Units.formatBps(rate.lower()),
            Units.formatBps(rate.upper()),
            isPeak ? ", at " + estimates(stranded).time() : "");
  }

  private Estimates estimates(WhatIf.Peak peak) {
    return chosen.slots().get(peak.slot()).estimates();
  }

  private String name(int link) {
    return topology.links().get(link).name();
  }

  private double capacityBps(int link) {
    return chosen.current().overrides().capacityBps(topology, link);
  }
}
