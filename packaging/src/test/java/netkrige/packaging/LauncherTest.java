package netkrige.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import netkrige.testbed.Child;
import netkrige.testbed.Project;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher, with a Java that prints its arguments and its input. */
class LauncherTest {
  @TempDir Path folder;

  @BeforeEach
  void writeFiles() throws IOException {
    write("bin/java", "#!/bin/sh\necho \"$@\"\ncat\n");
    Files.setPosixFilePermissions(
        folder.resolve("bin/java"), PosixFilePermissions.fromString("rwx------"));
    write("large.yaml", "links:\n" + "  - from: a\n    to: b\n".repeat(150));
    Files.copy(folder.resolve("large.yaml"), folder.resolve("large.conf"));
    write("small.yaml", "links:\n" + "  - {from: a, from_interface: x} # from: b\n".repeat(149));
    write("a b/main.yaml", "include: ['conf.d/*.yaml']\n");
    write("a b/conf.d/1.yaml", "links: [" + "{\"from\": a},".repeat(75) + "]\n");
    write("a b/conf.d/2.yaml", "links: [" + "{to: b, from: a},".repeat(75) + "]\n");
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
  }

  @ParameterizedTest
  @CsvSource({
    "run --config large.yaml, true",
    "replay --loads x -c large.yaml, true",
    "audit --config=large.yaml, true",
    "what-if -clarge.yaml, true",
    "matrix -c \"a b/main.yaml\", true",
    "run large.yaml, true",
    "run --duration 1m large.conf --role all, true",
    "audit --loads large.conf small.yaml, false",
    "run -c small.yaml, false",
    "run -c large.yaml --role collector, false",
    "run -c absent.yaml, false",
    "run -c /dev/stdin, false",
    "check -c large.yaml, false"
  })
  void letsTheOptimisingCompilerInForALargeModelAlone(String arguments, boolean optimises)
      throws IOException {
    Map<String, String> environment =
        Map.of("JAVA_HOME", folder.toString(), "ROOT", Project.root().toString());
    String script = "echo piped | \"$ROOT/packaging/bin/netkrige\" " + arguments;
    try (Child child = new Child(folder, environment, "sh", "-c", script)) {
      assertThat(child.exitStatus()).isZero();
      assertThat(child.stderr()).isEmpty();
      assertThat(child.stdout()).endsWith("piped\n");
      assertThat(child.stdout().contains("-XX:TieredStopAtLevel=1")).isNotEqualTo(optimises);
    }
  }
}
