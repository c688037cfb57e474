package netkrige.kriging.findings;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.network.FindingType;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import netkrige.network.Units;

/** Holds what leaves a router to what enters it, where all its ports are read. Not thread-safe. */
final class BalanceCheck {
  private final Topology topology;
  private final Dispute[] disputes;

  /** By router, the links that start there. */
  private final List<List<Integer>> linksOut = new ArrayList<>();

  BalanceCheck(Topology topology, long intervalSeconds) {
    this.topology = topology;
    int count = topology.nodes().size();
    disputes =
        Stream.generate(() -> new Dispute(intervalSeconds)).limit(count).toArray(Dispute[]::new);
    IntStream.range(0, count).forEach(node -> linksOut.add(new ArrayList<>()));
    IntStream.range(0, topology.linkCount())
        .forEach(link -> linksOut.get(topology.nodeOf(link)).add(link));
  }

  void observe(LatestRates rates, RoutingState routes) {
    for (int node = 0; node < disputes.length; node++) {
      boolean isTransit = isTransit(node);
      double inBps = isTransit ? 0 : rates.bps(topology.ingressRow(node));
      double outBps = isTransit ? 0 : rates.bps(topology.egressRow(node));
      double evidenceSeconds = rates.evidenceSeconds(topology.ingressRow(node));
      double capacityBps = 0;
      for (int link : linksOut.get(node)) {
        int reverse = topology.reverseOf(link);
        outBps += routes.isDown(link) ? 0 : rates.bps(link);
        inBps += routes.isDown(reverse) ? 0 : rates.bps(reverse);
        evidenceSeconds = Math.max(evidenceSeconds, rates.evidenceSeconds(link));
        capacityBps = Math.max(capacityBps, topology.capacityBps(link));
      }
      if (capacityBps > 0 && !Double.isNaN(inBps + outBps)) {
        double ownBps = Math.max(Tuning.CONTROL_BPS, Tuning.OWN_TRAFFIC_SHARE * capacityBps);
        disputes[node].observe(
            rates.second(),
            outBps,
            inBps,
            new Dispute.Rule(
                ownBps / Tuning.IMBALANCE_LIMIT,
                Tuning.IMBALANCE_LIMIT,
                evidenceSeconds,
                Tuning.LASTING_FAULT_SECONDS,
                1));
      } else {
        disputes[node].skip();
      }
    }
  }

  private boolean isTransit(int node) {
    return topology.nodes().get(node).transit();
  }

  void judge(Verdicts verdicts) {
    for (int node = 0; node < disputes.length; node++) {
      if (disputes[node].stands()) {
        judge(node, verdicts);
      }
    }
  }

  /** A cable that is read wrongly puts both its routers out of balance, in opposite ways. */
  private void judge(int node, Verdicts verdicts) {
    Dispute own = disputes[node];
    double surplusBps = own.misfitBps();
    List<Integer> shared =
        linksOut.get(node).stream()
            .filter(
                link ->
                    Math.abs(surplusBps + disputes[topology.links().get(link).to()].misfitBps())
                        < Math.abs(surplusBps) / 3)
            .toList();
    String advice =
        !shared.isEmpty()
            ? "the interfaces of " + topology.links().get(shared.get(0)).name()
            : switch (topology.kindOf(node)) {
              case TRANSIT ->
                  "that it is a transit router, and that all its cables are listed with the right interfaces";
              case SEGMENT ->
                  "that all routers on it are listed with the right interfaces, and that it has no hosts";
              case ROUTER, UPSTREAM -> "that its edge and its cables name all its ports, each once";
            };
    if (own.hasRates()) {
      verdicts.report(
          FindingType.ROUTER_IMBALANCE,
          topology.nodes().get(node).name(),
          "%s enters it, but %s leaves; check %s"
              .formatted(
                  Units.formatBps(own.expectedBps()), Units.formatBps(own.seenBps()), advice));
    }
    for (int link : shared.isEmpty() ? linksOut.get(node) : shared) {
      verdicts.misfit(link, surplusBps);
      verdicts.misfit(topology.reverseOf(link), -surplusBps);
    }
    IntStream suspects =
        shared.isEmpty()
            ? IntStream.of(topology.ingressRow(node), topology.egressRow(node))
            : shared.stream().flatMapToInt(link -> topology.linksOf(topology.cableOf(link)));
    suspects.forEach(row -> verdicts.suspect(row, own.startSecond()));
  }

  void save(ModelState state) {
    for (int node = 0; node < disputes.length; node++) {
      disputes[node].save(state, state.key("imbalance", topology.ingressRow(node)));
    }
  }

  void restore(ModelState state) {
    for (int node = 0; node < disputes.length; node++) {
      disputes[node].restore(state, state.key("imbalance", topology.ingressRow(node)));
    }
  }
}
