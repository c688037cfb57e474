package netkrige.network;

import java.time.Instant;

/**
 * A disagreement as the operator sees it.
 *
 * @param message as last reported, on one line
 * @param since the end of the slot in which it was first reported
 */
public record Finding(FindingType type, String subject, String message, Instant since) {
  /** What makes two reports the same finding. */
  record Topic(FindingType type, String subject) {}

  Topic topic() {
    return new Topic(type, subject);
  }

  /** One line for a log. */
  public String describe() {
    return subject + ": " + type.label() + ": " + message;
  }
}
