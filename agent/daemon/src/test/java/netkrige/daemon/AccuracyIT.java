package netkrige.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import netkrige.testbed.Project;
import org.junit.jupiter.api.Test;

/** Holds the product to its accuracy limits on real backbone traffic. */
class AccuracyIT {
  @Test
  void meetsTheLimits() throws Exception {
    ProcessBuilder scorer =
        new ProcessBuilder(
                "/usr/bin/python3", Project.shared("accuracy/score").toString(), "--only", "paper")
            .directory(Project.root().toFile())
            .redirectErrorStream(true);
    scorer.environment().put("NETKRIGE_NO_BUILD", "1");
    Process process = scorer.start();
    String figures = new String(process.getInputStream().readAllBytes(), UTF_8);
    System.out.print(figures);
    assertThat(process.waitFor()).as(figures).isZero();
  }
}
