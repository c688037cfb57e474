package netkrige.datasource;

import static org.assertj.core.api.Assertions.assertThat;

import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.network.PortStatus;
import netkrige.testbed.Loopback;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PortTableTest {
  private static final float NONE = Float.NaN;

  private final List<PortStatus> ports =
      new ArrayList<>(
          List.of(
              port("a", "eth10", "Uplink (b) .*", "a->b", true, true, 50, 0),
              port("a", "eth2", "spare", null, false, false, 0, 0),
              port("a", "Eth1", null, null, true, true, 81, 0),
              port("a", "*", null, null, null, true, NONE, NONE),
              port("b", "eth03", "uplink to a", "b->a", true, true, 80, 0),
              port("b", "eth9", "customer", null, false, true, 0, 0),
              port("b", "ae0", null, null, true, true, 10, 0.1f)));
  private volatile boolean isOnTime = true;
  private HttpEndpoint endpoint;

  private static PortStatus port(
      String router,
      String name,
      String description,
      String link,
      Boolean isUp,
      boolean wasUp,
      float outBps,
      float errorsPs) {
    String reverse = link == null ? null : link.equals("a->b") ? "b->a" : "a->b";
    return new PortStatus(
        router,
        name,
        description,
        link,
        reverse,
        100,
        isUp,
        wasUp,
        outBps / 2,
        outBps,
        errorsPs,
        NONE,
        Float.isNaN(outBps) ? null : SmallNetwork.NOW);
  }

  @BeforeEach
  void serve() throws IOException {
    SmallNetwork network =
        new SmallNetwork() {
          @Override
          public Stream<PortStatus> ports() {
            return ports.stream();
          }

          @Override
          public List<Check> health() {
            return List.of(new Check(Check.SLOTS, isOnTime, ""));
          }
        };
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    endpoint =
        new HttpEndpoint(
            new HttpEndpoint.Settings(address, null, List.of(), null, null),
            () -> network,
            new PrometheusRegistry());
  }

  @AfterEach
  void stop() {
    endpoint.close();
  }

  private HttpResponse<String> get(String query) throws Exception {
    return Loopback.get(endpoint.port(), "/api/v1/" + query);
  }

  private String column(String name, String query) throws Exception {
    return String.join(" ", Loopback.json(get("interfaces?" + query)).findValuesAsText(name));
  }

  @ParameterizedTest
  @CsvSource({
    "'', eth10 eth2 Eth1 * eth03 eth9 ae0",
    "sort=state, eth9 Eth1 ae0 eth03 eth10 * eth2",
    "sort=state&top=2, eth9 Eth1",
    "sort=interface, * ae0 Eth1 eth2 eth03 eth9 eth10",
    "sort=out_bps, eth2 eth9 ae0 eth10 eth03 Eth1 *",
    "sort=-out_bps, Eth1 eth03 eth10 ae0 eth2 eth9 *",
    "sort=-description, eth03 eth10 eth2 eth9 Eth1 * ae0",
    "sort=-router&top=1, eth03",
    "state=down&state=went_down, eth2 eth9",
    "link=b-%3Ea, eth10 eth03",
    "router=b&interface=ae0&interface=eth2, ae0",
    "interface=*, *",
    "search=UPLINK+eth1, eth10",
    "search=.*, eth10",
    "search=+, eth10 eth2 Eth1 * eth03 eth9 ae0"
  })
  void choosesAndSorts(String query, String names) throws Exception {
    assertThat(column("interface", query)).isEqualTo(names);
  }

  @Test
  void sortsByEveryProperty() throws Exception {
    for (var property : Loopback.json(get("interfaces")).get(0).properties()) {
      assertThat(Loopback.json(get("interfaces?sort=-" + property.getKey()))).hasSameSizeAs(ports);
    }
  }

  @Test
  void noPortHasARateWhileSlotsAreLate() throws Exception {
    assertThat(column("state", "")).isEqualTo("ok down overloaded unknown ok went_down errors");
    isOnTime = false;
    assertThat(column("state", "").split(" ")).containsOnly("unknown");
    assertThat(column("in_bps", "").split(" ")).containsOnly("null");
  }

  @Test
  void aNoticeSaysHowManyMatchedIfSomeAreCut() throws Exception {
    assertThat(get("interfaces?top=7").headers().firstValue("Netkrige-Notices")).isEmpty();
    IntStream.range(0, 21_000)
        .forEach(i -> ports.add(port("b", "x" + i, null, null, true, true, 1, 0)));
    HttpResponse<String> all = get("interfaces?search=x&top=99999&sort=-interface");
    assertThat(Loopback.json(all).findValuesAsText("interface"))
        .hasSize(20_000)
        .startsWith("x20999")
        .endsWith("x1000");
    assertThat(all.headers().firstValue("Netkrige-Notices").orElseThrow())
        .contains("21000 ports match");
  }

  @ParameterizedTest
  @CsvSource({
    "interfaces?sort=size, cannot sort by 'size'",
    "interfaces?sort=up&sort=link, sort may be given only once",
    "interfaces?state=bad, unknown state 'bad'",
    "interfaces?link=a-%3Ez, unknown link 'a->z'",
    "interfaces?router=z, unknown router 'z'",
    "interfaces?top=0, top must be a number",
    "interface-traffic?router=a, interface must name one interface"
  })
  void refusesBadInput(String query, String message) throws Exception {
    assertThat(get(query).statusCode()).isEqualTo(400);
    assertThat(get(query).body()).contains(message);
  }
}
