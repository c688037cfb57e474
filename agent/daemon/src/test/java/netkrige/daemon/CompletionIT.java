package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import netkrige.testbed.Child;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types into real shells, presses the tab key, and looks at the words that netkrige would get. */
class CompletionIT {
  private static final String RECORDER = "netkrige() { (IFS=,; echo \"$*\" >>seen); }\n";

  private final Map<String, String> wordsByTyped = new LinkedHashMap<>();

  @TempDir Path folder;

  @BeforeEach
  void prepare() throws IOException {
    Files.createFile(folder.resolve("my lab.yaml"));
    wordsByTyped.put("wh", "what-if");
    wordsByTyped.put("help che", "help,check");
    wordsByTyped.put("export --la", "export,--last");
    wordsByTyped.put("run --role col", "run,--role,collector");
    wordsByTyped.put("check --format=j", "check,--format=json");
    wordsByTyped.put("probe -l authP", "probe,-l,authPriv");
    wordsByTyped.put("what-if --at pe", "what-if,--at,peak");
    wordsByTyped.put("check my", "check,my lab.yaml");
    wordsByTyped.put("check -q my", "check,-q,my lab.yaml");
    wordsByTyped.put("probe -c my", "probe,-c,my lab.yaml");
    wordsByTyped.put("audit --loads=my", "audit,--loads=my lab.yaml");
    wordsByTyped.put("run --duration my", "run,--duration,my");
  }

  private void write(String shell, String name) throws IOException {
    Files.writeString(folder.resolve(name), Cli.run("completion", shell).out());
  }

  private String run(String... command) throws IOException {
    Map<String, String> environment = Map.of("HOME", folder.toString(), "TERM", "xterm");
    try (Child child = new Child(folder, environment, command)) {
      assertThat(child.exitStatus()).as(child.stdout() + child.stderr()).isZero();
      return child.stdout();
    }
  }

  private void assertCompletes(String shell, String setUp) throws IOException {
    StringBuilder keys = new StringBuilder(RECORDER + setUp + "\n");
    wordsByTyped.keySet().forEach(typed -> keys.append("netkrige " + typed + "\t\n"));
    Files.writeString(folder.resolve("keys"), keys + "exit\n");
    run("sh", "-c", "script -qec '" + shell + "' /dev/null <keys");
    assertThat(Files.readAllLines(folder.resolve("seen")))
        .containsExactlyElementsOf(wordsByTyped.values());
  }

  @Test
  void bashCompletesCommandsFlagsChoicesAndFiles() throws IOException {
    Main.commandLine()
        .getSubcommands()
        .keySet()
        .forEach(name -> wordsByTyped.put(name + " --hel", name + ",--help"));
    write("bash", "script");
    assertCompletes("bash --norc -i", "source ./script");
  }

  @Test
  void zshDoesFromItsPathOfFunctions() throws IOException {
    write("zsh", "_netkrige");
    assertCompletes("zsh -f -i", "fpath=($PWD $fpath); autoload compinit; compinit -u -D");
  }

  @Test
  void fishDoes() throws IOException {
    write("fish", "script");
    List<String> offers = new ArrayList<>();
    for (String typed :
        List.of(
            "wh", "help che", "export --la", "run --role col", "check my", "run --duration my")) {
      offers.add(
          run("fish", "-N", "-c", "source ./script; complete -C 'netkrige " + typed + "'").strip());
    }
    assertThat(offers)
        .containsExactly("what-if", "check", "--last", "collector", "my lab.yaml", "");
  }
}
