package netkrige.config.yaml;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.PatternSyntaxException;
import java.util.stream.StreamSupport;
import netkrige.config.InputException;

/** The files that {@code include} names. A pattern may match none; a plain name must exist. */
final class Includes {
  private Includes() {}

  static List<Section> read(Value include) {
    YamlFile main = include.file();
    Set<Path> seen = new HashSet<>(Set.of(main.path().toAbsolutePath().normalize()));
    List<Section> parts = new ArrayList<>();
    for (Value item : include.items()) {
      for (Path path : item.parse(text -> matches(main.resolve(text))).orElse(List.of())) {
        if (seen.add(path.toAbsolutePath().normalize())) {
          main.diagnostics().named(path);
          parts.add(new YamlFile(path, main.environment(), main.diagnostics()).parse());
        }
      }
    }
    return parts;
  }

  private static List<Path> matches(Path pattern) {
    String name = String.valueOf(pattern.getFileName());
    Path folder = pattern.resolveSibling("");
    if (folder.toString().contains("*")) {
      throw new IllegalArgumentException("only the file name may hold a *");
    }
    if (!name.matches(".*[*?\\[{].*")) {
      if (!Files.exists(pattern)) {
        throw new IllegalArgumentException("no such file");
      }
      return List.of(pattern);
    }
    try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, name)) {
      // Editors keep their lock and backup files hidden beside the real ones.
      return StreamSupport.stream(found.spliterator(), false)
          .filter(path -> !String.valueOf(path.getFileName()).startsWith("."))
          .sorted()
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException("not a valid file pattern", e);
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot list the folder: " + InputException.reason(e), e);
    }
  }
}
