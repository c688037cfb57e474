package netkrige.daemon.service;

import netkrige.collector.grid.Clock;
import netkrige.config.Config;
import netkrige.config.NetworkConfig;
import netkrige.daemon.pipeline.Estimation;
import netkrige.daemon.pipeline.LinkMeter;
import netkrige.daemon.pipeline.Topologies;
import netkrige.daemon.serve.History;
import netkrige.daemon.serve.StoredLinks;
import netkrige.kriging.routing.Topology;

/** All that depends on the routers and links, so that a new config can replace it as one. */
final class Network implements AutoCloseable {
  private final LinkMeter meter;
  private final Estimation estimation;
  private final StoredLinks links;

  Network(Config config, NetworkConfig modelled, History history, Clock clock) {
    Topology topology = Topologies.of(modelled);
    meter = new LinkMeter(modelled, topology);
    estimation = new Estimation(config, topology, meter.measuredRows(), clock);
    links = new StoredLinks(topology, meter.measuredRows(), history);
  }

  LinkMeter meter() {
    return meter;
  }

  Estimation estimation() {
    return estimation;
  }

  StoredLinks links() {
    return links;
  }

  @Override
  public void close() {
    estimation.close();
  }
}
