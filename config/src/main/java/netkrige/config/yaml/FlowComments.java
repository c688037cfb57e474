package netkrige.config.yaml;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.comments.CommentLine;
import org.yaml.snakeyaml.comments.CommentType;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * SnakeYAML cannot write a comment above a mapping in braces. So such a mapping becomes a block,
 * with its comments at its first key.
 */
final class FlowComments {
  private FlowComments() {}

  static void makeWritable(@Nullable Node root) {
    visit(root, Collections.newSetFromMap(new IdentityHashMap<>()));
  }

  private static void visit(@Nullable Node node, Set<Node> seen) {
    if (node instanceof SequenceNode list && seen.add(list)) {
      list.getValue().forEach(item -> visit(item, seen));
    } else if (node instanceof MappingNode mapping && seen.add(mapping)) {
      moveToFirstKey(mapping);
      mapping.getValue().forEach(tuple -> visit(tuple.getValueNode(), seen));
    }
  }

  private static void moveToFirstKey(MappingNode mapping) {
    List<CommentLine> above = mapping.getBlockComments();
    if (above == null || above.isEmpty() || mapping.getValue().isEmpty()) {
      return;
    }
    Node key = mapping.getValue().get(0).getKeyNode();
    List<CommentLine> all = new ArrayList<>();
    Stream.of(above, mapping.getInLineComments(), key.getBlockComments())
        .filter(Objects::nonNull)
        .flatMap(List::stream)
        .filter(line -> line.getCommentType() != CommentType.BLANK_LINE)
        .forEach(line -> all.add(new CommentLine(null, null, line.getValue(), CommentType.BLOCK)));
    key.setBlockComments(all);
    mapping.setBlockComments(List.of());
    mapping.setInLineComments(List.of());
    mapping.setFlowStyle(DumperOptions.FlowStyle.BLOCK);
  }
}
