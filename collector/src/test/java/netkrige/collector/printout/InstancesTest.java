package netkrige.collector.printout;

import static netkrige.collector.printout.DrawnNetwork.describe;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which of several instances and processes is read. */
class InstancesTest {
  private static final String HEADING =
      "OSPF Router with ID (1.1.1.1) (Process ID %d)\n%s Link States (Area 0)\n";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "  Metric: 1 MT (IPv6 Unicast) IS-Extended x.00\n",
        "  NLPID: 0x8e\n  Metric: 1 IS-Extended x.00\n"
      })
  void anInstanceWithoutIpv4LosesHoweverLargeItIs(String body) {
    String text =
        """
        Tag six:
        IS-IS Level-2 Link State Database:
        x.00-00 0x1 0x1 900 0/0/0
        @y.00-00 0x1 0x1 900 0/0/0
        @z.00-00 0x1 0x1 900 0/0/0
        @Tag four:
        IS-IS Level-2 Link State Database:
        a.00-00 0x1 0x1 900 0/0/0
          NLPID: 0xCC 0x8E
          Metric: 1 IS-Extended b.00
        b.00-00 0x1 0x1 900 0/0/0
          Metric: 1 IS-Extended a.00
        """;
    assertThat(describe(Printout.read("f", text.replace("@", body))))
        .containsExactly("a [b=1]", "b [a=1]");
  }

  /** Process n has n + 1 routers on one LAN. */
  private static String routers(int process) {
    StringBuilder text = new StringBuilder(HEADING.formatted(process, "Router"));
    for (int router = 0; router <= process; router++) {
      text.append(
          """
          LS age: 5
          LS Type: Router Links
          Link State ID: 10.0.%1$d.%2$d
          Number of Links: 1
          Link connected to: a Transit Network
          (Link ID) Designated Router address: 10.9.%1$d.1
          (Link Data) Router Interface address: 10.9.%1$d.1%2$d
          TOS 0 Metrics: 10
          """
              .formatted(process, router));
    }
    return text.toString();
  }

  private static String lan(int process) {
    StringBuilder text = new StringBuilder(HEADING.formatted(process, "Net"));
    text.append("LS age: 5\nLS Type: Network Links\nLink State ID: 10.9." + process + ".1\n");
    for (int router = 0; router <= process; router++) {
      text.append("Attached Router: 10.0.%d.%d\n".formatted(process, router));
    }
    return text.toString();
  }

  private static Printout lansBeside(String routers, String lans) {
    return Objects.requireNonNull(
        Printout.together(Map.of("r", Printout.read("r", routers), "n", Printout.read("n", lans)))
            .get("n"));
  }

  @Test
  void networkLsasAreThoseOfTheRoutersProcess() {
    String routers = routers(1) + routers(2);
    String second = "10.9.2.1 [10.0.2.0=0, 10.0.2.1=0, 10.0.2.2=0]";
    Printout lans = lansBeside(routers, lan(1) + lan(2) + lan(3));
    assertThat(describe(lans)).containsExactly(second);
    assertThat(lans.problems()).singleElement().asString().contains("'1', '3' were left out");
    assertThat(describe(Printout.read("f", routers + "b#show\n" + lan(1) + lan(2))))
        .hasSize(4)
        .contains(second);
  }

  @Test
  void anotherProcessesNetworkLsasAreNeverMerged() {
    Printout lans = lansBeside(routers(2), lan(1));
    assertThat(lans.announcements()).isEmpty();
    assertThat(lans.problems()).singleElement().asString().contains("'1' were left out");
    assertThat(lansBeside(routers(2), lan(2).replace("ID 2", "ID 7")).problems()).isEmpty();
  }
}
