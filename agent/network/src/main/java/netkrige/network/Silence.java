package netkrige.network;

import org.jspecify.annotations.Nullable;

/** Findings that the operator does not want to hear of. A part that is null matches all. */
public record Silence(@Nullable FindingType type, @Nullable String subject) {
  boolean covers(Finding finding) {
    return (type == null || type == finding.type())
        && (subject == null || subject.equals(finding.subject()));
  }
}
