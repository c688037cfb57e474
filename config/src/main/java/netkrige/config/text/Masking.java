package netkrige.config.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Hides the secrets in a message that repeats what someone wrote in the wrong place, or sent. */
public final class Masking {
  private static final String MASK = "<secret>";

  /** A path keeps only one of a URL's slashes. What a message puts after a URL is no part of it. */
  private static final Pattern URL_AFTER_SCHEME = Pattern.compile("(?<=\\w:/)(/?)(\\S*[^\\s':;,])");

  private static final Pattern QUERY = Pattern.compile("[?#]");

  /** A secret that is joined to its key, as in YAML with no space after the colon, or a query. */
  private static final Pattern JOINED_VALUE =
      Pattern.compile("(?i)((?:community|password|token)[:=](?!\\d+: )|\\?\\w+=)\\S*[^\\s':;,]");

  /** A shorter secret is masked only as a whole word, or it would garble every message. */
  private static final int DISTINCT_LENGTH = 8;

  private Masking() {}

  /** Hides a known secret in what a server said, also where the server has escaped it. */
  public static String maskEcho(String answer, String secret) {
    String spellings =
        secret
            .codePoints()
            .mapToObj(Character::toString)
            .map(Masking::spellings)
            .collect(Collectors.joining());
    return answer.replaceAll(
        secret.length() < DISTINCT_LENGTH ? "(?<!\\w)" + spellings + "(?!\\w)" : spellings, MASK);
  }

  /** The ways in which URLs, JSON and HTML spell one character. */
  private static String spellings(String character) {
    return character.matches("\\p{Alnum}")
        ? character
        : "(?:(?:%%\\p{XDigit}{2}){%s}|(?:\\\\u\\p{XDigit}{4}){%s}|&#?\\w{1,8};|\\+|\\\\?%s)"
            .formatted(
                character.getBytes(UTF_8).length, character.length(), Pattern.quote(character));
  }

  public static String mask(String message) {
    String withoutUrls =
        URL_AFTER_SCHEME
            .matcher(message)
            .replaceAll(url -> Matcher.quoteReplacement(url.group(1) + maskUrl(url.group(2))));
    return JOINED_VALUE.matcher(withoutUrls).replaceAll("$1" + MASK);
  }

  /** Keeps only the host and the path. */
  private static String maskUrl(String afterScheme) {
    Matcher query = QUERY.matcher(afterScheme);
    int hostStart = afterScheme.lastIndexOf('@') + 1;
    int pathEnd = query.find() ? query.end() : afterScheme.length();
    if (hostStart > pathEnd) {
      // Either the password holds a ?, or the query holds an @.
      return MASK;
    }
    return (hostStart > 0 ? MASK + "@" : "")
        + afterScheme.substring(hostStart, pathEnd)
        + (pathEnd < afterScheme.length() ? MASK : "");
  }
}
