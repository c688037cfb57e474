package netkrige.daemon.pipeline;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import netkrige.network.Finding;
import netkrige.network.FindingType;
import netkrige.network.Findings;
import netkrige.storage.Metrics;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes findings to the log, and counts them for {@code /metrics}. */
public final class FindingLog {
  private static final Logger LOG = LoggerFactory.getLogger(FindingLog.class);

  private FindingLog() {}

  public static void record(Findings.Turnover turnover) {
    turnover
        .cleared()
        .forEach(each -> LOG.info("{}: {} has cleared", each.subject(), each.type().label()));
    warn(turnover.begun());
  }

  public static void warn(List<Finding> findings) {
    findings.forEach(finding -> LOG.warn("{}", finding.describe()));
  }

  public static void register(Metrics metrics, Findings findings) {
    metrics.gauges(
        "netkrige_findings",
        "Lasting disagreements between config, readings and model; see /api/v1/findings",
        "type",
        () -> {
          List<Finding> open = findings.open();
          Map<String, Number> counts = new TreeMap<>();
          for (FindingType type : FindingType.values()) {
            counts.put(type.label(), open.stream().filter(each -> each.type() == type).count());
          }
          return counts;
        });
  }
}
