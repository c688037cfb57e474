package netkrige.config.yaml;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import netkrige.config.InputException;
import netkrige.config.text.TextFile;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.reader.ReaderException;

/**
 * One YAML file, parsed only as far as its tree. Values stay text until a reader says what they
 * are, so {@code no} and {@code 010} keep their spelling, and each knows its line.
 */
record YamlFile(Path path, Map<String, String> environment, Diagnostics diagnostics) {
  static final int MAX_CHARS = 8_000_000;
  private static final int MAX_DEPTH = 20;
  private static final int MAX_EXPANDED_NODES = 2_000_000;

  /** The top-level section. A file that is not YAML throws, since nothing in it can be trusted. */
  Section parse() {
    String text;
    try {
      text = TextFile.read(path, MAX_CHARS);
    } catch (IOException e) {
      throw InputException.of(path, "cannot read", e);
    }
    List<OddSpaces.OddSpace> oddSpaces = OddSpaces.in(text);
    diagnostics.suspect(path, oddSpaces);
    Node root = compose(text, oddSpaces);
    if (root == null) {
      return new Section(this, "", new Diagnostics.Place(path, 1), Map.of());
    }
    countExpanded(root, 0, MAX_EXPANDED_NODES);
    return new Value(this, "", root, placeOf(root)).section();
  }

  Diagnostics.Place placeOf(Node node) {
    return new Diagnostics.Place(path, node.getStartMark().getLine() + 1);
  }

  /** Relative paths start at the file that names them. */
  Path resolve(String relative) {
    return path.resolveSibling(relative);
  }

  private @Nullable Node compose(String text, List<OddSpaces.OddSpace> oddSpaces) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(MAX_CHARS);
    options.setNestingDepthLimit(MAX_DEPTH);
    options.setMaxAliasesForCollections(MAX_EXPANDED_NODES);
    try {
      return new Yaml(options).compose(new StringReader(text));
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark().getLine() + 1;
      // The parser often stumbles only on a later line than the one with the odd space.
      List<String> causes =
          oddSpaces.stream()
              .filter(odd -> odd.isSyntax() || odd.line() == line)
              .map(odd -> path + ":" + odd.line() + ": " + odd.description())
              .limit(Diagnostics.MAX_PROBLEMS)
              .toList();
      throw causes.isEmpty()
          ? InputException.at(path, line, explain(e, text))
          : new InputException(causes);
    } catch (ReaderException e) {
      long line =
          text.codePoints().takeWhile(c -> c != e.getCodePoint()).filter(c -> c == '\n').count()
              + 1;
      throw new InputException(
          path + ":" + line + ": a control character; this does not look like a text file");
    } catch (NumberFormatException e) {
      throw new InputException(
          path + ":1: a \\U escape in this file is out of range; put the value in single quotes");
    } catch (YAMLException e) {
      throw new InputException(path + ":1: too large or nested too deeply: " + e.getMessage());
    }
  }

  /** Never quotes the file, because the broken line may hold a password. */
  private static String explain(MarkedYAMLException e, String text) {
    String line = text.lines().skip(e.getProblemMark().getLine()).findFirst().orElse("");
    String problem = e.getProblem();
    if (problem.contains("TAB") || line.matches(" *\t.*")) {
      return "a tab; YAML is indented with spaces";
    }
    if (problem.contains("alias") || String.valueOf(e.getContext()).contains("alias")) {
      return "an alias with no anchor; put a value that starts with * in quotes";
    }
    if (problem.contains("another document")) {
      return "a second YAML document; a config file holds one";
    }
    String hint =
        line.matches(".*[\\[{].*[^\"']\\$\\{.*")
            ? "; inside { } or [ ], put ${...} in quotes"
            : "; check the indentation, and put values with special characters in quotes";
    int contextLine = e.getContextMark() == null ? -1 : e.getContextMark().getLine();
    String begun =
        contextLine >= 0 && contextLine != e.getProblemMark().getLine()
            ? ", in what begins on line " + (contextLine + 1)
            : "";
    return "not valid YAML at column " + (e.getProblemMark().getColumn() + 1) + begun + hint;
  }

  /** Walks the tree with its aliases expanded, and returns what is left of the budget. */
  private int countExpanded(Node node, int depth, int budget) {
    if (budget == 0 || depth > MAX_DEPTH) {
      throw new InputException(
          "%s: aliases expand past the limit of %s values or %s levels"
              .formatted(placeOf(node), MAX_EXPANDED_NODES, MAX_DEPTH));
    }
    int left = budget - 1;
    if (node instanceof SequenceNode sequence) {
      for (Node item : sequence.getValue()) {
        left = countExpanded(item, depth + 1, left);
      }
    } else if (node instanceof MappingNode mapping) {
      for (var entry : mapping.getValue()) {
        left = countExpanded(entry.getValueNode(), depth + 1, left);
      }
    }
    return left;
  }
}
