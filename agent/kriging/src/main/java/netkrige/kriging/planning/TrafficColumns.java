package netkrige.kriging.planning;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.Flows;
import netkrige.kriging.matrix.FlowErrors;
import netkrige.kriging.matrix.RateBands;
import netkrige.network.Estimates;

/**
 * The traffic that a plan starts from. Each flow has a column for its rate in each slot, and then
 * one for each draw of its error, so one pass over the flows that move serves them all. Immutable.
 */
final class TrafficColumns {
  final Flows flows;
  final float[][] byFlow;
  private final List<RateBands> rows;
  private final double[] meanBps;

  /** By slot, its traffic over the mean of all slots. */
  private final double[] growth;

  TrafficColumns(Flows flows, FlowErrors errors, List<SlotTraffic> slots) {
    this.flows = flows;
    rows = slots.stream().map(SlotTraffic::rows).toList();
    byFlow = new float[flows.count()][columnCount()];
    meanBps = new double[flows.count()];
    for (int slot = 0; slot < slots.size(); slot++) {
      setColumn(slots.get(slot).flowBps(), slot);
      Matrices.addTimes(meanBps, 1.0 / slots.size(), slots.get(slot).flowBps());
    }
    double usualBps = sum(meanBps);
    growth = Matrices.vector(slots.size(), slot -> sum(slots.get(slot).flowBps()) / usualBps);
    errors.draw(
        flows,
        meanBps,
        Matrices.vector(flows.topology().rowCount(), this::usualDeviationBps),
        (errorBps, draw) -> setColumn(errorBps, slots.size() + draw));
  }

  private static double sum(double[] bps) {
    return 1 + Math.max(0, Arrays.stream(bps).sum());
  }

  private void setColumn(double[] bps, int column) {
    for (int flow = 0; flow < bps.length; flow++) {
      byFlow[flow][column] = (float) bps[flow];
    }
  }

  private double usualDeviationBps(int row) {
    return rows.stream()
        .filter(slot -> slot.isKnown(row))
        .mapToDouble(slot -> slot.deviationBps(row))
        .average()
        .orElse(Double.NaN);
  }

  int slotCount() {
    return rows.size();
  }

  int columnCount() {
    return rows.size() + FlowErrors.DRAWS;
  }

  RateBands rows(int slot) {
    return rows.get(slot);
  }

  double usualBps(int flow) {
    return Math.max(0, meanBps[flow]);
  }

  double growth(int slot) {
    return growth[slot];
  }

  /** Half the band, at the mean traffic, of some sum of flows that is given by column. */
  double doubtBps(IntToDoubleFunction sumByColumn) {
    double squares = 0;
    for (int column = slotCount(); column < columnCount(); column++) {
      double errorBps = sumByColumn.applyAsDouble(column);
      squares += errorBps * errorBps;
    }
    return Estimates.Z95 * Math.sqrt(squares / FlowErrors.DRAWS);
  }
}
