package netkrige.collector.printout;

import static netkrige.collector.printout.DrawnNetwork.describe;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.config.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random networks in each vendor's layout: whole, inside logs, cut and damaged. */
class PrintoutPropertiesTest {
  /** More runs, with -Dscale=10. */
  private static final int SCALE = Integer.getInteger("scale", 1);

  private final Random random = new Random(16);

  private DrawnNetwork network(String names) {
    return new DrawnNetwork(random, 3 + random.nextInt(9), random.nextInt(3), names, 5000);
  }

  @ParameterizedTest
  @EnumSource
  void everyLayoutGivesTheNetwork(Dialect dialect) {
    for (int run = 0; run < 21 * SCALE; run++) {
      DrawnNetwork network = network(List.of("r", "pe-1.ams", "core-frankfurt-").get(run % 3));
      String text = dialect.print(network);
      Printout printout = Printout.read("f", text);
      assertThat(printout.cutShort()).as(text).isNull();
      if (dialect == Dialect.ISIS_IOS && run % 3 == 2) {
        // Nothing but the cut names tells who is on a LAN.
        assertRightOrUnreadable(printout, network, text);
      } else {
        assertThat(describe(printout)).as(text).isEqualTo(network.expected(dialect.isIsis()));
      }
    }
  }

  private static void assertRightOrUnreadable(
      Printout printout, DrawnNetwork network, String text) {
    List<String> read =
        describe(printout).stream().filter(each -> !each.contains("UNREADABLE")).toList();
    assertThat(read).as(text).isSubsetOf(network.expected(true));
    assertThat(printout.announcements()).hasSameSizeAs(network.nodes);
    assertThat(printout.problems().isEmpty()).isEqualTo(read.size() == network.nodes.size());
  }

  @ParameterizedTest
  @EnumSource
  void aTerminalChangesNothing(Dialect dialect) {
    List<UnaryOperator<String>> noises =
        List.of(
            line -> " --More-- " + "\b".repeat(9) + " ".repeat(8) + "\b".repeat(9) + line,
            line -> "---(more 42%)---\r" + " ".repeat(40) + "\r" + line,
            line -> "\033[7m--More--\033[m\r\033[K" + line,
            line -> " --More--         " + line,
            line -> " --More-- " + "^H".repeat(9) + " ".repeat(8) + "^H".repeat(9) + line,
            line -> "\033[1;32m" + line + "\033[0m  ",
            line -> "*Mar  1 00:01:02.003: %OSPF-5-ADJCHG: Process 1, Nbr 10.0.0.1 FULL\n" + line,
            line -> line);
    for (String stamp :
        List.of(
            "",
            "[2026-01-30 22:07:52.759] ",
            "22:07:52 ",
            "Jan  3 22:07:52 ",
            "1/30/2024 10:07:52 PM ",
            "[3.1.2024 9:07:52] ")) {
      DrawnNetwork network = network("r");
      String log =
          "r1#show version\nUptime is 3 weeks\nr1#show database\n"
              + dialect
                  .print(network)
                  .lines()
                  .map(line -> noises.get(random.nextInt(noises.size())).apply(line) + "\n")
                  .collect(Collectors.joining())
              + "r1#show interfaces\n  Hostname: other\n  IP address: 192.0.2.1\nr1#";
      Printout printout = Printout.read("f", stamp + log.replace("\n", "\r\n" + stamp));
      assertThat(describe(printout)).as(log).isEqualTo(network.expected(dialect.isIsis()));
      assertThat(printout.cutShort()).isNull();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCutIsToldOrTakesNoAdjacency(Dialect dialect) {
    for (int run = 0; run < SCALE; run++) {
      DrawnNetwork network = new DrawnNetwork(random, 4, 1, "r", 5000);
      String text = dialect.print(network);
      List<String> whole = network.expected(dialect.isIsis());
      for (int end = 0; end < text.length(); end++) {
        String part = text.substring(0, end);
        Printout printout;
        try {
          printout = Printout.read("f", part);
        } catch (InputException e) {
          assertThat(end).isLessThan(400);
          continue;
        }
        if (printout.cutShort() == null && dialect.isIsis()) {
          assertThat(describe(printout)).as(part).isEqualTo(whole);
        } else if (printout.cutShort() == null || dialect != Dialect.ISIS_FRR) {
          // OSPF's networks may be in another file, and FRR's IDs need the LSPs that were lost.
          assertThat(describe(printout))
              .as(part)
              .filteredOn(each -> !each.contains("UNREADABLE"))
              .isSubsetOf(whole);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void damageGivesOnlyInputExceptions(Dialect dialect) {
    List<String> odd =
        List.of(
            "",
            "0",
            "99999999999999999999",
            "4294967296",
            "256.1.1.1",
            "ff",
            ".",
            "\0",
            "(",
            "-1",
            "x".repeat(300));
    for (int run = 0; run < 150 * SCALE; run++) {
      List<String> pieces =
          new ArrayList<>(
              List.of(
                  dialect
                      .print(network("core-frankfurt-"))
                      .split(run % 2 == 0 ? "\\b" : "(?<=\n)", -1)));
      for (int edit = random.nextInt(12); edit >= 0; edit--) {
        int at = random.nextInt(pieces.size());
        int other = random.nextInt(pieces.size());
        switch (random.nextInt(3)) {
          case 0 -> pieces.set(at, odd.get(random.nextInt(odd.size())));
          case 1 -> pieces.add(at, pieces.get(other));
          default -> Collections.swap(pieces, at, other);
        }
      }
      try {
        assertThat(Printout.read("f", String.join("", pieces)).announcements())
            .doesNotHaveDuplicates()
            .filteredOn(each -> each.standing() == Standing.UNREADABLE)
            .allMatch(each -> each.reaches().isEmpty());
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith("f: ");
      }
    }
  }

  /** The lingering LSPs of dead routers shift FRR's order against the IDs that are listed. */
  @Test
  void frrsSystemIdsAreRightOrSaidToBeUnknown() {
    int runs = 400 * SCALE;
    int[] right = new int[2];
    for (int run = 0; run < runs; run++) {
      boolean isUnnumbered = run % 2 == 1;
      DrawnNetwork network =
          new DrawnNetwork(random, 4 + random.nextInt(20), 0, "r", 1 + random.nextInt(2));
      for (int dead = random.nextInt(3); dead > 0; dead--) {
        network.switchOff(network.nodes.get(random.nextInt(network.nodes.size())));
      }
      String text = Dialect.ISIS_FRR.print(network);
      Printout printout =
          Printout.read("f", isUnnumbered ? text.replaceAll(".*IP Reach.*\n", "") : text);
      // A router with no adjacency left shows nothing by which to know its ID.
      List<String> named =
          describe(printout).stream().filter(each -> !each.matches(".*\\..{4}\\..*")).toList();
      if (network.expected(true).containsAll(named)) {
        right[run % 2]++;
      } else {
        assertThat(printout.problems())
            .as(text)
            .anyMatch(each -> each.contains("show isis hostname"));
      }
    }
    assertThat(right[0]).isGreaterThan(runs / 2 * 98 / 100);
    assertThat(right[1]).isGreaterThan(runs / 2 * 75 / 100);
  }
}
