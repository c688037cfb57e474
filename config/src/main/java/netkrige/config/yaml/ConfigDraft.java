package netkrige.config.yaml;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.config.InputException;
import netkrige.config.text.TextFile;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * A valid config file, to be printed with additions. It works on the text as written, so comments
 * stay and no variable, and so no secret, is ever resolved.
 */
public final class ConfigDraft {
  /** A key that stands in for a comment, which SnakeYAML cannot place reliably. */
  private static final String COMMENT_KEY = "netkrige-comment";

  private static final Pattern COMMENT_LINE =
      Pattern.compile("(?m)^( *)" + COMMENT_KEY + ": (\\d+)$");

  /** Starts the closing comment, so that the next run can replace it. */
  private static final String NOTES_HEADING = "# Notes from netkrige discover:";

  /** The comments that say how things are now, which each run writes afresh. */
  private static final Pattern EARLIER_COMMENT =
      Pattern.compile(
          "(?m)^ *# (.* # suggested: .*|not seen in the network|(maximum metric|metric unknown): .*)\\R");

  private final MappingNode root;
  private final boolean keepsComments;
  private final List<String> comments = new ArrayList<>();
  private final IdentityHashMap<Node, Entry> entries = new IdentityHashMap<>();

  public static ConfigDraft of(Path path) {
    try {
      return new ConfigDraft(TextFile.read(path, YamlFile.MAX_CHARS));
    } catch (IOException e) {
      throw InputException.of(path, "cannot read", e);
    }
  }

  public static ConfigDraft empty() {
    return new ConfigDraft("");
  }

  private ConfigDraft(String text) {
    String own =
        EARLIER_COMMENT
            .matcher(text)
            .replaceAll("")
            .replaceFirst("(?m)(^\\R)?^" + NOTES_HEADING + "\\R(#.*\\R?)*+", "");
    keepsComments = canKeepComments(own);
    root = compose(own, keepsComments);
    root.setFlowStyle(DumperOptions.FlowStyle.BLOCK);
  }

  /** SnakeYAML fails on comments in some places, when reading or only when writing. */
  private static boolean canKeepComments(String text) {
    try {
      compose(write(compose(text, true)), false);
      return true;
    } catch (YAMLException | ClassCastException e) {
      return false;
    }
  }

  private static MappingNode compose(String text, boolean keepsComments) {
    LoaderOptions options = new LoaderOptions().setProcessComments(keepsComments);
    options.setCodePointLimit(YamlFile.MAX_CHARS);
    options.setMaxAliasesForCollections(Integer.MAX_VALUE);
    Node root = new Yaml(options).compose(new StringReader(text));
    FlowComments.makeWritable(root);
    return root instanceof MappingNode mapping && !mapping.getTag().equals(Tag.COMMENT)
        ? mapping
        : new MappingNode(Tag.MAP, new ArrayList<>(), DumperOptions.FlowStyle.BLOCK);
  }

  /** The keys of one router or link. */
  public final class Entry {
    private final List<NodeTuple> tuples;
    private final MappingNode node;

    /** A copy, since the original may be an alias that others share. */
    private Entry(@Nullable Node original) {
      tuples =
          new ArrayList<>(original instanceof MappingNode mapping ? mapping.getValue() : List.of());
      node = new MappingNode(Tag.MAP, tuples, DumperOptions.FlowStyle.BLOCK);
      if (original != null) {
        node.setBlockComments(original.getBlockComments());
        if (original.getInLineComments() != null) {
          // After the last key, the next run would take it for the following entry's.
          original
              .getInLineComments()
              .forEach(line -> comment(Math.max(0, tuples.size() - 1), line.getValue().strip()));
        }
      }
      entries.put(node, this);
    }

    /** Sets a value, which is read back as just this text. */
    public void set(String key, Object value) {
      Tag tag = value instanceof Number ? Tag.INT : value instanceof Boolean ? Tag.BOOL : Tag.STR;
      ScalarNode scalar = scalar(tag, value.toString().replace("${", "$${"));
      int at = position(tuples, key);
      if (at >= 0) {
        scalar.setInLineComments(tuples.get(at).getValueNode().getInLineComments());
      }
      put(tuples, key, scalar);
    }

    public void remove(String key) {
      int at = position(tuples, key);
      if (at >= 0) {
        tuples.remove(at);
      }
    }

    public void comment(String text) {
      comment(tuples.size(), text);
    }

    private void comment(int position, String text) {
      tuples.add(
          position,
          new NodeTuple(
              scalar(Tag.STR, COMMENT_KEY), scalar(Tag.INT, Integer.toString(comments.size()))));
      comments.add(text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?"));
    }
  }

  /** Sets a top-level key, unless the file has it. */
  public void setDefault(String key, String value) {
    if (value(root, key) == null) {
      put(root.getValue(), key, scalar(Tag.STR, value));
    }
  }

  /** Whether the router is in this file, and not in an included one. */
  public boolean hasRouter(String name) {
    return value(root, "routers") instanceof MappingNode routers
        && position(routers.getValue(), name) >= 0;
  }

  /** The router's entry, which is added if this file lacks it. */
  public Entry router(String name) {
    if (!(value(root, "routers") instanceof MappingNode)) {
      put(root.getValue(), "routers", new Entry(null).node);
    }
    MappingNode routers = (MappingNode) Objects.requireNonNull(value(root, "routers"));
    routers.setFlowStyle(DumperOptions.FlowStyle.BLOCK);
    Entry entry = entry(value(routers, name));
    put(routers.getValue(), name, entry.node);
    return entry;
  }

  /** How many links are in this file. They come before those of included files. */
  public int linkCount() {
    Node links = value(root, "links");
    return links instanceof SequenceNode list
        ? list.getValue().size()
        : links instanceof MappingNode ? 1 : 0;
  }

  /** The link at a position, or a new one at {@link #linkCount}. */
  public Entry link(int position) {
    Node before = value(root, "links");
    if (!(before instanceof SequenceNode)) {
      List<Node> items =
          new ArrayList<>(before instanceof MappingNode ? List.of(before) : List.of());
      put(
          root.getValue(),
          "links",
          new SequenceNode(Tag.SEQ, items, DumperOptions.FlowStyle.BLOCK));
    }
    SequenceNode links = (SequenceNode) Objects.requireNonNull(value(root, "links"));
    links.setFlowStyle(DumperOptions.FlowStyle.BLOCK);
    List<Node> items = links.getValue();
    if (position == items.size()) {
      items.add(new Entry(null).node);
    }
    Entry entry = entry(items.get(position));
    items.set(position, entry.node);
    return entry;
  }

  private Entry entry(@Nullable Node node) {
    Entry known = entries.get(node);
    return known != null ? known : new Entry(node);
  }

  private static int position(List<NodeTuple> tuples, String key) {
    return IntStream.range(0, tuples.size())
        .filter(
            i ->
                tuples.get(i).getKeyNode() instanceof ScalarNode name
                    && name.getValue().equals(key))
        .findFirst()
        .orElse(-1);
  }

  private static @Nullable Node value(MappingNode mapping, String key) {
    int at = position(mapping.getValue(), key);
    return at < 0 ? null : mapping.getValue().get(at).getValueNode();
  }

  private static void put(List<NodeTuple> tuples, String key, Node value) {
    int at = position(tuples, key);
    if (at < 0) {
      tuples.add(new NodeTuple(scalar(Tag.STR, key), value));
    } else {
      tuples.set(at, new NodeTuple(tuples.get(at).getKeyNode(), value));
    }
  }

  private static ScalarNode scalar(Tag tag, String text) {
    return new ScalarNode(tag, text, null, null, DumperOptions.ScalarStyle.PLAIN);
  }

  /** A list of texts as it would stand in a config, for a suggestion in a comment. */
  public static String list(List<?> items) {
    return items.stream()
        .map(item -> "'" + item.toString().replace("'", "''").replace("${", "$${") + "'")
        .collect(Collectors.joining(", ", "[", "]"));
  }

  /** The file, with these lines as a comment at its end. */
  public String text(List<String> notes) {
    List<String> closingLines = new ArrayList<>(notes);
    if (!keepsComments) {
      closingLines.add(
          0, "The config's comments could not be kept; is there one inside brackets or braces?");
    }
    Function<MatchResult, String> comment =
        line -> line.group(1) + "# " + comments.get(Integer.parseInt(line.group(2)));
    Matcher standIns = COMMENT_LINE.matcher(write(root));
    StringBuilder text =
        new StringBuilder(standIns.replaceAll(comment.andThen(Matcher::quoteReplacement)));
    text.append(closingLines.isEmpty() ? "" : "\n" + NOTES_HEADING + "\n");
    closingLines.forEach(
        line ->
            text.append("# ").append(line.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?")).append('\n'));
    return text.toString();
  }

  private static String write(Node node) {
    DumperOptions options = new DumperOptions();
    options.setProcessComments(true);
    options.setSplitLines(false);
    options.setIndicatorIndent(2);
    options.setIndentWithIndicator(true);
    StringWriter out = new StringWriter();
    new Yaml(options).serialize(node, out);
    return out.toString();
  }
}
