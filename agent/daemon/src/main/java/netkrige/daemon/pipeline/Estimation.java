package netkrige.daemon.pipeline;

import java.util.BitSet;
import java.util.List;
import netkrige.collector.slot.Block;
import netkrige.config.Config;
import netkrige.kriging.Estimates;
import netkrige.kriging.Readings;
import netkrige.kriging.paper.PaperEstimator;
import netkrige.kriging.routing.Topology;
import org.jspecify.annotations.Nullable;

/** The daemon's step from link readings to what is stored and served. For the slot's thread. */
public final class Estimation {
  /** A slot's estimates, and the same packed for the store. */
  public record Result(Estimates estimates, List<Block> blocks) {}

  private final BitSet measuredRows;
  private final @Nullable PaperEstimator estimator;
  private final LinkBlocks blocks;

  public Estimation(Config config, Topology topology, BitSet measuredRows) {
    this.measuredRows = measuredRows;
    // With no links this is a plain collector, which may have far more routers than a model could.
    estimator =
        topology.links().isEmpty()
            ? null
            : new PaperEstimator(
                topology, Topologies.survey(topology, config.model().demands()), measuredRows);
    blocks = new LinkBlocks(topology, measuredRows);
  }

  public Result process(Readings readings) {
    Estimates estimates =
        estimator == null ? Estimates.of(readings, measuredRows) : estimator.estimate(readings);
    return new Result(estimates, blocks.pack(estimates));
  }
}
