package netkrige.collector.outside;

import static org.assertj.core.api.Assertions.assertThat;

import netkrige.collector.outside.PortSample.GaugeValue;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PortSeriesTest {
  @ParameterizedTest
  @ValueSource(strings = {"1", "1.0", "UP", " Up ", "up(1)", "true", "openconfig-interfaces:UP"})
  void readsUp(String text) {
    assertThat(PortSeries.status(7, text)).contains(new GaugeValue(7, 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"2", "7.0", "0", "down(2)", "LOWER_LAYER_DOWN", "notPresent", "false"})
  void readsDown(String text) {
    assertThat(PortSeries.status(7, text)).contains(new GaugeValue(7, 0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "4", "unknown(4)", "noSuchInstance", "1500", "updating"})
  void whatIsNoStatusTakesNoLinkDown(String text) {
    assertThat(PortSeries.status(7, text)).isEmpty();
  }
}
