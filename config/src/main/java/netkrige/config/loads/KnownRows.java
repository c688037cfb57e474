package netkrige.config.loads;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import netkrige.config.NetworkConfig;
import netkrige.network.Topology;

/**
 * The links and edge totals that a file may name.
 *
 * @param measured those that the config reads in every slot
 */
public record KnownRows(List<String> names, List<Double> capacitiesBps, BitSet measured) {
  public static KnownRows of(NetworkConfig network) {
    Topology topology = network.topology();
    return new KnownRows(
        topology.rowNames(),
        Arrays.stream(topology.rowCapacitiesBps()).boxed().toList(),
        network.measuredRows());
  }
}
