package netkrige.collector.snmp;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import netkrige.config.text.Spelling;
import netkrige.network.Units;

/** Says why ports have no rates, in one sentence for each cause. For the client's thread. */
final class GapReport {
  private static final int NAMES_SHOWN = 3;

  /** A port's cause is logged again only after it has been away for this long. */
  private static final long RELOG_NANOS = Duration.ofHours(1).toNanos();

  private final boolean isVersion1;
  private final Map<Map.Entry<String, String>, Long> lastSeenNanos = new HashMap<>();
  private List<String> warnings = List.of();
  private String refusal = "an error";

  GapReport(boolean isVersion1) {
    this.isVersion1 = isVersion1;
  }

  /** What the agent last answered in place of a value, such as genErr. */
  void noteRefusal(String answer) {
    refusal = answer;
  }

  /** After a cycle. The logger gets the sentences that name a new port or cause. */
  void update(RecordedPorts ports, long nowNanos, Consumer<String> logger) {
    lastSeenNanos.values().removeIf(seen -> nowNanos - seen > RELOG_NANOS);
    warnings = new ArrayList<>();
    byCause(ports, i -> ports.meters().get(i).hasLastingGap())
        .forEach(
            (cause, names) -> {
              warnings.add(sentence(cause, names));
              boolean isNew = false;
              for (String name : names) {
                isNew |= lastSeenNanos.put(Map.entry(cause, name), nowNanos) == null;
              }
              if (isNew) {
                logger.accept(sentence(cause, names));
              }
            });
  }

  /** Routers have many rows without counters, and a slow one has its own warning. */
  private static boolean isWorthSaying(RecordedPorts ports, int position) {
    PortMeter meter = ports.meters().get(position);
    return ports.named().get(position)
        || (meter.gap() == Gap.NO_COUNTERS
            ? ports.meters().stream().allMatch(each -> each.gap() == Gap.NO_COUNTERS)
            : meter.gap() != Gap.UNREAD);
  }

  List<String> warnings() {
    return warnings;
  }

  /** The sentences for the chosen ports, however new their gaps are. */
  List<String> explain(RecordedPorts ports, IntPredicate isChosen) {
    return byCause(ports, isChosen).entrySet().stream()
        .map(each -> sentence(each.getKey(), each.getValue()))
        .toList();
  }

  private Map<String, List<String>> byCause(RecordedPorts ports, IntPredicate isChosen) {
    Map<String, List<String>> names = new LinkedHashMap<>();
    for (int i = 0; i < ports.meters().size(); i++) {
      PortMeter meter = ports.meters().get(i);
      if (meter.gap() != null && isChosen.test(i) && isWorthSaying(ports, i)) {
        names
            .computeIfAbsent(cause(meter), key -> new ArrayList<>())
            .add(ports.ports().get(i).name());
      }
    }
    return names;
  }

  private String cause(PortMeter meter) {
    Gap gap = Objects.requireNonNull(meter.gap());
    return switch (gap) {
      case REFUSED -> gap.cause + ", with " + refusal + "; it is asked again now and then";
      case WRAPS -> gap.cause + "; " + adviceOnWraps(meter.speedBps());
      default -> gap.cause;
    };
  }

  private String adviceOnWraps(double speedBps) {
    String wider =
        isVersion1
            ? "use version 2c or 3, which have 64-bit counters"
            : "have its agent give 64-bit counters";
    long wrapSeconds = speedBps > 0 ? (long) (8 * 0x1p32 / speedBps) : 0;
    return wrapSeconds > 1
        ? wider
            + ", or poll it more often than every "
            + Units.formatDuration(Duration.ofSeconds(wrapSeconds))
        : wider;
  }

  private static String sentence(String cause, List<String> names) {
    List<String> shown = names.stream().limit(NAMES_SHOWN).map(Spelling::quote).toList();
    String more =
        names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "";
    return "no rate for " + String.join(", ", shown) + more + ": " + cause;
  }
}
