package netkrige.config;

/** An interface name in which {@code *} stands for any text and {@code ?} for one character. */
public record PortPattern(String text) {
  public boolean isLiteral() {
    return text.indexOf('*') < 0 && text.indexOf('?') < 0;
  }

  /** Takes at most the product of the two lengths, whatever name a device sends. */
  public boolean matches(String name) {
    int at = 0;
    int star = -1;
    int starEnd = 0;
    for (int i = 0; i < name.length(); ) {
      if (at < text.length() && text.charAt(at) == '*') {
        star = at++;
        starEnd = i;
      } else if (at < text.length()
          && (text.charAt(at) == '?' || text.charAt(at) == name.charAt(i))) {
        at++;
        i++;
      } else if (star >= 0) {
        at = star + 1;
        i = ++starEnd;
      } else {
        return false;
      }
    }
    while (at < text.length() && text.charAt(at) == '*') {
      at++;
    }
    return at == text.length();
  }
}
