package netkrige.config.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MaskingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          http://me:p@ss@host/a            | http://<secret>@host/a
          /etc/https:/host/a?pass: no file | /etc/https:/host/a?<secret>: no file
          see http://me:pa?ss@host; or not | see http://<secret>; or not
          http://host?u=me@home&p=pass     | http://<secret>
          option '--token=pass' is unknown | option '--token=<secret>' is unknown
          """)
  void hidesOnlyTheSecret(String message, String masked) {
    assertThat(Masking.mask(message)).isEqualTo(masked);
    assertThat(Masking.mask(masked)).isEqualTo(masked);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "expected a URL such as http://127.0.0.1:8086",
        "/etc/token:12: http.token: missing",
        "did you mean 'a@b->c#d'?"
      })
  void leavesOtherTextAlone(String message) {
    assertThat(Masking.mask(message)).isEqualTo(message);
  }

  @Test
  void aQuoteIsMaskedBeforeItIsShortened() {
    assertThat(Spelling.quote("http://me:" + "x".repeat(80) + "@host"))
        .isEqualTo("'http://<secret>@host'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Zx9+kQ/7 part&x==",
        "Zx9%2BkQ%2F7%20part%26x%3D%3D",
        "Zx9%2bkQ/7+part%26x%3d%3d",
        "Zx9+kQ\\/7 part\\u0026x==",
        "Zx9&#43;kQ&#x2F;7 part&amp;x=="
      })
  void anEchoIsMaskedHoweverItIsEscaped(String echo) {
    assertThat(Masking.maskEcho("Token%20" + echo + "%0A", "Zx9+kQ/7 part&x=="))
        .isEqualTo("Token%20<secret>%0A");
  }
}
