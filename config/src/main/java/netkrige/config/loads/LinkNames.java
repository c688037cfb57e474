package netkrige.config.loads;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import netkrige.config.csv.NameIndex;
import netkrige.config.text.Spelling;
import org.jspecify.annotations.Nullable;

/** Finds a link in the name of a series, and tells a mistyped link from something else. */
final class LinkNames {
  private static final String EDGE = "edge->";
  private static final Pattern ARROW =
      Pattern.compile("[-=\\u2010-\\u2015]\\h*>|<-|&gt;|[\\u2190-\\u21ff\\u27f5-\\u27ff]");
  private static final Pattern JOINT = Pattern.compile("\\h*[-<>\\u2010-\\u2015]+\\h*|[ _]to[ _]");

  /** A link, and the rest of the name that it was in. */
  record LinkInName(int row, String rest) {}

  private final List<String> names;
  private final NameIndex index;
  private final List<String> bareNames;
  private final Set<String> routers;
  private final Map<String, Boolean> resemblance = new HashMap<>();

  LinkNames(List<String> names) {
    this.names = names;
    index = new NameIndex("link", names);
    bareNames = names.stream().map(LinkNames::bare).toList();
    routers =
        names.stream()
            .filter(name -> name.startsWith(EDGE))
            .map(name -> name.substring(EDGE.length()).toLowerCase(Locale.ROOT))
            .collect(Collectors.toSet());
  }

  /** The row with just this name, or IllegalArgumentException with advice. */
  int rowOf(String name) {
    return index.positionOf(name);
  }

  String unknown(String name) {
    return index.unknown(name);
  }

  boolean isLink(String name) {
    return name.contains("->") && index.find(name) >= 0;
  }

  /** The longest link that stands apart in a name; null if there is none. */
  @Nullable LinkInName findIn(String name) {
    if (isLink(name)) {
      return new LinkInName(rowOf(name), "");
    }
    String tidy = name.replaceAll(" *-> *", "->");
    String lower = tidy.toLowerCase(Locale.ROOT);
    String longest = "";
    String rest = "";
    for (String link : tidy.contains("->") ? names : List.<String>of()) {
      if (link.length() > longest.length() && lower.contains(link.toLowerCase(Locale.ROOT))) {
        Matcher apart =
            Pattern.compile("(?iu)(?<![^ (\\[:._])" + Pattern.quote(link) + "(?![^ ()\\[\\]:,._])")
                .matcher(tidy);
        if (apart.find()) {
          longest = apart.group();
          rest = apart.replaceFirst(" ");
        }
      }
    }
    return longest.isEmpty() ? null : new LinkInName(rowOf(longest), rest);
  }

  static boolean hasArrow(String name) {
    return ARROW.matcher(name).find();
  }

  /** Whether a name has an arrow, joins a router to something, or is nearly a link's letters. */
  boolean resemblesLink(String name) {
    // A long file asks for the same fields in each of its series.
    return resemblance.computeIfAbsent(name, this::compareWithAll);
  }

  private boolean compareWithAll(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    String bare = bare(name);
    return hasArrow(name)
        || JOINT
            .matcher(lower)
            .results()
            .anyMatch(
                joint ->
                    routers.contains(lower.substring(0, joint.start()))
                        || routers.contains(lower.substring(joint.end())))
        || bareNames.stream().anyMatch(link -> Spelling.distance(bare, link) <= link.length() / 6);
  }

  private static String bare(String name) {
    return name.replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
