package netkrige.config.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Hides the secrets in a message that repeats what someone wrote in the wrong place. */
public final class Masking {
  private static final String MASK = "<secret>";

  /** A path keeps only one of a URL's slashes. What a message puts after a URL is no part of it. */
  private static final Pattern URL_AFTER_SCHEME = Pattern.compile("(?<=\\w:/)(/?)(\\S*[^\\s':;,])");

  private static final Pattern QUERY = Pattern.compile("[?#]");

  /** A secret that is joined to its key, as in YAML with no space after the colon, or a query. */
  private static final Pattern JOINED_VALUE =
      Pattern.compile("(?i)((?:community|password|token)[:=](?!\\d+: )|\\?\\w+=)\\S*[^\\s':;,]");

  private Masking() {}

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
