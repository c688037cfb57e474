package netkrige.daemon.serve;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import netkrige.daemon.pipeline.Estimation;
import netkrige.datasource.source.LinkState;
import netkrige.network.Estimates;
import netkrige.network.Finding;
import org.jspecify.annotations.Nullable;

/** What a reader should know of each link's rate in one slot. */
final class LinkNotes {
  private final Estimates slot;
  private final Estimation estimation;
  private final Map<String, List<Finding>> findingsOf;

  LinkNotes(Estimates slot, Estimation estimation, List<Finding> findings) {
    this.slot = slot;
    this.estimation = estimation;
    findingsOf = findings.stream().collect(Collectors.groupingBy(Finding::subject));
  }

  /** Null if there is nothing to say. */
  @Nullable String of(int row, String link, double capacityBps) {
    List<Finding> findings = findingsOf.getOrDefault(link, List.of());
    List<String> notes = new ArrayList<>();
    if (Double.isNaN(slot.bps()[row])) {
      notes.add(whyNoEstimate(row));
    } else if (LinkState.of(
            slot.kind()[row], slot.bps()[row], slot.lower()[row], slot.upper()[row], capacityBps)
        == LinkState.UNKNOWN) {
      notes.add("the estimate tells little, since its band spans nearly all of the capacity");
    }
    findings.forEach(each -> notes.add("finding " + each.type().label() + ": " + each.message()));
    return notes.isEmpty() ? null : String.join("; ", notes);
  }

  private String whyNoEstimate(int row) {
    if (estimation.failure().isPresent()) {
      return "the model has failed; the health check model gives the cause";
    }
    if (!estimation.hasEvidence(row)) {
      return "nothing to go on: poll a router that cables join it to, or give a typical rate or a survey";
    }
    if (estimation.learns() && estimation.flows().isEmpty()) {
      return "the model is being fitted";
    }
    return "no router that cables join it to has given a usable rate yet";
  }
}
