package netkrige.daemon.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableTest {
  @ParameterizedTest
  @CsvSource({
    "a_share, -0.0, 0.0%",
    "a_share, -0.0004, 0.0%",
    "a_share, -0.002, -0.2%",
    "a_share, 1.234, 123.4%",
    "a_share, 39.484, >999%",
    "a_share, -39.484, <-999%",
    "a, -0.001, 0.00",
    "a_bps, -0.2, 0 b/s"
  })
  void peopleSeeNoNegativeZeroOrHugeShareButScriptsGetTheNumber(
      String key, double number, String shown) {
    Table table = new Table(key);
    table.add(number);
    assertThat(table.text().lines()).last().isEqualTo(shown);
    assertThat(table.json().get(0).get(key).asDouble()).isEqualTo(number);
  }

  @Test
  void anOptionalColumnIsShownOnceItHasAValue() {
    Table table = new Table("link reason").optional("reason");
    table.add("a", null);
    assertThat(table.text()).isEqualTo("LINK\na\n");
    assertThat(table.json().get(0).has("reason")).isTrue();
    table.add("b", "why");
    assertThat(table.text()).isEqualTo("LINK  REASON\na     -\nb     why\n");
  }
}
