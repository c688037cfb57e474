package netkrige.datasource;

import static org.assertj.core.api.Assertions.assertThat;

import netkrige.datasource.source.LinkState;
import netkrige.network.Kind;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkStateTest {
  /** Rates are in percent of the capacity. */
  @ParameterizedTest
  @CsvSource({
    "MEASURED, 80, 0, 100, OK",
    "MEASURED, 81, 10, 20, OVERLOADED",
    "MEASURED, 81, NaN, NaN, OVERLOADED",
    "MEASURED, 10, 85, 95, OK",
    "MEASURED, NaN, NaN, NaN, UNKNOWN",
    "VIRTUAL, 90, 81, 100, OVERLOADED",
    "FILLED, 120, 90, 190, OVERLOADED",
    "VIRTUAL, 85, 70, 100, AT_RISK",
    "VIRTUAL, 70, 50, 100, OK",
    "VIRTUAL, 95, 15, 100, UNKNOWN",
    "FILLED, 5, 0, 80, UNKNOWN",
    "VIRTUAL, NaN, NaN, NaN, UNKNOWN"
  })
  void anEstimateIsJudgedByItsBand(
      Kind kind, double bps, double lower, double upper, LinkState state) {
    assertThat(LinkState.of(kind, bps, lower, upper, 100)).isEqualTo(state);
  }
}
