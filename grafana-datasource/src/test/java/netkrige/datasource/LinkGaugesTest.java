package netkrige.datasource;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.List;
import netkrige.datasource.source.NetworkSource;
import netkrige.network.Kind;
import org.junit.jupiter.api.Test;

class LinkGaugesTest {
  private static List<String> samples(NetworkSource network) {
    HttpRouter router =
        new HttpRouter(() -> network, new AccessControl(null, List.of()), new PrometheusRegistry());
    Answer answer =
        router.answer(new HttpRouter.Call("GET", "/metrics/links", "", "", new byte[0]));
    return new String(answer.body(), UTF_8).lines().filter(line -> !line.startsWith("#")).toList();
  }

  @Test
  void aLinkHasItsRateBandAndState() {
    String labels = "{dst=\"a\",link=\"b->a\",src=\"b\"} ";

    assertThat(samples(new SmallNetwork()))
        .contains(
            "netkrige_link_bps" + labels + "9.0E9",
            "netkrige_link_lower_bps" + labels + "4.5E9",
            "netkrige_link_upper_bps" + labels + "1.8E10",
            "netkrige_link_capacity_bps" + labels + "1.0E10",
            "netkrige_link_estimated" + labels + "1.0",
            "netkrige_link_filled" + labels + "1.0",
            "netkrige_link_filled{dst=\"b\",link=\"a->b\",src=\"a\"} 0.0",
            "netkrige_link_up" + labels + "1.0",
            "netkrige_link_estimated{dst=\"b\",link=\"a->b\",src=\"a\"} 0.0",
            "netkrige_link_event{link=\"b->" + SmallNetwork.ODD + "\",type=\"link_down\"} 1.0");
  }

  @Test
  void aLinkWithoutARateHasNoSampleOfIt() {
    assertThat(samples(new SmallNetwork()))
        .filteredOn(line -> line.contains("src=\"" + SmallNetwork.ODD))
        .map(line -> line.substring(0, line.indexOf('{')))
        .containsExactly("netkrige_link_capacity_bps", "netkrige_link_up");
  }

  @Test
  void onceSlotsHaveStoppedOnlyTheCapacitiesAreLeft() {
    NetworkSource stopped =
        new SmallNetwork() {
          @Override
          public List<Check> health() {
            return List.of(new Check("store", true, ""), new Check(Check.SLOTS, false, "behind"));
          }
        };

    assertThat(samples(stopped))
        .hasSize(4)
        .allMatch(line -> line.startsWith("netkrige_link_capacity_bps"));
  }

  @Test
  void labelsAreEscaped() {
    NetworkSource odd =
        new SmallNetwork() {
          @Override
          public List<LinkStatus> links() {
            return List.of(
                LinkStatus.blank("a\"b", "c\\d", "é\nf", null, 1, null, Kind.VIRTUAL, null));
          }
        };

    assertThat(samples(odd))
        .contains("netkrige_link_up{dst=\"é\\nf\",link=\"a\\\"b\",src=\"c\\\\d\"} 1.0");
  }
}
