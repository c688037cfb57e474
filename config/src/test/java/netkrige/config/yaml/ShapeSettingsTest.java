package netkrige.config.yaml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.network.AreaExit;
import netkrige.network.RoutingArea;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys for areas, segments, upstreams and bundles. */
class ShapeSettingsTest {
  @TempDir Path folder;

  private Config read(String a, String b, String link) throws IOException {
    String yaml =
        "routers: {a: {%s}, b: {%s}}\nlinks: [{from: a, to: b, capacity: 10G, %s}]"
            .formatted(a, b, link);
    return ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of());
  }

  private Topology topology(String link) throws IOException {
    return read("", "", link).network().topology();
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0.0.0.0, 0", "257, 257", "0.0.1.1, 257", "255.255.255.255, 4294967295"})
  void anAreaIsANumberOrDotted(String written, long id) throws IOException {
    assertThat(topology("area: " + written).links().get(1).area()).isEqualTo(RoutingArea.ospf(id));
  }

  @Test
  void level1IsLeftByTheNearestBorder() throws IOException {
    assertThat(topology("level: 1-2").areaExit()).isEqualTo(AreaExit.NEAREST);
    assertThat(topology("area: 1").areaExit()).isEqualTo(AreaExit.BEST);
  }

  @Test
  void eachDirectionHasItsCapacityAndBothTheMetric() throws IOException {
    Topology.Link reverse = topology("reverse_capacity: 50M").links().get(1);
    assertThat(reverse.capacityBps()).isEqualTo(5e7);
    assertThat(reverse.metric()).isEqualTo(100);
  }

  @Test
  void everyMemberOfABundleIsRecorded() throws IOException {
    assertThat(read("", "", "from_interface: [e0, 'x*']").network().meteredPorts().get("a"))
        .extracting("text")
        .containsExactly("e0", "x*");
  }

  @Test
  void aPatternThatTakesInAnEdgePortGetsAWarning() throws IOException {
    assertThat(read("edge: [e1]", "", "from_interface: 'e*'").warnings())
        .singleElement()
        .asString()
        .contains("also matches its edge");
  }

  @Test
  void theWayOutOfASegmentMayHaveNoMetric() throws IOException {
    assertThat(read("", "segment: true", "metric: 7, reverse_metric: 0").warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|''|area: 1.2.3|expected an OSPF area",
        "''|''|area: 0.0.0.256|expected an OSPF area",
        "''|''|area: 4294967296|expected an OSPF area",
        "''|''|level: 3|expected 1, 2 or 1-2",
        "''|''|level: 1, area: 1|remove one of the two keys",
        "''|''|reverse_metric: 0|from 1 to",
        "''|''|reverse_capacity: 50|the unit is missing",
        "''|''|from_interface: [e0, e0]|is already used",
        "''|''|from_interface: []|the value is empty",
        "''|''|from_interface: [e0, e1], from_rrd: x.rrd|a file holds one port",
        "''|''|risks: [b]|a router has this name",
        "edge: [e1]|''|from_interface: [e0, e1]|also matches its edge",
        "segment: true|segment: true|metric: 1|joins two segments",
        "upstream: true|upstream: true|metric: 1|joins two upstreams",
        "upstream: true, transit: true|''|metric: 1|an upstream carries nothing",
        "segment: true, overload: true|''|metric: 1|a segment is a LAN",
        "segment: true, edge: e9|''|metric: 1|a segment is a LAN"
      })
  void namesEachMistake(String a, String b, String link, String message) {
    assertThatThrownBy(() -> read(a, b, link))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
