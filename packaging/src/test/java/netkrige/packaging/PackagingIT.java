package netkrige.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import netkrige.testbed.Loopback;
import netkrige.testbed.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The package, the tarball and a fresh clone, each as a new user gets it. */
class PackagingIT {
  private static final Path TARGET = Project.root().resolve("packaging/target");

  @TempDir Path folder;

  /**
   * Runs a script in the test's folder, with the paths as variables, and returns what it printed.
   */
  private String run(String script) throws IOException, InterruptedException {
    Path log = Files.createTempFile(folder, "output", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-euo", "pipefail", "-c", script)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "ROOT",
                Project.root().toString(),
                "TARGET",
                TARGET.toString(),
                "DEMO",
                "demo --duration 1s --listen 127.0.0.1:" + Loopback.freeTcpPort()));
    Process process = builder.start();
    boolean hasEnded = process.waitFor(15, TimeUnit.MINUTES);
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
    String output = Files.readString(log);
    assertThat(hasEnded && process.exitValue() == 0).as(output).isTrue();
    return output;
  }

  private static void assertDemoRan(String output) {
    assertThat(output)
        .contains("All traffic is simulated")
        .containsPattern("chicago->atlanta +virtual");
  }

  @Test
  void lintianFindsNoError() throws Exception {
    assertThat(run("lintian --allow-root --fail-on error $TARGET/*.deb")).doesNotContain("E: ");
  }

  @Test
  void theUnitIsValidAndConfined() throws Exception {
    String output =
        run(
            """
            sed "s|/usr/bin/netkrige|$TARGET/root&|" $TARGET/root/lib/systemd/system/netkrige.service >netkrige.service
            systemd-analyze verify --recursive-errors=no --man=no ./netkrige.service
            systemd-analyze security --offline=true --threshold=20 ./netkrige.service | tail -1
            """);
    System.out.print(output);
    assertThat(output).hasLineCount(1).contains("exposure level");
  }

  @Test
  void theTarballRunsAnywhereThroughALink() throws Exception {
    assertDemoRan(
        run(
            """
            mkdir 'with space' && tar -xzf $TARGET/*.tar.gz -C 'with space' --strip-components=1
            ln -s "$PWD/with space/bin/netkrige" link && ./link $DEMO
            """));
    Path share = folder.resolve("with space/share");
    assertThat(share.resolve("netkrige/plugins/netkrige-datasource/module.js")).exists();
    assertThat(share.resolve("netkrige/plugins/netkrige-datasource/README.md")).exists();
    assertThat(share.resolve("netkrige/dashboards/overview.json")).exists();
    assertThat(share.resolve("netkrige/prometheus/alerts.yaml")).exists();
    assertThat(run("zcat */share/man/man1/netkrige.1.gz")).contains(".SS what-if", "\\-\\-shard");
    assertThat(run("set +u; . */share/bash-completion/completions/netkrige; complete -p netkrige"))
        .contains("_netkrige");
    for (String script :
        List.of(
            "bash-completion/completions/netkrige",
            "zsh/vendor-completions/_netkrige",
            "fish/vendor_completions.d/netkrige.fish")) {
      assertThat(share.resolve(script)).content().contains("what-if", "shard");
      assertThat(run("dpkg-deb -c $TARGET/*.deb")).contains("usr/share/" + script);
    }
  }

  @Test
  void aFreshCloneBuildsAndRunsTheDemo() throws Exception {
    assumeTrue(Files.exists(Project.root().resolve(".git")), "skipped: this is not a git checkout");
    String output = run("git clone -q file://$ROOT clone && clone/netkrige $DEMO");
    assertDemoRan(output);
    assertThat(output).as("colour codes").doesNotContain("\u001b");
  }

  @Test
  void thePackageInstallsOnACleanDebianAndKeepsConfigAndState() throws Exception {
    assumeTrue(System.getProperty("user.name").equals("root"), "skipped: debootstrap needs root");
    // JUnit would warn of each link that it deletes.
    assertDemoRan(
        run("$ROOT/packaging/try-on-debian $TARGET/*.deb $PWD/debian $DEMO; rm -rf debian"));
  }
}
