package netkrige.collector.printout;

import static netkrige.collector.printout.DrawnNetwork.describe;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Printouts that syslog, a narrow terminal or the end of a session got in the way of. */
class DisturbedPrintoutTest {
  private static final List<String> MESSAGES =
      List.of(
          "\n*Mar  1 00:12:01.123: %SYS-5-CONFIG_I: Configured from console\n",
          "000123: *Mar  1 00:12:01.123: %SYS-5-CONFIG_I: Configured from console\n",
          "\n1d02h: %LINK-3-UPDOWN: down\n\n1d02h: %LINK-3-UPDOWN: up\n",
          "\nRP/0/RP0/CPU0:Jan 30 22:07:52.759 UTC: ifmgr[200]: %PKT_INFRA-LINK-3-UPDOWN : up\n",
          "\n2024 Jan 30 22:07:52 n1 %$ VDC-1 %$ %ETHPORT-5-IF_UP: up\n",
          "\nJan 30 22:07:52 r1 rpd[1234]: RPD_ISIS_ADJUP: up\n");

  /** Router c has withdrawn its link to b, and b has not yet. */
  private static final String ONE_SIDED =
      """
      IS-IS Level-2 Link State Database:
      a.00-00 0x00000001 0x1234 900 0/0/0
        Hostname: a
        Metric: 1 IS-Extended b.00
        Metric: 2 IS-Extended c.00
      b.00-00 0x00000001 0x1234 900 0/0/0
        Hostname: b
        Metric: 1 IS-Extended a.00
        Metric: 3 IS-Extended c.00
      c.00-00 0x00000001 0x1234 900 0/0/0
        Hostname: c
        Metric: 2 IS-Extended a.00
      """;

  private final DrawnNetwork network = new DrawnNetwork(new Random(3), 3, 1, "core", 5000);

  private static Printout read(String text) {
    return Printout.read("f", text);
  }

  @ParameterizedTest
  @EnumSource
  void aSyslogMessageAnywhereChangesNothing(Dialect dialect) {
    String text = dialect.print(network);
    for (int at = 0; at < text.length(); at++) {
      String log =
          "r#show\n%s%s%sr#"
              .formatted(
                  text.substring(0, at), MESSAGES.get(at % MESSAGES.size()), text.substring(at));
      Printout printout = read(log);
      assertThat(describe(printout)).as(log).isEqualTo(network.expected(dialect.isIsis()));
      assertThat(printout.cutShort()).as(log).isNull();
    }
  }

  @Test
  void aLineInThreePiecesIsJoined() {
    String message = MESSAGES.get(0);
    String text = ONE_SIDED.replace("Metric: 3 IS", "Met" + message + "ric: 3 I" + message + "S");
    assertThat(describe(read(text + "a#"))).contains("b [a=1, c=3]");
  }

  @Test
  void aHostNameThatMoreFollowsIsJoined() {
    String text = ONE_SIDED.replace("name: b", "name: b" + MESSAGES.get(0) + "erlin   Length : 6");
    assertThat(describe(read(text + "a#"))).contains("berlin [a=1, c=3]");
  }

  @Test
  void whatCannotBeJoinedLeavesTheEntryUnreadable() {
    for (String text :
        List.of(
            ONE_SIDED.replace("Metric: 3", "Met\nnoise\nric: 3"),
            ONE_SIDED.replace("c.00-00", "c.00\nnoise\n-00").replace("  Hostname: c\n", ""),
            ONE_SIDED.replaceFirst("c.00-00.*\n", ""))) {
      assertThat(describe(read(text + "a#"))).as(text).contains("b UNREADABLE []");
      assertThat(read(text + "a#").cutShort()).contains("in the LSP of 'b'");
    }
    String ospf = Dialect.OSPF_IOS.print(network).replaceFirst("Attached", "Att\nnoise\nached");
    assertThat(read(ospf + "a#").cutShort()).matches("the LSA of .* routers, but shows \\d");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "---(more 60%)---[abort]\n\na#",
        "---(more 60%)---\r      \r\n{master:0}\na#",
        " --More-- \n*Mar  1 00:12:01.123: %SYS-5-CONFIG_I: Configured\na#",
        "Connection to a closed by remote host.\nuser@jump:~$ ",
        "client_loop: send disconnect: Broken pipe\njump#",
        "^C\na#",
        "user@jump:~$ ",
        "[root@jump ~]# "
      })
  void aPromptAfterAnInterruptionHidesNoCut(String end) {
    assertThat(read("a#show\n" + ONE_SIDED + end).cutShort()).isNotNull();
    assertThat(describe(read("a#show\n" + ONE_SIDED + end))).contains("c UNREADABLE []");
  }

  @Test
  void aLinkThatOneEndHasWithdrawnIsNoCutOfTheFile() {
    for (String log :
        List.of(
            "a#show\n%sa#exit\nConnection to a closed by remote host.\nuser@jump:~$ ",
            "a#show\n%sb#show clock\n",
            "u@a> show\n%s---(more 100%%)---[abort]\n{master}\nu@a> ",
            "user@jump:~$ ssh a show\n%suser@jump:~$ ")) {
      Printout printout = read(log.formatted(ONE_SIDED));
      assertThat(printout.cutShort()).as(log).isNull();
      assertThat(describe(printout)).contains("c [a=2]");
    }
  }

  @Test
  void aPromptDoesNotStandInForTheEndOfAnLspOrOfANumber() {
    String junos = Dialect.ISIS_JUNOS.print(network);
    assertThat(read(junos.substring(0, junos.lastIndexOf("  No queued")) + "u@a> ").cutShort())
        .contains("lacks the line that ends");
    String ospf = Dialect.OSPF_IOS.print(network).replaceFirst("\\d\n$", "\n");
    assertThat(read(ospf + "Connection to a closed.\na$ ").cutShort()).contains("incomplete");
  }

  @ParameterizedTest
  @EnumSource(names = {"ISIS_IOS", "ISIS_NX_OS", "ISIS_JUNOS", "OSPF_JUNOS"})
  void wrappedLinesAreJoinedAndTold(Dialect dialect) {
    Printout printout = read(dialect.print(network).replaceAll("(.{44})(?=.)", "$1\n") + "r#");
    assertThat(describe(printout)).isEqualTo(network.expected(dialect.isIsis()));
    assertThat(printout.problems()).anyMatch(each -> each.matches(".*wrapped.* 44 .*width.*"));
    assertThat(read(dialect.print(network)).problems()).isEmpty();
  }

  @Test
  void aWrappedFileThatCannotBeJoinedNamesTheCause() {
    String text = Dialect.ISIS_IOS.print(network).replaceAll("(.{44})(?=.)", "$1\n");
    assertThat(read(text.replaceFirst("IS-Extended", "\nIS-Extended")).cutShort())
        .contains("wrapped");
  }
}
