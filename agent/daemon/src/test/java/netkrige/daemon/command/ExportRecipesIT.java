package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import netkrige.testbed.Child;
import netkrige.testbed.Influxd;
import netkrige.testbed.Project;
import netkrige.testbed.Rrdtool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of docs/files.md as they are written there, against the real tools. */
class ExportRecipesIT {
  private final long first = Instant.now().getEpochSecond() / 300 * 300 - 3600;
  @TempDir Path folder;

  private static String recipe(String start) throws IOException {
    return Pattern.compile("(?s)```sh\n(" + start + ".*?)```")
        .matcher(Files.readString(Project.root().resolve("docs/files.md")))
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  /** The time, link and rate of each reading that replay took. */
  private List<String> measured(String script) throws Exception {
    Files.writeString(
        folder.resolve("n.yaml"),
        "routers: {a: {}, b: {}}\nlinks: [{from: a, to: b, capacity: 1G}]");
    String netkrige =
        "netkrige() { '%s' \"$@\" -c n.yaml; }\n".formatted(Project.root().resolve("netkrige"));
    Child.assertSucceeds(folder, "sh", "-ec", netkrige + script);
    return Files.readAllLines(folder.resolve("estimates.csv")).stream()
        .map(line -> line.split(",", -1))
        .filter(cells -> cells[2].equals("measured"))
        .map(
            cells ->
                (Instant.parse(cells[0]).getEpochSecond() - first)
                    + " "
                    + cells[1]
                    + " "
                    + cells[3])
        .toList();
  }

  @Test
  void influxDbGivesBackTheReadingsAndNoEstimate() throws Exception {
    try (Influxd influxd = new Influxd(folder)) {
      influxd.write(
          "netkrige",
          """
          netkrige_link,link=a->b,src=a,dst=b bps=800,kind="measured",estimated=0i,lower=1 %1$d000
          netkrige_link,link=a->b,src=a,dst=b bps=900,kind="filled",estimated=1i %2$d000
          netkrige_link,link=b->a,src=b,dst=a bps=70,kind="virtual",estimated=1i %1$d000
          netkrige_link,link=b->a,src=b,dst=a bps=60,kind="measured",estimated=0i %2$d000
          """
              .formatted(first, first + 300));
      String client =
          recipe("influx ")
              .replace("influx ", "influx -host 127.0.0.1 -port " + influxd.port() + " ");
      String http = recipe("curl ").replace("http://localhost:8086", influxd.url());
      for (String script :
          List.of(
              client,
              http,
              client
                  .replace("bps, estimated", "*")
                  .replace(" GROUP BY link", "")
                  .replace("-format", "-precision m -format"),
              client
                  .replace("GROUP BY link", "GROUP BY *")
                  .replace("-format", "-precision rfc3339 -format"))) {
        assertThat(measured(script)).as(script).containsExactly("0 a->b 800", "300 b->a 60");
      }
    }
  }

  @Test
  void rrdtoolGivesItsBytesAsBitsAtTheEndsOfTheirSteps() throws Exception {
    Rrdtool.create(
            folder.resolve("port.rrd"),
            first - 600,
            300,
            "DS:traffic_in:COUNTER:600:0:U DS:traffic_out:COUNTER:600:0:U RRA:AVERAGE:0.5:1:600")
        .update(
            List.of((first - 300) + ":0:0", first + ":3000:30000", (first + 300) + ":9000:90000"));
    assertThat(measured(recipe("rrdtool fetch")))
        .containsExactly("0 a->b 800", "0 b->a 80", "300 a->b 1600", "300 b->a 160");
    for (String flags : List.of("--showtime", "--enumds", "--json", "--json --showtime")) {
      assertThat(measured(recipe("rrdtool xport").replace("--showtime", flags)))
          .as(flags)
          .containsExactly("0 a->b 800", "300 a->b 1600");
    }
  }
}
