package netkrige.daemon.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.slot.Block;
import netkrige.config.NetworkConfig;
import netkrige.config.yaml.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkMeterTest {
  @TempDir Path folder;

  private static RouterRates rates(String router, List<String> names, float... inOutUp) {
    List<Port> ports = names.stream().map(name -> new Port(name, "", "")).toList();
    Block block = Block.blank(RouterRates.layout(router, ports));
    for (int i = 0; i < inOutUp.length; i++) {
      block.set(i / 3, i % 3, inOutUp[i]);
    }
    return new RouterRates(router, ports, block);
  }

  private double[] read(RouterRates... rates) throws IOException {
    NetworkConfig network =
        ConfigFile.read(
                Files.writeString(
                    folder.resolve("n.yaml"),
                    """
        credentials: {c: {version: 2c, community: x}}
        routers: {a: {address: localhost, edge: ['c*']}, b: {address: localhost}}
        links: [{from: a, to: b, capacity: 1G, from_interface: e0, to_interface: e1}]
        """),
                Map.of())
            .network();
    return new LinkMeter(network, Topologies.of(network)).read(Instant.EPOCH, List.of(rates)).bps();
  }

  @Test
  void eitherEndMeasuresBothDirectionsAndTwoCountAsOne() throws IOException {
    RouterRates far = rates("b", List.of("e1"), 102, 30, 1);
    assertThat(read(far)).startsWith(102, 30);
    assertThat(read(far, rates("a", List.of("e0"), Float.NaN, 100, 1))).startsWith(101, 30);
  }

  @Test
  void anEdgeTotalWithAMemberMissingIsMissing() throws IOException {
    double[] bps = read(rates("a", List.of("c1", "c2"), 5, 7, 1, 6, Float.NaN, 1));
    assertThat(bps[2]).isEqualTo(11);
    assertThat(bps[4]).isNaN();
  }
}
