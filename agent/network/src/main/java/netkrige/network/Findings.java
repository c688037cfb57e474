package netkrige.network;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The findings that stand: one for each type and subject, from the slot in which a source first
 * reports the disagreement until none does. For one thread, but any may call {@link #open}.
 */
public final class Findings {
  /** How long a new source may take to see again what the one before it saw. */
  static final int HELD_SLOTS = 30;

  private static final Comparator<Finding> OLDEST_FIRST =
      Comparator.comparing(Finding::since)
          .thenComparing(Finding::type)
          .thenComparing(Finding::subject);

  /** What one slot changed. */
  public record Turnover(List<Finding> begun, List<Finding> cleared) {}

  private final Map<Finding.Topic, Integer> heldSlots = new HashMap<>();
  private volatile List<Finding> open = List.of();

  /** All that a finding can be about in a network. */
  public static Set<String> subjectsIn(Topology topology) {
    Set<String> subjects = new LinkedHashSet<>(topology.rowNames());
    topology.nodes().forEach(node -> subjects.add(node.name()));
    subjects.addAll(List.of("survey", "model"));
    return subjects;
  }

  /** Takes all that disagrees in the slot that ends at a time. */
  public Turnover update(Instant slotEnd, List<Disagreement> reports, List<Silence> silences) {
    Predicate<Finding> isWanted = finding -> silences.stream().noneMatch(s -> s.covers(finding));
    Map<Finding.Topic, Finding> reported = new LinkedHashMap<>();
    reports.stream()
        .map(each -> new Finding(each.type(), each.subject(), oneLine(each.message()), slotEnd))
        .filter(isWanted)
        .forEach(finding -> reported.put(finding.topic(), finding));
    List<Finding> standing = new ArrayList<>();
    List<Finding> cleared = new ArrayList<>();
    for (Finding old : open) {
      Finding again = reported.remove(old.topic());
      Integer slotsLeft = heldSlots.remove(old.topic());
      if (again != null) {
        standing.add(new Finding(old.type(), old.subject(), again.message(), old.since()));
      } else if (slotsLeft != null && slotsLeft > 0 && isWanted.test(old)) {
        heldSlots.put(old.topic(), slotsLeft - 1);
        standing.add(old);
      } else {
        cleared.add(old);
      }
    }
    standing.addAll(reported.values());
    open = standing.stream().sorted(OLDEST_FIRST).toList();
    return new Turnover(List.copyOf(reported.values()), cleared);
  }

  /** A message may quote an exception or a port's name, which can hold anything. */
  private static String oneLine(String text) {
    return text.replaceAll("\\p{Cc}+", " ");
  }

  /**
   * Lets some findings stand unreported for {@link #HELD_SLOTS} slots, since their source has been
   * replaced. Any others that were held are let go.
   */
  public void hold(Predicate<Finding> isAwaited) {
    heldSlots.clear();
    open.stream().filter(isAwaited).forEach(each -> heldSlots.put(each.topic(), HELD_SLOTS));
  }

  /** The oldest first. */
  public List<Finding> open() {
    return open;
  }
}
