package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.daemon.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Routers with no link change no answer, wherever they are named and however many there are. */
class UnlinkedRoutersTest {
  @TempDir Path folder;

  private Path site(int unlinkedCount) throws IOException {
    Path site = Files.createDirectories(folder.resolve("with" + unlinkedCount));
    boolean hasMore = unlinkedCount > 0;
    String unlinked =
        IntStream.range(0, unlinkedCount)
            .mapToObj(i -> "x" + i + ": {address: 127.0.0.1, edge: [e0]}, ")
            .collect(Collectors.joining());
    Files.writeString(
        site.resolve("n.yaml"),
        """
        interval: 5m
        credentials: {c: {version: 2c, community: x}}
        demands: survey.csv
        routers: {%sa: {}, b: {}, c: {}}
        links: [{from: a, to: b, capacity: 10G}, {from: b, to: c, capacity: 10G}]
        routes: [{path: [a, b, c]}]
        """
            .formatted(unlinked));
    Files.writeString(
        site.resolve("survey.csv"),
        "source,destination,mean_bps\na,b,1e9\na,c,2e9\nc,a,1e9\n"
            + (hasMore ? "x0,a,5e9\nx1,x1,1e9\n" : ""));
    Files.writeString(
        site.resolve("slow.csv"),
        "start,end,link,bps\n1772366400,1772368200,c->edge,2e9\n"
            + (hasMore ? "1772366400,1772368200,edge->x1,7e9\n" : ""));
    Stream<String> rows =
        IntStream.range(0, 30)
            .mapToObj(
                i ->
                    "%d,%s%de6,%de6"
                        .formatted(
                            1772366400 + 300 * i,
                            hasMore ? "9e9," : "",
                            3000 + 70 * (i % 7),
                            1000 + 40 * (i % 5)));
    String header = "time," + (hasMore ? "edge->x0," : "") + "a->b,edge->c";
    Files.write(site.resolve("loads.csv"), Stream.concat(Stream.of(header), rows).toList());
    return site;
  }

  private static String answer(Path site, String line) throws IOException {
    Path out = Files.writeString(site.resolve("out.csv"), "");
    Stream<String> words =
        Stream.of((line + " -c @n.yaml").split(" ", -1)).map(word -> word.replace("@", site + "/"));
    Cli cli = Cli.run(words.toArray());
    assertThat(cli.status()).as(cli.err()).isZero();
    return cli.out() + Files.readString(out);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "replay --loads @loads.csv --slow @slow.csv --out @out.csv",
        "replay --loads @loads.csv --model paper --out @out.csv",
        "audit --loads @loads.csv",
        "advise --loads @loads.csv --slow @slow.csv --by routers",
        "advise",
        "what-if --loads @loads.csv --fail c",
        "simulate --duration 1h --out @out.csv"
      })
  void aCommandAnswersAsIfTheyWereNotThere(String line) throws IOException {
    assertThat(answer(site(2000), line)).isNotBlank().isEqualTo(answer(site(0), line));
  }

  @Test
  void failingOneChangesNothing() throws IOException {
    Path site = site(2);
    assertThat(answer(site, "what-if --grow 5 --fail x1"))
        .isEqualTo(answer(site, "what-if --grow 5"));
  }
}
