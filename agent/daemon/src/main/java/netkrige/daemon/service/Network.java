package netkrige.daemon.service;

import netkrige.collector.discovery.OspfFollower;
import netkrige.collector.grid.Clock;
import netkrige.config.Config;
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
  private final LinkMeter meter;
  private final Estimation estimation;
  private final NetworkView view;
  private final @Nullable OspfFollower ospf;

  Network(Config config, NetworkConfig modelled, Backing backing, Clock clock) {
    Topology topology = Topologies.of(modelled);
    meter = new LinkMeter(modelled, topology);
    estimation = new Estimation(config, topology, meter.measuredRows(), clock);
    view = new NetworkView(modelled, topology, meter.measuredRows(), estimation, backing);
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

  @Override
  public void close() {
    if (ospf != null) {
      ospf.close();
    }
    estimation.close();
  }
}
