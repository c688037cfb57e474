package netkrige.network;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Every finding that a run over recorded slots has raised. Not thread-safe. */
public final class FindingHistory {
  private final Findings findings = new Findings();
  private final Map<Finding.Identity, Finding> raised = new LinkedHashMap<>();
  private final List<Silence> silences;

  public FindingHistory(List<Silence> silences) {
    this.silences = silences;
  }

  public void add(Instant slotEnd, List<Disagreement> reports) {
    findings.update(slotEnd, reports, silences);
    for (Finding finding : findings.open()) {
      raised.merge(
          finding.identity(),
          finding,
          (first, last) -> new Finding(last.type(), last.subject(), last.message(), first.since()));
    }
  }

  /** The oldest first. One that came back is there once, with its first time and last message. */
  public List<Finding> all() {
    return List.copyOf(raised.values());
  }
}
