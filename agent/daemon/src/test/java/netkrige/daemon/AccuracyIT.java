package netkrige.daemon;

import java.nio.file.Path;
import netkrige.testbed.Child;
import netkrige.testbed.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the product to its accuracy limits on real backbone traffic and a simulated provider. */
class AccuracyIT {
  @ParameterizedTest
  @ValueSource(strings = {"abilene-2004", "geant-2020"})
  void meetsEveryLimit(String set, @TempDir Path folder) throws Exception {
    Path data = Project.data("data/" + set).getParent().getParent();
    Child.assertSucceeds(folder, "env", "NETKRIGE_DATA=" + data, score(), "--sets", set);
  }

  @Test
  void holdsWhereSmallSitesAreBehindLargeLinks(@TempDir Path folder) throws Exception {
    Child.assertSucceeds(folder, score(), "--sets", "provider");
  }

  private static String score() {
    return Project.root().resolve("benchmarks/accuracy/score").toString();
  }
}
