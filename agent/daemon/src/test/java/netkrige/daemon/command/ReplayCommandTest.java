package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.daemon.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayCommandTest {
  @TempDir Path folder;

  private Cli replay(String loads, String out) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("n.yaml"),
            """
        routers: {a: {}, b: {transit: true}, 'c,"d': {}}
        links: [{from: a, to: b, capacity: 1G}, {from: b, to: 'c,"d', capacity: 1G}]
        """);
    return Cli.run(
        "replay",
        "--config",
        config,
        "--model",
        "paper",
        "--loads",
        Files.writeString(folder.resolve("in.csv"), loads),
        "--out",
        folder.resolve(out));
  }

  @Test
  void writesARowForEachSlotAndLink() throws IOException {
    assertThat(
            replay(
                    "time,a->b,b->a\n2004-03-01T00:05:00Z,1000,300\n2004-03-01T00:10:00Z,2000,\n",
                    "out.csv")
                .status())
        .isZero();
    List<String> lines = Files.readAllLines(folder.resolve("out.csv"));
    assertThat(lines)
        .hasSize(9)
        .startsWith("time,link,kind,bps,lower,upper,expected,p_value")
        .contains("2004-03-01T00:10:00Z,\"b->c,\"\"d\",virtual,2000,2000,2000,2000,");
    assertThat(lines.get(6)).startsWith("2004-03-01T00:10:00Z,b->a,filled,");
  }

  @Test
  void keepsTheOldOutputWhenALateRowIsBad() throws IOException {
    Files.writeString(folder.resolve("out.csv"), "precious");
    String rows =
        IntStream.range(0, 50)
            .mapToObj(i -> (1_000_000_000 + 10 * i) + ",5\n")
            .collect(Collectors.joining());
    Cli cli = replay("time,a->b\n" + rows + "2000000000,lots\n", "out.csv");
    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err()).hasLineCount(1).contains("in.csv:52: column a->b has 'lots'");
    assertThat(folder.resolve("out.csv")).hasContent("precious");
  }

  @Test
  void refusesToOverwriteItsInput() throws IOException {
    assertThat(replay("time,a->b\n1000000000,5\n", "in.csv").err()).contains("is also an input");
  }
}
