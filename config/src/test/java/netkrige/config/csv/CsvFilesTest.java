package netkrige.config.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import netkrige.config.Demand;
import netkrige.config.FileHints;
import netkrige.config.InputException;
import netkrige.config.Router;
import netkrige.config.loads.KnownRows;
import netkrige.config.loads.LoadsFile;
import netkrige.network.NodeKind;
import netkrige.network.Readings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvFilesTest {
  private static final List<String> LINKS = List.of("a->b", "b->a", "edge->a");
  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("in.csv"), text);
  }

  private List<Readings> loads(String text) throws IOException {
    try (LoadsFile loads =
        LoadsFile.open(
            file(text),
            new KnownRows(LINKS, List.of(1e9, 1e9, 1e9), new BitSet()),
            FileHints.NONE,
            null,
            note -> {})) {
      return Stream.generate(loads::next).takeWhile(Objects::nonNull).toList();
    }
  }

  private List<Demand> demands(String text) throws IOException {
    return DemandsFile.read(
        file(text),
        Stream.of("a", "b")
            .map(
                name ->
                    new Router(
                        name,
                        null,
                        null,
                        false ? NodeKind.TRANSIT : NodeKind.ROUTER,
                        false,
                        List.of(),
                        List.of(),
                        null,
                        new Router.Addressing(null, null, null, List.of(), List.of())))
            .toList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,b->a,a->b\n2004-03-01T00:05:00Z,,1234.5",
        "\ufeffLoads of March\r\n\r\nTime;A->B;B->A\r\n;;\r\n2004-03-01 00:05:00;1234,5;\r\n",
        "\"time\",\"a->b\"\n\"1078099500\",\"1,234.5\"\n\n",
        "a->b\ttime\t\n1.2345e3\t2004-03-01T01:05+01:00\t\n",
        "sep=;\ntime;a->b;b->a\n1078099500000;1.234,5;N/A"
      })
  void readsLoadsAsPeopleSaveThem(String text) throws IOException {
    assertThat(loads(text))
        .singleElement()
        .satisfies(
            row -> {
              assertThat(row.time()).isEqualTo("2004-03-01T00:05:00Z");
              assertThat(row.bps()).containsExactly(1234.5, Double.NaN, Double.NaN);
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          time,a->c~ | :1: column 'a->c': the config has no such link
          time,a->b,A->B~ | :1: the column A->B is there twice
          time,a->b | :1: there are no rows
          title~time,a->b~~2004-03-01,-5 | :4: column a->b has '-5': expected a number
          time,a->b~2004-03-01,"1,234" | thousands or decimals
          time,a->b~01/02/2004,1 | the day and the month cannot be told apart
          time,a->b~2004-03-01,1~2004-03-01,1 | :3: the time
          time,a->b~2004-03-01,1,5 | :2: the row has 3 cells
          time,a->b,b->a~2004-03-01,1 | :2: the row has 2 cells
          time,a->b~2004-03-01,"1 | broken CSV
          when,a->b | expected a header
          """)
  void refusesLoads(String text, String cause) {
    assertThatThrownBy(() -> loads(text.replace('~', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void readsMeansWithOrWithoutDeviations() throws IOException {
    assertThat(demands("source,destination,mean_bps,stddev_bps\na,b,10,2\na,a,5,"))
        .containsExactly(new Demand("a", "b", 10, 2), new Demand("a", "a", 5, Double.NaN));
  }

  @Test
  void countsAPairAbsentFromASeriesAsZero() throws IOException {
    assertThat(
            demands(
                "time,source,destination,bps\n2004-03-01,a,b,10\n2004-03-02,a,b,30\n2004-03-02,b,a,8"))
        .containsExactly(new Demand("a", "b", 20, 10), new Demand("b", "a", 4, 4));
  }
}
