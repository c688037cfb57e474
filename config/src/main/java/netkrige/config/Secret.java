package netkrige.config;

/** A password or token. It prints masked, so that no log or error can leak it. */
public record Secret(String reveal) {
  @Override
  public String toString() {
    return "<secret>";
  }
}
