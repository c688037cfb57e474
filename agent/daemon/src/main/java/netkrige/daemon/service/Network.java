package netkrige.daemon.service;

import java.util.BitSet;
import netkrige.collector.discovery.OspfFollower;
import netkrige.collector.grid.Clock;
import netkrige.config.Config;
import netkrige.config.ModelConfig;
import netkrige.config.NetworkConfig;
import netkrige.daemon.pipeline.Estimation;
import netkrige.daemon.pipeline.LinkMeter;
import netkrige.daemon.pipeline.Topologies;
import netkrige.daemon.serve.Backing;
import netkrige.daemon.serve.NetworkView;
import netkrige.kriging.routing.Topology;
import org.jspecify.annotations.Nullable;

/** All that depends on the routers and links, so that a new config can replace it as one. */
final class Network implements AutoCloseable {
  /** What a model is made from. While it stays the same, a reload keeps the running model. */
  private record Basis(
      Topology topology, BitSet measuredRows, ModelConfig model, NetworkConfig.Routing routing) {}

  private final NetworkConfig modelled;
  private final LinkMeter meter;
  private final Basis basis;
  private final Estimation estimation;
  private final NetworkView view;
  private final @Nullable OspfFollower ospf;

  /**
   * Takes over from {@code previous}, which needs no closing afterwards, and is unharmed if this
   * throws.
   */
  Network(
      Config config,
      NetworkConfig modelled,
      Backing backing,
      Clock clock,
      @Nullable Network previous) {
    Topology topology = Topologies.of(modelled);
    this.modelled = modelled;
    meter =
        previous != null && previous.modelled.equals(modelled)
            ? previous.meter
            : new LinkMeter(modelled, topology);
    basis = new Basis(topology, meter.measuredRows(), config.model(), modelled.routing());
    if (previous != null && previous.basis.equals(basis)) {
      estimation = previous.estimation;
    } else {
      if (previous != null) {
        previous.estimation.save();
      }
      estimation =
          new Estimation(
              config,
              topology,
              meter.measuredRows(),
              clock,
              previous == null ? null : previous.estimation);
    }
    view = new NetworkView(modelled, topology, meter.measuredRows(), estimation, backing);
    if (previous != null) {
      previous.stopFollowing();
    }
    ospf =
        modelled.routing() == NetworkConfig.Routing.OSPF
            ? new OspfFollower(modelled, clock, estimation::followRouting)
            : null;
  }

  LinkMeter meter() {
    return meter;
  }

  Estimation estimation() {
    return estimation;
  }

  NetworkView view() {
    return view;
  }

  private void stopFollowing() {
    if (ospf != null) {
      ospf.close();
    }
  }

  @Override
  public void close() {
    stopFollowing();
    estimation.close();
  }
}
