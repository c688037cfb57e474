package netkrige.collector.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import netkrige.config.Config;
import netkrige.config.Demand;
import netkrige.config.yaml.ConfigFile;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurveyFollowerTest {
  private static final String OLD = "source,destination,mean_bps\na,b,1000\nb,a,2000\nb,c,3000\n";
  private static final String NEW = "source,destination,mean_bps\na,b,1100\nb,a,2200\nb,c,3300\n";

  private final ManualClock clock = new ManualClock(Instant.parse("2026-03-01T00:00:00Z"));
  private Path file;
  private SurveyFollower follower;
  private long writes;

  @BeforeEach
  void follow(@TempDir Path folder) throws IOException {
    file = folder.resolve("survey.csv");
    write(OLD.strip());
    String yaml = "demands: survey.csv\nrouters: {a: {}, b: {}, c: {}}\n";
    Config config = ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of());
    follower =
        new SurveyFollower(file, config.model().demands(), config.network().routers(), clock);
    follower.look();
  }

  private void write(String text) throws IOException {
    Files.setLastModifiedTime(Files.writeString(file, text), FileTime.fromMillis(++writes));
  }

  private List<Double> meansAfter(String text) throws IOException {
    write(text);
    follower.look();
    follower.look();
    return means();
  }

  private List<Double> means() {
    return follower.demands().stream().map(Demand::meanBps).toList();
  }

  @Test
  void takesAChangeOnceTheFileLiesStill() throws IOException {
    assertThat(follower.problem()).isEmpty();
    write(NEW);
    follower.look();
    assertThat(means()).containsExactly(1000.0, 2000.0, 3000.0);
    follower.look();
    assertThat(means()).containsExactly(1100.0, 2200.0, 3300.0);
  }

  @Test
  void aFileThatIsCutAnywhereChangesNothing() throws IOException {
    for (int length = 0; length < NEW.length(); length++) {
      String cut = NEW.substring(0, length);
      assertThat(meansAfter(cut)).as(cut).containsExactly(1000.0, 2000.0, 3000.0);
      assertThat(follower.problem()).as(cut).isPresent();
    }
    assertThat(meansAfter(NEW)).containsExactly(1100.0, 2200.0, 3300.0);
    assertThat(follower.problem()).isEmpty();
  }

  @Test
  void aShorterSurveyIsTakenWhenItComesTwice() throws IOException {
    String shorter = NEW.replace("b,c,3300\n", "");
    assertThat(meansAfter(shorter)).hasSize(3);
    assertThat(follower.problem().orElseThrow()).contains("lacks all pairs after b to a");
    assertThat(meansAfter(shorter)).containsExactly(1100.0, 2200.0);
  }

  @Test
  void aFileThatIsCutAfterANewPairChangesNothing() throws IOException {
    assertThat(meansAfter("source,destination,mean_bps\na,b,1\na,c,2\n")).contains(3000.0);
    assertThat(meansAfter("source,destination,mean_bps\na,a,1\n")).contains(3000.0);
  }

  @Test
  void pairsMayGoFromTheMiddleOrChangeTheirOrder() throws IOException {
    assertThat(meansAfter(NEW.replace("b,a,2200\n", ""))).containsExactly(1100.0, 3300.0);
    assertThat(meansAfter("source,destination,mean_bps\nb,c,3\na,b,1\n")).containsExactly(3.0, 1.0);
  }

  @Test
  void aBadOrMissingFileIsNamedUntilItIsMended() throws IOException {
    assertThat(meansAfter(NEW.replace("b,c", "b,x"))).contains(3000.0);
    assertThat(follower.problem().orElseThrow()).contains("survey.csv:4", "stays in use");
    Files.delete(file);
    follower.look();
    assertThat(follower.problem().orElseThrow()).contains("no such file");
    assertThat(meansAfter(OLD)).contains(3000.0);
    assertThat(follower.problem()).isEmpty();
  }
}
