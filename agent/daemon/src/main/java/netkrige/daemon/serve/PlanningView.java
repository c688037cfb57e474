package netkrige.daemon.serve;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import netkrige.config.NetworkConfig;
import netkrige.daemon.pipeline.Estimation;
import netkrige.daemon.pipeline.JobThread;
import netkrige.datasource.source.NetworkSource.FailureTable;
import netkrige.datasource.source.NetworkSource.FlowTable;
import netkrige.datasource.source.NetworkSource.LinkFailure;
import netkrige.datasource.source.NetworkSource.LinkStatus;
import netkrige.datasource.source.NetworkSource.RouterFlow;
import netkrige.kriging.cancel.Cancellation;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.kriging.matrix.MatrixEstimator;
import netkrige.kriging.matrix.TrafficMatrix;
import netkrige.kriging.planning.Failure;
import netkrige.kriging.planning.WorstCase;
import netkrige.network.Topology;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;

/** The last slot's traffic matrix and worst failures, under one config. Thread-safe. */
final class PlanningView {
  // Shared by all configs, so that a job waits for that of a replaced config to end.
  private static final Executor MATRIX_THREAD = JobThread.named("traffic-matrix");
  private static final Executor FAILURES_THREAD = JobThread.named("worst-failure");

  private final Estimation estimation;
  private final long heapBytes;
  private final SlotResultCache<TrafficMatrix> matrices;
  private final SlotResultCache<List<WorstCase>> worstCases;

  PlanningView(
      NetworkConfig network,
      Estimation estimation,
      Cancellation cancellation,
      Clock clock,
      long heapBytes) {
    this.estimation = estimation;
    this.heapBytes = heapBytes;
    MatrixEstimator estimator = new MatrixEstimator();
    matrices =
        new SlotResultCache<>(
            "the traffic matrix",
            estimator::estimate,
            MATRIX_THREAD,
            cancellation,
            Duration.ofSeconds(2),
            clock);
    worstCases =
        new SlotResultCache<>(
            "the worst failure",
            slot -> WorstCase.of(slot, Failure.singles(topologyOf(slot), network.cablesByRisk())),
            FAILURES_THREAD,
            cancellation,
            Duration.ofSeconds(1),
            clock);
  }

  private static Topology topologyOf(AnsweredSlot slot) {
    return slot.learned().fit().flows().topology();
  }

  /** Null if they can be worked out. */
  private @Nullable String whyNoFlows(@Nullable AnsweredSlot slot) {
    if (slot != null) {
      return PlanningHeap.shortage(topologyOf(slot).flowCount(), heapBytes);
    }
    return estimation.learns()
        ? "there are no flows before the model's first fit"
        : "only the default model, on a config with links, estimates flows";
  }

  /** With a link's row, only the flows that cross it. */
  FlowTable matrix(@Nullable Integer link) {
    AnsweredSlot slot = estimation.lastSlot().orElse(null);
    String whyNot = whyNoFlows(slot);
    if (slot == null || whyNot != null) {
      return new FlowTable(List.of(), whyNot);
    }
    TrafficMatrix matrix = matrices.of(slot);
    List<RouterFlow> flows =
        (link == null ? matrix.largest() : matrix.largestOn(link))
            .stream()
                .map(
                    flow ->
                        new RouterFlow(
                            matrix.time(),
                            flow.source(),
                            flow.destination(),
                            flow.rate(),
                            link == null ? Double.NaN : flow.linkBps()))
                .toList();
    return new FlowTable(flows, null);
  }

  /** Judged by the capacities that the links have now. */
  FailureTable worstFailures(List<LinkStatus> links) {
    AnsweredSlot slot = estimation.lastSlot().orElse(null);
    String whyNot = whyNoFlows(slot);
    if (slot == null || whyNot != null) {
      return new FailureTable(List.of(), whyNot);
    }
    List<WorstCase> cases = worstCases.of(slot);
    return new FailureTable(
        IntStream.range(0, links.size())
            .mapToObj(i -> describe(links.get(i), cases.get(i)))
            .toList(),
        null);
  }

  private static LinkFailure describe(LinkStatus link, WorstCase worst) {
    Failure cause = worst.cause();
    return new LinkFailure(
        link,
        cause == null ? null : cause.kind(),
        cause == null ? null : cause.name(),
        worst.load(),
        worst.state(link.capacityBps()).label(),
        worst.stranded() == null ? Double.NaN : worst.stranded().bps(),
        worst.time());
  }
}
