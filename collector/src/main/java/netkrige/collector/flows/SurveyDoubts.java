package netkrige.collector.flows;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.config.Router;
import netkrige.config.text.Spelling;

/** Finds where the records disagree with each other, or cover too little. */
final class SurveyDoubts {
  private static final double NOTABLE_SHARE = 0.05;
  private static final double NOTABLE_SHARE_IN_GAPS = 0.2;
  private static final double LEAST_SHARE_OF_STEPS = 0.8;

  private final List<Router> routers;
  private final Coverage.CoveredTime covered;
  private final double countedBytes;

  SurveyDoubts(List<Router> routers, Coverage.CoveredTime covered, double countedBytes) {
    this.routers = routers;
    this.covered = covered;
    this.countedBytes = countedBytes;
  }

  List<String> of(ViewChoice choice, Map<Integer, List<ByteSeries>> seriesByExporter) {
    List<String> doubts = new ArrayList<>();
    if (!choice.silentEntrances.isEmpty()) {
      doubts.add(
          "Several exits export no traffic from the outside, so where it came in is a guess: "
              + names(choice.silentEntrances.stream()));
    }
    double uncounted = choice.uncountedBytes.values().stream().mapToDouble(each -> each).sum();
    if (uncounted > NOTABLE_SHARE * countedBytes) {
      doubts.add(
          "Some exporters saw more than is counted, by %d%% of the survey. Either they count flows twice, or the routers where flows start export only a part: %s"
              .formatted(
                  Math.round(100 * uncounted / countedBytes),
                  names(
                      choice.uncountedBytes.entrySet().stream()
                          .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                          .map(Map.Entry::getKey))));
    }
    List<Integer> partial =
        seriesByExporter.entrySet().stream()
            .filter(each -> isPartial(each.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    if (!partial.isEmpty()) {
      doubts.add(
          "Some exporters have records for only a part of the time. If they stopped, or their clocks are off, their traffic is too low: "
              + names(partial.stream()));
    }
    if (covered.bytesInGaps() > NOTABLE_SHARE_IN_GAPS * countedBytes) {
      doubts.add(
          "Long flows sent much of their bytes before the files begin, or in gaps, so single pairs may be far off. Take records of a longer time, or shorten the routers' active timeout.");
    }
    return doubts;
  }

  private boolean isPartial(List<ByteSeries> ofExporter) {
    int steps = covered.millisByStep().size();
    long withBytes =
        covered.millisByStep().keySet().stream()
            .filter(step -> ofExporter.stream().anyMatch(series -> series.at(step) > 0))
            .count();
    // A step at either end may be too short to have a record of each.
    return (double) (withBytes + 2) < LEAST_SHARE_OF_STEPS * steps;
  }

  private String names(Stream<Integer> exporters) {
    return Spelling.list(
        exporters
            .map(exporter -> exporter < 0 ? "one that is no router" : routers.get(exporter).name())
            .distinct()
            .toList());
  }
}
