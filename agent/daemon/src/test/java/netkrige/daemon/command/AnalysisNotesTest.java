package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import netkrige.daemon.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalysisNotesTest {
  @TempDir Path folder;

  private Cli check(String keys) throws IOException {
    String yaml = "routers: {a: {}, b: {}}\nlinks: [{from: a, to: b, capacity: 1G}]\n" + keys;
    return Cli.run("check", "-c", Files.writeString(folder.resolve("n.yaml"), yaml));
  }

  @Test
  void theConfigTakesWhatIsAdvised() throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      double[] hurst = {random.nextDouble(0, 1.6)};
      double[] tail = {random.nextDouble(1.05, 1.2)};
      String keys =
          Pattern.compile("\"(.*?)\"")
              .matcher(String.join(" ", AnalysisNotes.of(hurst[0], hurst, tail[0], tail)))
              .results()
              .map(match -> match.group(1))
              .collect(Collectors.joining("\n"));

      assertThat(keys).hasLineCount(2);
      assertThat(check(keys).status()).as(keys).isZero();
    }
  }

  @Test
  void singleLinksOutOfRangeAreExplainedToo() {
    List<String> notes =
        AnalysisNotes.of(0.8, new double[] {1.19, 0.994, 0.3}, 1.5, new double[] {1.05, 1.5});

    assertThat(notes).hasSize(4);
    assertThat(notes.get(0)).contains("above 0.99 on 1 of 3 links", "drifts");
    assertThat(notes.get(1)).contains("below 0.5 on 1 of 3 links");
    assertThat(notes.get(2)).contains("below 1.1 on 1 of 2 links");
    assertThat(notes.get(3)).contains("hurst: 0.80", "tail_index: 1.50");
  }

  @Test
  void theRefusalSaysWhatToWrite() throws IOException {
    assertThat(check("hurst: 1.19").err()).contains("to 0.99", "drifts", "nearer limit");
    assertThat(check("tail_index: 1.05").err()).contains("from 1.1", "bursts", "nearer limit");
  }
}
