package netkrige.config.yaml;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import netkrige.config.NetworkConfig;
import netkrige.network.FindingType;
import netkrige.network.Findings;
import netkrige.network.Silence;

/** Reads {@code silence}: the findings that are intended. */
final class SilenceReader {
  private SilenceReader() {}

  static List<Silence> read(List<Value> items, NetworkConfig network) {
    if (items.isEmpty()) {
      return List.of();
    }
    Set<String> subjects = Findings.subjectsIn(network.topology());
    List<Silence> silences = new ArrayList<>();
    for (Value item : items) {
      Section section = item.section();
      Value type = section.get("type");
      Value subject = section.get("subject");
      if (!type.isPresent() && !subject.isPresent()) {
        item.problem(
            "expected a type, a subject or both, such as {type: port_speed, subject: a->b}");
      }
      silences.add(
          new Silence(
              type.choice(FindingType.class).orElse(null),
              subject.reference(subjects, "link, edge total or router").orElse(null)));
    }
    return List.copyOf(silences);
  }
}
