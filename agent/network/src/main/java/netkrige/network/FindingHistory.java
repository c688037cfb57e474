package netkrige.network;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Every finding that a run over recorded slots has raised. Not thread-safe. */
public final class FindingHistory {
  private final Findings findings = new Findings();
  private final Map<Finding.Topic, Finding> raised = new LinkedHashMap<>();
  private final List<Silence> silences;

  public FindingHistory(List<Silence> silences) {
    this.silences = silences;
  }

  public void add(Instant slotEnd, List<Disagreement> reports) {
    findings
        .update(slotEnd, reports, silences)
        .begun()
        .forEach(each -> raised.putIfAbsent(each.topic(), each));
  }

  /**
   * The oldest first. Each is there once, as it was first raised, since its last numbers may nearly
   * agree.
   */
  public List<Finding> all() {
    return List.copyOf(raised.values());
  }
}
