package netkrige.collector.flows;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.flows.FlowFields.Column;

/** Notes which fields of one file gave what, and what its records lack. */
final class FieldUse {
  private static final FlowPart[] PARTS = FlowPart.values();
  private static final int MAX_NAMES = 8;

  private final Map<FlowPart, Set<Column>> used = new EnumMap<>(FlowPart.class);
  private final Map<FlowPart, Column> last = new EnumMap<>(FlowPart.class);
  private long records;
  private long withoutRate;
  private long withRateZero;
  private long unscaled;
  private long withoutTime;
  private long withoutExporter;

  /** For every record, good or bad. */
  void note(FlowFields fields) {
    FlowPart start = FlowParser.startPart(fields);
    FlowPart end = FlowParser.endPart(fields, start);
    for (FlowPart part : PARTS) {
      Column column = fields.columnOf(part);
      boolean isUsed = !part.isTime() || part == start || part == end;
      if (column != null && isUsed && !column.equals(last.get(part))) {
        last.put(part, column);
        used.computeIfAbsent(part, unused -> new LinkedHashSet<>()).add(column);
      }
    }
    records++;
    withoutRate += fields.has(FlowPart.SAMPLING_RATE) ? 0 : 1;
    withRateZero += fields.get(FlowPart.SAMPLING_RATE).equals("0") ? 1 : 0;
    unscaled += fields.get(FlowPart.SAMPLED).equals("0") ? 1 : 0;
    withoutTime += start == null ? 1 : 0;
  }

  void noteNoExporter() {
    withoutExporter++;
  }

  boolean isEmpty() {
    return records == 0;
  }

  /** Those that may have written the file. */
  List<FlowTool> tools() {
    return FlowTool.likeliest(
        used.values().stream().flatMap(Set::stream).map(Column::key).collect(Collectors.toSet()));
  }

  private boolean isScaled() {
    return tools().equals(List.of(FlowTool.NFDUMP));
  }

  String description() {
    List<String> lines = new ArrayList<>(List.of(columns()));
    if (unscaled > 0) {
      lines.add(
          share(unscaled)
              + " are marked as not sampled. If their routers do sample, nfcapd missed the rate; give it with nfcapd -s.");
    }
    if (!used.containsKey(FlowPart.DIRECTION) && !tools().contains(FlowTool.SFLOWTOOL)) {
      lines.add(
          "The records have no direction, so a router must not export a flow both on its way in and out.");
    }
    return String.join("\n", lines);
  }

  private String columns() {
    return "Columns: exporter %s; sampling %s; time %s; bytes %s; BGP next hop %s."
        .formatted(
            names(FlowPart.EXPORTER),
            isScaled() && withoutRate == records
                ? "none, since nfdump applies any rate that it knows"
                : names(FlowPart.SAMPLING_RATE),
            names(FlowPart.START, FlowPart.END, FlowPart.DURATION, FlowPart.ARRIVAL),
            names(FlowPart.BYTES),
            names(FlowPart.BGP_NEXT_HOP));
  }

  private String names(FlowPart... parts) {
    String names =
        Stream.of(parts)
            .flatMap(part -> used.getOrDefault(part, Set.of()).stream())
            .map(Column::name)
            .limit(MAX_NAMES)
            .collect(Collectors.joining(", "));
    return names.isEmpty() ? "none" : names;
  }

  /** What the records lack, and another export would have. */
  List<String> lacks() {
    List<String> lacks = new ArrayList<>();
    if (withoutExporter > 0) {
      lacks.add(
          share(withoutExporter)
              + " name no exporter, so a flow counts once for each router that exported it.");
    }
    if (withoutRate > 0 && !isScaled()) {
      lacks.add(
          share(withoutRate)
              + " have no sampling rate. If routers sample and the bytes are not scaled yet, the survey is too low by that rate.");
    }
    if (withoutTime > 0) {
      lacks.add(share(withoutTime) + " have no time, so all of those count as one --span.");
    }
    return lacks;
  }

  /** What no other export would mend. */
  List<String> doubts() {
    return withRateZero == 0
        ? List.of()
        : List.of(
            share(withRateZero)
                + " have a sampling rate of 0, and count as not sampled. A collector also writes 0 until the router has told it the rate.");
  }

  private String share(long count) {
    return count == records ? "The records" : "Some records";
  }
}
