package netkrige.daemon.demo;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.config.Address;
import netkrige.config.Config;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.report.Table;
import netkrige.daemon.service.Daemon;
import netkrige.daemon.service.Stop;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Kind;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.Topology;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;

/** The whole system on a simulated Internet2: agents on loopback, polled by the normal daemon. */
public final class Demo {
  private static final List<String> POLLED = List.of("los-angeles", "kansas-city", "washington");
  private static final String SLOW = "atlanta";
  private static final int SLOW_SLOTS = 30;
  private static final double EDGE_SPEED_BPS = 4e10;

  /** The first live slot has no rates unless polling starts this long before its end. */
  private static final long LEAST_FIRST_SPAN_MILLIS = 5_000;

  private final PrintWriter out;
  private final Set<Scene> held;
  private final Clock clock = Clock.SYSTEM;

  /** Held scenes last for the whole run. With none, each is staged in its turn. */
  public Demo(PrintWriter out, Set<Scene> held) {
    this.held = held;
    this.out = out;
  }

  /** Runs in a temporary folder, which it removes. The duration counts from the first live poll. */
  public void run(Address listen, Stop stop, @Nullable Duration duration)
      throws IOException, InterruptedException {
    out.println(
        "netkrige demo: the Internet2 backbone, 9 routers and 26 links. All traffic is simulated.");
    out.println(
        "Only "
            + String.join(", ", POLLED)
            + " are polled every 10 s, and "
            + SLOW
            + " every 5 minutes, over real SNMP on loopback. Making a day of history...");
    out.println(
        (held.isEmpty() ? "In the first minutes: " : "For the whole run: ")
            + Stream.of(Scene.values())
                .filter(scene -> held.isEmpty() || held.contains(scene))
                .map(Scene::announcement)
                .collect(Collectors.joining("; "))
            + ".");
    Path folder = Files.createTempDirectory("netkrige-demo");
    List<SimulatedAgent> agents = new ArrayList<>();
    try {
      Topology topology = configure(folder, Internet2.yaml(Map.of())).network().topology();
      long currentSlot = clock.wallMillis() / 1000 / SimulatedTraffic.SLOT_SECONDS;
      SimulatedTraffic traffic = new SimulatedTraffic(topology, currentSlot, held);
      Map<String, String> polling = new HashMap<>();
      for (String router : Stream.concat(POLLED.stream(), Stream.of(SLOW)).toList()) {
        agents.add(new SimulatedAgent(() -> interfaces(topology, router, traffic)));
        int seconds = (router.equals(SLOW) ? SLOW_SLOTS : 1) * SimulatedTraffic.SLOT_SECONDS;
        polling.put(
            router,
            "address: '127.0.0.1:%s', interval: %ss"
                .formatted(agents.get(agents.size() - 1).port(), seconds));
      }
      Files.writeString(folder.resolve("survey.csv"), traffic.surveyCsv());
      String rest = "demands: survey.csv\nhttp: {listen: '" + listen + "', anonymous: true}\n";
      try (Daemon daemon = new Daemon(configure(folder, Internet2.yaml(polling) + rest), clock)) {
        daemon.showTruth(
            end -> traffic.loadsBps(end.getEpochSecond() / SimulatedTraffic.SLOT_SECONDS));
        Daemon.SlotListener printer =
            estimates -> print(topology, estimates, traffic, daemon.url());
        printer.afterSlot(
            backfill(daemon, traffic, topology, currentSlot - SimulatedTraffic.SLOTS_A_DAY));
        daemon.run(stop.orAfter(duration), printer);
      }
    } finally {
      for (SimulatedAgent agent : agents) {
        agent.close();
      }
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private static Config configure(Path folder, String yaml) throws IOException {
    return ConfigFile.read(Files.writeString(folder.resolve("demo.yaml"), yaml), Map.of());
  }

  /** Feeds the daemon every slot up to the present, and returns the last one's estimates. */
  private Estimates backfill(
      Daemon daemon, SimulatedTraffic traffic, Topology topology, long firstSlot)
      throws InterruptedException {
    int[] slowRows = topology.rowsAt(topology.node(SLOW)).toArray();
    long readSlot = firstSlot - 1;
    for (long slot = firstSlot; ; slot++) {
      Instant end = Instant.ofEpochSecond(slot * SimulatedTraffic.SLOT_SECONDS);
      List<SlowReading> slow = List.of();
      // The history ends with a shorter reading, after which the live poller takes over.
      if (slot % SLOW_SLOTS == 0
          || end.plusSeconds(SimulatedTraffic.SLOT_SECONDS).toEpochMilli() > clock.wallMillis()) {
        slow = traffic.means(slowRows, readSlot, slot);
        readSlot = slot;
      }
      Estimates estimates =
          daemon.backfill(new Readings(end, traffic.loadsBps(slot), traffic.downLinks(slot), slow));
      long untilNextMillis =
          end.plusSeconds(SimulatedTraffic.SLOT_SECONDS).toEpochMilli() - clock.wallMillis();
      if (untilNextMillis > LEAST_FIRST_SPAN_MILLIS) {
        return estimates;
      }
      Thread.sleep(Math.max(0, untilNextMillis));
    }
  }

  /** A silent router has none. */
  private List<SimulatedAgent.Interface> interfaces(
      Topology topology, String router, SimulatedTraffic traffic) {
    double[] octets = traffic.octetsAt(clock.wallMillis());
    // A poll comes just after the end of the slot that it is for.
    long slot = clock.wallMillis() / 1000 / SimulatedTraffic.SLOT_SECONDS;
    if (router.equals(Scene.SILENCE.subject()) && traffic.isOn(Scene.SILENCE, slot)) {
      return List.of();
    }
    int node = topology.node(router);
    List<SimulatedAgent.Interface> interfaces = new ArrayList<>();
    interfaces.add(
        new SimulatedAgent.Interface(
            Internet2.EDGE_PORT,
            "Customers in " + router,
            EDGE_SPEED_BPS,
            true,
            (long) octets[topology.ingressRow(node)],
            (long) octets[topology.egressRow(node)]));
    for (int row = 0; row < topology.linkCount(); row++) {
      Topology.Link link = topology.links().get(row);
      if (link.from() == node) {
        String neighbour = topology.nodes().get(link.to()).name();
        interfaces.add(
            new SimulatedAgent.Interface(
                Internet2.portTowards(neighbour),
                "Backbone to " + neighbour + ", circuit " + (101 + topology.cableOf(row)),
                link.capacityBps(),
                !traffic.downLinks(slot).get(row),
                (long) octets[topology.reverseOf(row)],
                (long) octets[row]));
      }
    }
    return interfaces;
  }

  private void print(Topology topology, Estimates estimates, SimulatedTraffic traffic, String url) {
    long slot = estimates.time().getEpochSecond() / SimulatedTraffic.SLOT_SECONDS;
    double[] truth = traffic.loadsBps(slot);
    Table table =
        new Table(
            "link kind estimate_bps lower_bps upper_bps simulated_truth_bps in_band evidence");
    for (int row = 0; row < topology.linkCount(); row++) {
      if (estimates.kind()[row] != Kind.MEASURED) {
        table.add(
            topology.links().get(row).name(),
            estimates.kind()[row].label(),
            estimates.bps()[row],
            estimates.lower()[row],
            estimates.upper()[row],
            truth[row],
            estimates.lower()[row] <= truth[row] && truth[row] <= estimates.upper()[row],
            Evidence.labelOf(estimates.evidence()[row]));
      }
    }
    out.print("\n" + estimates.time() + "\n" + table.text());
    Stream.of(Scene.values())
        .filter(scene -> traffic.isOn(scene, slot))
        .forEach(scene -> out.println("Staged now: " + scene.announcement() + "."));
    out.println("Open " + url + " (Grafana datasource: " + url + "grafana). Ctrl-C stops.");
  }
}
