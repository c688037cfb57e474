package netkrige.daemon.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.time.Instant;
import java.util.List;
import netkrige.network.Finding;
import netkrige.network.FindingType;
import org.junit.jupiter.api.Test;

class FindingsCsvTest {
  @Test
  void textStaysTextInOneCell() throws IOException {
    StringWriter out = new StringWriter();
    FindingsCsv.write(
        out,
        List.of(
            new Finding(FindingType.OVER_CAPACITY, "a->b", "3G, not \"1G\"", Instant.EPOCH),
            new Finding(FindingType.ROUTER_IMBALANCE, "=cmd(1)", "@x", Instant.EPOCH)));
    assertThat(out.toString().lines())
        .containsExactly(
            "since,type,subject,message",
            "1970-01-01T00:00:00Z,over_capacity,a->b,\"3G, not \"\"1G\"\"\"",
            "1970-01-01T00:00:00Z,router_imbalance,'=cmd(1),'@x");
  }
}
