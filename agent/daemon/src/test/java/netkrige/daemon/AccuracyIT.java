package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import netkrige.testbed.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the product to its accuracy limits on real backbone traffic. */
class AccuracyIT {
  @TempDir Path folder;

  @Test
  void meetsEveryLimit() throws Exception {
    List<Process> scorers = new ArrayList<>();
    List<String> sets = List.of("abilene-2004", "geant-2020");
    for (String set : sets) {
      ProcessBuilder scorer =
          new ProcessBuilder(
                  "/usr/bin/python3",
                  Project.shared("accuracy/score").toString(),
                  "--data",
                  Project.shared("data/" + set).toString())
              .directory(Project.root().toFile())
              .redirectErrorStream(true)
              .redirectOutput(folder.resolve(set).toFile());
      scorer.environment().put("NETKRIGE_NO_BUILD", "1");
      scorers.add(scorer.start());
    }
    for (Process scorer : scorers) {
      scorer.waitFor();
    }
    for (int i = 0; i < sets.size(); i++) {
      String figures = Files.readString(folder.resolve(sets.get(i)));
      System.out.print(figures);
      assertThat(scorers.get(i).exitValue()).as(figures).isZero();
    }
  }
}
