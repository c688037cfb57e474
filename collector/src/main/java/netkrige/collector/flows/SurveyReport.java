package netkrige.collector.flows;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import netkrige.config.Prefix;
import netkrige.network.Units;

/** Says in words what became of the records, and what the survey cannot know. */
final class SurveyReport {
  private static final int MAX_ADDRESSES = 1000;
  private static final int MAX_LISTED = 10;

  private final Set<String> descriptions = new LinkedHashSet<>();
  private final Set<String> lacks = new LinkedHashSet<>();
  private final Set<String> doubts = new LinkedHashSet<>();
  private final Set<FlowTool> tools = new LinkedHashSet<>();
  private final Map<Prefix, Double> unknownExporters = new HashMap<>();
  private final Map<Prefix, Double> unknownNextHops = new HashMap<>();
  private boolean hasExporters;

  void add(FieldUse file) {
    if (!file.isEmpty()) {
      descriptions.add(file.description());
      lacks.addAll(file.lacks());
      doubts.addAll(file.doubts());
      tools.addAll(file.tools());
    }
  }

  void add(FlowRecord flow, ExporterView view) {
    hasExporters |= flow.exporter() != null;
    if (flow.exporter() != null && view.exporter() < 0) {
      count(unknownExporters, flow.exporter(), flow);
    }
    if (flow.bgpNextHop() != null && view.nextHop() < 0 && view.destination().isOutside()) {
      count(unknownNextHops, flow.bgpNextHop(), flow);
    }
  }

  private static void count(Map<Prefix, Double> bytes, Prefix address, FlowRecord flow) {
    if (bytes.size() < MAX_ADDRESSES || bytes.containsKey(address)) {
      bytes.merge(address, flow.bytes(), Double::sum);
    }
  }

  String text(Survey.Result result) {
    double unplaced =
        result.unplacedBytes().values().stream().mapToDouble(Double::doubleValue).sum();
    double total = Math.max(1, result.placedBytes() + result.repeatedBytes() + unplaced);
    List<String> lines = new ArrayList<>();
    lines.add(
        "Read %s records over %s, and skipped %s bad ones."
            .formatted(
                result.records(), Units.formatRoughly(result.covered()), result.badRecords()));
    lines.addAll(descriptions);
    lines.add(
        "Of their bytes, %s are placed, %s repeat other records, and %s could not be placed."
            .formatted(
                percent(result.placedBytes(), total),
                hasExporters ? percent(result.repeatedBytes(), total) : "an unknown share",
                percent(unplaced, total)));
    result
        .unplacedBytes()
        .forEach((cause, bytes) -> lines.add("  " + percent(bytes, total) + ": " + cause));
    if (!unknownExporters.isEmpty()) {
      lines.add("No router lists these under exporters: " + busiest(unknownExporters));
    }
    lines.addAll(warnings(result, total));
    return String.join("\n", lines);
  }

  private List<String> warnings(Survey.Result result, double totalBytes) {
    List<String> warnings = new ArrayList<>(doubts);
    if (result.arrivalTick().compareTo(Duration.ofSeconds(1)) > 0) {
      warnings.add(
          "The records have only their time of arrival, in steps of %s, so each is taken to cover that long. --span says otherwise."
              .formatted(Units.formatDuration(result.arrivalTick())));
    }
    warnings.addAll(result.doubts());
    warnings.addAll(lacks);
    boolean needsExport = !lacks.isEmpty() || result.records() == 0;
    if (result.exitlessBytes() > 0) {
      needsExport |= unknownNextHops.isEmpty();
      warnings.add(
          percent(result.exitlessBytes(), totalBytes)
              + " of the bytes have at most a default route, and no BGP next hop that is a router's. With several exits, that misplaces them, and may drop others as repeats."
              + (unknownNextHops.isEmpty()
                  ? ""
                  : " List each next hop under the exporters of the router where it leads out: "
                      + busiest(unknownNextHops)));
    }
    warnings.replaceAll(warning -> "Warning: " + warning);
    if (needsExport) {
      warnings.add(
          "To export all that a survey needs:"
              + FlowTool.exportsOf(tools.isEmpty() ? FlowTool.ALL : List.copyOf(tools)));
    }
    return warnings;
  }

  private static String busiest(Map<Prefix, Double> bytes) {
    return bytes.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(MAX_LISTED)
        .map(entry -> entry.getKey().toString())
        .collect(Collectors.joining(", "));
  }

  private static String percent(double part, double whole) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * part / whole);
  }
}
