package netkrige.datasource.query;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import netkrige.datasource.source.NetworkSource.FailureTable;
import netkrige.datasource.source.NetworkSource.LinkFailure;
import netkrige.datasource.source.NetworkSource.LinkStatus;

/** The table of each link's worst single failure. */
public final class WorstFailures {
  private WorstFailures() {}

  public static Frame of(Query query) {
    Set<String> chosen = query.links().stream().map(LinkStatus::name).collect(Collectors.toSet());
    FailureTable all = query.source().worstFailures();
    List<LinkFailure> rows =
        all.links().stream().filter(row -> chosen.contains(row.link().name())).toList();
    return new TableFrame<>("worst_failure", rows)
        .text("link", row -> row.link().name())
        .text("failure_kind", LinkFailure::kind)
        .text("failure", LinkFailure::name)
        .bps("bps", row -> row.load().bps())
        .bps("lower", row -> row.load().lower())
        .bps("upper", row -> row.load().upper())
        .share("utilization", row -> row.load().bps() / row.link().capacityBps())
        .text("state", LinkFailure::state)
        .bps("stranded_bps", LinkFailure::strandedBps)
        .time("time", LinkFailure::time)
        .frame()
        .notice(all.notice());
  }
}
