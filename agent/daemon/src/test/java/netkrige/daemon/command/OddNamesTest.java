package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import netkrige.daemon.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Routers whose names a spreadsheet would take for formulas, in files and options. */
class OddNamesTest {
  @TempDir Path folder;
  private Path config;

  @BeforeEach
  void simulate() throws IOException {
    config =
        Files.writeString(
            file("n.yaml"),
            """
            interval: 1m
            routers: {"=a(1)": {}, "'=a(1)": {}, "-core": {}, "@c,d": {}, "+e=5": {}}
            links:
              - {from: "=a(1)", to: "'=a(1)", capacity: 10G}
              - {from: "'=a(1)", to: "-core", capacity: 10G}
              - {from: "-core", to: "@c,d", capacity: 10G}
              - {from: "@c,d", to: "+e=5", capacity: 10G}
              - {from: "+e=5", to: "=a(1)", capacity: 10G}
            """);
    run("simulate", "--duration", "20m", "--out", file("loads.csv"), "--flows", file("true.csv"));
  }

  private Path file(String name) {
    return folder.resolve(name);
  }

  private Cli attempt(Object... arguments) {
    return Cli.run(Stream.concat(Stream.of(arguments), Stream.of("-c", config)).toArray());
  }

  private String run(Object... arguments) {
    Cli command = attempt(arguments);
    assertThat(command.status()).as(command.err()).isZero();
    return command.out();
  }

  @Test
  void noCellBeginsAFormulaAndEachNameReadsBackAsItself() throws IOException {
    Files.writeString(config, "demands: true.csv\n", StandardOpenOption.APPEND);
    run(
        "replay",
        "--loads",
        file("loads.csv"),
        "--out",
        file("out.csv"),
        "--flows",
        file("flows.csv"));

    for (String name : List.of("loads.csv", "true.csv", "out.csv", "flows.csv")) {
      assertThat(Files.readString(file(name)))
          .as(name)
          .contains(",'=a(1)", ",''=a(1)", ",'-core", ",\"'@c,d", ",'+e=5")
          .doesNotContainPattern("(?m)(^|,)\"?[-=+@]");
    }
    List<String> loads = Files.readAllLines(file("loads.csv"));
    assertThat(loads.get(0)).startsWith("time,'=a(1)->'=a(1),''=a(1)->=a(1),");
    String[] first = loads.get(1).split(",", -1);
    assertThat(Files.readString(file("out.csv")))
        .contains(
            first[0] + ",'=a(1)->'=a(1),measured," + first[1] + ",",
            first[0] + ",''=a(1)->=a(1),measured," + first[2] + ",");
  }

  @Test
  void aFileWithoutApostrophesIsStillRead() throws IOException {
    Files.writeString(file("old.csv"), "time,+e=5->=a(1)\n2026-01-01T00:00:00Z,7000\n");
    run("replay", "--loads", file("old.csv"), "--out", file("out.csv"));
    assertThat(Files.readString(file("out.csv"))).contains(",'+e=5->=a(1),measured,7000,");
  }

  @Test
  void optionsTakeThem() {
    Path loads = file("loads.csv");
    String unchanged = run("what-if", "--loads", loads, "--metric", "+e=5->=a(1)=100");
    assertThat(run("what-if", "--loads", loads, "--metric", "+e=5->=a(1)=5000"))
        .isNotEqualTo(unchanged);
    run(
        "what-if",
        "--loads",
        loads,
        "--metric=-core->'=a(1)=7",
        "--fail",
        "+e=5",
        "--overload",
        "-core");
    run("matrix", "--loads", loads, "--link", "=a(1)->+e=5");
    assertThat(attempt("what-if", "--loads", loads, "--metric", "+e=5->=a(1)").err())
        .contains("as LINK=N");
    assertThat(attempt("what-if", "--fail", "--worst").err()).contains("--fail needs");
    assertThat(attempt("matrix", "--link", "a", "--link", "b").err()).contains("only once");
  }
}
