package netkrige.kriging.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.LearnedFlows;
import netkrige.kriging.matrix.FlowErrors;
import netkrige.kriging.matrix.RateBands;
import netkrige.kriging.routing.Detours;
import netkrige.network.Forecast;
import netkrige.network.NodeKind;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/**
 * The loads of some slots under some routes. Each link keeps its rate, plus the flows that move
 * onto it, less those that leave: {@code after = now + (A_new - A) x}. The doubt in what moves adds
 * to the link's own band. A rate may be above capacity, which is the demand on the link, and is NaN
 * if the link had no estimate. Not thread-safe.
 */
public final class WhatIf {
  /** A rate in the slot where it is highest. The slot is a place in the list that was given. */
  public record Peak(int slot, Forecast rate) {}

  private final TrafficColumns traffic;
  private final RoutingState routes;
  private final Shift shift;

  /**
   * BGP may give a failed upstream's traffic to any one of the others, so a band spans them all.
   */
  private final List<Shift> takeoversByOne = new ArrayList<>();

  private final @Nullable WhatIf earlier;
  private final Rerouting lastChange;

  // What further changes start from. Most plans have none, so each is made when first needed.
  private @Nullable Detours detours;
  private float @Nullable [][] columnsByFlow;

  /** With no change yet. All slots are under these routes. */
  public WhatIf(LearnedFlows learned, RoutingState routes, List<SlotTraffic> slots) {
    traffic =
        new TrafficColumns(learned.fit().under(routes).flows(), new FlowErrors(learned), slots);
    this.routes = routes;
    shift = new Shift(topology().linkCount(), traffic.columnCount());
    earlier = null;
    lastChange = new Rerouting(traffic.flows);
  }

  private WhatIf(WhatIf earlier, RoutingState routes) {
    this.earlier = earlier;
    this.routes = routes;
    traffic = earlier.traffic;
    int[] dead = routes.downLinks().stream().filter(link -> !earlier.routes.isDown(link)).toArray();
    Detours.Change change = earlier.detours().to(routes, -1);
    lastChange = new Rerouting(traffic, change, dead);
    shift = new Shift(earlier.shift, lastChange, earlier.columnsByFlow());
    boolean hadTakeover = !earlier.takeoversByOne.isEmpty();
    int[] upstreams = topology().nodesOf(NodeKind.UPSTREAM).toArray();
    for (int i = 0; i < upstreams.length && (hadTakeover || change.hasTakeover()); i++) {
      takeoversByOne.add(
          new Shift(
              hadTakeover ? earlier.takeoversByOne.get(i) : earlier.shift,
              change.hasTakeover()
                  ? new Rerouting(traffic, earlier.detours().to(routes, upstreams[i]), dead)
                  : lastChange,
              earlier.columnsByFlow()));
    }
  }

  private Detours detours() {
    if (detours == null) {
      detours =
          earlier != null && routes.equals(earlier.routes)
              ? earlier.detours()
              : new Detours(topology(), routes);
    }
    return detours;
  }

  private float[][] columnsByFlow() {
    if (columnsByFlow == null) {
      columnsByFlow =
          lastChange.applyTo(earlier == null ? traffic.byFlow : earlier.columnsByFlow());
    }
    return columnsByFlow;
  }

  /** After one more change. It is quickest where links only go down. */
  public WhatIf under(RoutingState other) {
    return new WhatIf(this, other);
  }

  public Topology topology() {
    return traffic.flows.topology();
  }

  public RoutingState routes() {
    return routes;
  }

  /** Its band reaches as high as that of any slot does. */
  public Peak peak(int link) {
    double doubtBps = traffic.doubtBps(column -> shift.addedBps(link, column));
    int slot = highest(each -> bps(link, each));
    Forecast load = load(link, slot, doubtBps);
    int widest = highest(each -> load(link, each, doubtBps).upper());
    return new Peak(
        slot, new Forecast(load.bps(), load.lower(), load(link, widest, doubtBps).upper()));
  }

  /** A slot with no rate is the lowest. */
  private int highest(IntToDoubleFunction bpsOfSlot) {
    int highest = 0;
    double mostBps = Double.NEGATIVE_INFINITY;
    for (int slot = 0; slot < traffic.slotCount(); slot++) {
      double bps = bpsOfSlot.applyAsDouble(slot);
      if (bps > mostBps) {
        highest = slot;
        mostBps = bps;
      }
    }
    return highest;
  }

  private double bps(int link, int slot) {
    return routes.isDown(link)
        ? 0
        : Math.max(0, traffic.rows(slot).bps()[link] + shift.addedBps(link, slot));
  }

  private Forecast load(int link, int slot, double usualDoubtBps) {
    if (routes.isDown(link)) {
      return new Forecast(0, 0, 0);
    }
    Forecast before = traffic.rows(slot).at(link);
    double bps = bps(link, slot);
    double movedDoubtBps =
        Tuning.MOVED_WIDENING
            * together(
                traffic.growth(slot) * usualDoubtBps, Tuning.ROUTING_DOUBT * (bps - before.bps()));
    double leastBps = 0;
    double mostBps = 0;
    for (Shift toOne : takeoversByOne) {
      double beyondBps = toOne.addedBps(link, slot) - shift.addedBps(link, slot);
      leastBps = Math.min(leastBps, beyondBps);
      mostBps = Math.max(mostBps, beyondBps);
    }
    return Forecast.within(
        bps,
        bps + leastBps - together(movedDoubtBps, before.bps() - before.lower()),
        bps + mostBps + together(movedDoubtBps, before.upper() - before.bps()),
        Double.POSITIVE_INFINITY);
  }

  /** Of two independent doubts. {@code Math.hypot} is many times slower. */
  private static double together(double oneBps, double otherBps) {
    return Math.sqrt(oneBps * oneBps + otherBps * otherBps);
  }

  /** Whether the last change may have moved a link's load. */
  boolean touches(int link) {
    return earlier != null && (shift.differsAt(link, earlier.shift) || !takeoversByOne.isEmpty());
  }

  /** One slot's traffic as these routes would have carried it. Edge totals stay as they were. */
  public SlotTraffic traffic(int slot) {
    RateBands before = traffic.rows(slot);
    RateBands rows =
        RateBands.of(
            before.bps().length,
            row ->
                topology().isLink(row)
                    ? load(row, slot, traffic.doubtBps(column -> shift.addedBps(row, column)))
                    : before.at(row));
    float[][] columns = columnsByFlow();
    return new SlotTraffic(Matrices.vector(columns.length, flow -> columns[flow][slot]), rows);
  }

  /** The pairs of routers that the last change leaves with no path. */
  IntStream strandedPairs() {
    return lastChange.strandedPairs();
  }

  /**
   * The traffic that the last change leaves with no path; empty if no pair lost its path. It is NaN
   * if a dead link has no estimate, since the flows there are only a shape.
   */
  public Optional<Peak> stranded() {
    if (strandedPairs().findAny().isEmpty()) {
      return Optional.empty();
    }
    int slot = highest(shift::strandedBps);
    double bps =
        routes.downLinks().stream().allMatch(traffic.rows(slot)::isKnown)
            ? shift.strandedBps(slot)
            : Double.NaN;
    double doubtBps = traffic.growth(slot) * traffic.doubtBps(shift::strandedBps);
    return Optional.of(
        new Peak(
            slot, Forecast.within(bps, bps - doubtBps, bps + doubtBps, Double.POSITIVE_INFINITY)));
  }

  /** The rate in one slot of some of the pairs that the last change strands. */
  double strandedBps(IntPredicate isCounted, int slot) {
    return strandedPairs().filter(isCounted).mapToDouble(flow -> traffic.byFlow[flow][slot]).sum();
  }
}
