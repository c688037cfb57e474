package netkrige.config.yaml;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import netkrige.config.InputException;

/** Collects every mistake and warning in a set of files, so that all are reported at once. */
final class Diagnostics {
  static final int MAX_PROBLEMS = 100;

  /** A line of a file. */
  record Place(Path file, int line) {
    /** Flags and variables. Their names say where they are. */
    static final Place COMMAND_LINE = new Place(Path.of(""), 0);

    @Override
    public String toString() {
      return file + ":" + line;
    }
  }

  private record Diagnostic(Place place, String text) {}

  private final Set<Diagnostic> problems = new LinkedHashSet<>();
  private final Set<Diagnostic> warnings = new LinkedHashSet<>();
  final List<Section> sections = new ArrayList<>();
  private final Set<Path> files = new LinkedHashSet<>();
  private final List<String> elsewhere = new ArrayList<>();
  private final Set<Diagnostic> oddSyntax = new LinkedHashSet<>();
  private final Set<Diagnostic> oddValues = new LinkedHashSet<>();

  /** Remembers a file's odd spaces, which are named if the config turns out to have mistakes. */
  void suspect(Path file, List<OddSpaces.OddSpace> oddSpaces) {
    for (OddSpaces.OddSpace odd : oddSpaces) {
      (odd.isSyntax() ? oddSyntax : oddValues)
          .add(new Diagnostic(new Place(file, odd.line()), odd.description()));
    }
  }

  void problem(Place place, String cause) {
    problems.add(new Diagnostic(place, cause));
    if (problems.size() == MAX_PROBLEMS) {
      elsewhere.add("stopped after " + MAX_PROBLEMS + " mistakes");
      throw failure();
    }
  }

  /** A problem in another file, which names its own place. */
  void problem(InputException inAnotherFile) {
    elsewhere.add(inAnotherFile.getMessage());
  }

  void warning(Place place, String cause) {
    warnings.add(new Diagnostic(place, cause));
  }

  /** Remembers a file that the config consists of or names, and returns it. */
  Path named(Path file) {
    files.add(file);
    return file;
  }

  Set<Path> files() {
    return Set.copyOf(files);
  }

  /** Remembers a section, to report the keys that no reader asked it for. */
  void watch(Section section) {
    sections.add(section);
  }

  /** Throws if there is any problem; else returns the warnings. */
  List<String> conclude() {
    sections.forEach(Section::reportUnknownKeys);
    if (!problems.isEmpty() || !elsewhere.isEmpty()) {
      throw failure();
    }
    warnings.addAll(oddSyntax);
    return lines(warnings).toList();
  }

  private InputException failure() {
    if (!oddSyntax.isEmpty()) {
      // It changes what the lines around it mean, so the other mistakes may be none.
      return new InputException(lines(oddSyntax).limit(MAX_PROBLEMS).toList());
    }
    Set<Diagnostic> all = new LinkedHashSet<>();
    oddValues.stream()
        .filter(odd -> problems.stream().anyMatch(each -> each.place().equals(odd.place())))
        .forEach(all::add);
    all.addAll(problems);
    return new InputException(Stream.concat(lines(all), elsewhere.stream()).toList());
  }

  private static Stream<String> lines(Set<Diagnostic> diagnostics) {
    return diagnostics.stream()
        .sorted(
            Comparator.comparing((Diagnostic each) -> each.place().file())
                .thenComparingInt(each -> each.place().line()))
        .map(
            each ->
                (each.place().equals(Place.COMMAND_LINE) ? "" : each.place() + ": ") + each.text());
  }
}
