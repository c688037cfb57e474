package netkrige.config.yaml;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Finds characters that look like a space or like nothing, as pasted from a web page or a chat. To
 * YAML they are letters. They may be meant, in a password or a port's name, so they are named only
 * where they have done harm.
 */
final class OddSpaces {
  private static final Pattern ODD = Pattern.compile("[\\p{Z}\\p{Cf}\\u0085\\u2800\\u3164&&[^ ]]");
  private static final Pattern ENDS_IN_WORD = Pattern.compile("[\\p{L}\\p{N}]$");
  private static final Pattern STARTS_WITH_WORD = Pattern.compile("[\\p{L}\\p{N}]");
  private static final Pattern QUOTED_OR_COMMENT =
      Pattern.compile("(?<![^ \\[{,])(?:\"[^\"]*\"|'[^']*')|(?<![^ ])#.*");

  /**
   * The first such character of a line.
   *
   * @param isSyntax whether it is outside quotes and not between two words
   */
  record OddSpace(int line, String description, boolean isSyntax) {}

  private OddSpaces() {}

  static List<OddSpace> in(String text) {
    List<OddSpace> found = new ArrayList<>();
    int number = 0;
    for (String line : (Iterable<String>) text.lines()::iterator) {
      number++;
      if (!ODD.matcher(line).find()) {
        continue;
      }
      String bare =
          QUOTED_OR_COMMENT.matcher(line).replaceAll(part -> "x".repeat(part.group().length()));
      var odd = ODD.matcher(bare);
      boolean isBare = odd.find();
      if (isBare || odd.reset(line.replaceFirst("(?<![^ ])#.*", "")).find()) {
        String before = line.substring(0, odd.start());
        // Inside a value or between the words of a name it may be meant.
        boolean isBetweenWords =
            ENDS_IN_WORD.matcher(before).find()
                && STARTS_WITH_WORD.matcher(line.substring(odd.end())).lookingAt()
                && (before.contains(": ") || Character.isSpaceChar(line.codePointAt(odd.start())));
        found.add(
            new OddSpace(
                number,
                describe(line.codePointAt(odd.start()), odd.start() + 1),
                isBare && !isBetweenWords));
      }
    }
    return found;
  }

  private static String describe(int character, int column) {
    String name = Character.getName(character).toLowerCase(Locale.ROOT);
    return "%s %s (U+%04X) at column %d; %s"
        .formatted(
            name.matches("[aeiou].*") ? "an" : "a",
            name,
            character,
            column,
            Character.isSpaceChar(character)
                ? "replace it with a plain space"
                : "it is invisible, so delete it");
  }
}
