package netkrige.collector.rates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.EnumSet;
import java.util.List;
import netkrige.config.SnmpAgent;
import netkrige.network.series.Field;
import netkrige.network.series.Reduction;
import org.junit.jupiter.api.Test;

class RouterRatesTest {
  /** Reductions go by a field's name, so a new field of links must not take one of these. */
  @Test
  void keepsTheReleasedFields() {
    List<Field> fields =
        RouterRates.layout("a", List.of(), EnumSet.allOf(SnmpAgent.Extra.class)).fields();

    assertThat(fields)
        .extracting(Field::name, Reduction::of)
        .contains(
            tuple("in_bps", Reduction.MEAN),
            tuple("out_bps", Reduction.MEAN),
            tuple("up", Reduction.MIN),
            tuple("speed_bps", Reduction.MEAN),
            tuple("in_pps", Reduction.MEAN),
            tuple("out_pps", Reduction.MEAN),
            tuple("in_errors_ps", Reduction.MEAN),
            tuple("out_errors_ps", Reduction.MEAN),
            tuple("in_discards_ps", Reduction.MEAN),
            tuple("out_discards_ps", Reduction.MEAN));
    assertThat(fields.get(RouterRates.USUAL_FIELD_COUNT).name()).isEqualTo("in_pps");
  }
}
