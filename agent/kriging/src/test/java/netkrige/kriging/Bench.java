package netkrige.kriging;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.kriging.anomaly.Sensitivity;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.synthetic.Simulation;
import netkrige.kriging.synthetic.Traffic;
import netkrige.network.Estimates;
import netkrige.network.Event;
import netkrige.network.FindingType;
import netkrige.network.ModelKind;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/** A simulated network that feeds a model slot by slot, with the truth at hand. */
public final class Bench {
  public static final Sensitivity SENSITIVITY = new Sensitivity(3, 0, 0.3, 4);
  public static final ModelSettings DEFAULT =
      new ModelSettings(ModelKind.DEFAULT, 0.9, 1.5, SENSITIVITY);
  public static final long START_SECOND = 1_800_057_600;

  public final Topology topology;
  public final Simulation simulation;
  public final long intervalSeconds;
  public RoutingState routes;
  public long slot;

  /** The true loads of the last slot. */
  public double[] truth = {};

  private RoutingMatrix routing;

  public Bench(Topology topology, long intervalSeconds, long seed) {
    this(
        topology,
        intervalSeconds,
        Simulation.of(
            new Prior(topology, null),
            new Traffic(Traffic.Source.FGN, 0.85, 1.5, 0.3),
            1 << 13,
            seed));
  }

  public Bench(Topology topology, long intervalSeconds, Simulation simulation) {
    this.topology = topology;
    this.intervalSeconds = intervalSeconds;
    this.simulation = simulation;
    routes = RoutingState.configured(topology);
    routing = new RoutingMatrix(topology, routes);
  }

  /** Eight routers and eleven cables, with detours for all. */
  public static Topology mesh() {
    return Networks.of(
        "a-b:3", "b-c:4", "c-d:3", "d-e:5", "e-f:3", "f-g:4", "g-h:3", "h-a:5", "b-f:7", "c-g:6",
        "a-d:8");
  }

  /** Every link but those of some cables. */
  public static BitSet linksExcept(Topology topology, int... cables) {
    BitSet links = new BitSet();
    links.set(0, topology.linkCount());
    IntStream.of(cables).forEach(cable -> links.clear(2 * cable, 2 * cable + 2));
    return links;
  }

  public Prior surveyed() {
    return new Prior(topology, simulation.moments());
  }

  public Model model(Prior prior, BitSet polled) {
    return new Model(DEFAULT, prior, polled, intervalSeconds, false, Worker.INLINE);
  }

  public void takeDown(int... cables) {
    BitSet down = linksExcept(topology, cables);
    down.flip(0, topology.linkCount());
    routes = new RoutingState(down, routes.metrics(), routes.overloadedLinks());
    routing = new RoutingMatrix(topology, routes);
  }

  public Readings next(BitSet measured) {
    long second = START_SECOND + ++slot * intervalSeconds;
    truth = routing.loads(simulation.flowsBps(slot, second));
    Readings readings = Networks.readings(second, truth, measured);
    readings.downLinks().or(routes.downLinks());
    return readings;
  }

  /** Runs some slots, and scores the given links. */
  public Tally run(Model model, BitSet measured, int slotCount, int... links) {
    Tally tally = new Tally();
    for (int i = 0; i < slotCount; i++) {
      tally.add(model.step(next(measured)), truth, links);
    }
    return tally;
  }

  /** What a row's estimates are held to: its capacity, unless a finding disputes that. */
  public static double ceilingBps(Model model, Topology topology, int row) {
    String name = topology.rowNames().get(row);
    return model.disagreements().stream()
            .anyMatch(
                each -> each.type() == FindingType.OVER_CAPACITY && each.subject().equals(name))
        ? Double.MAX_VALUE
        : topology.capacityBps(row);
  }

  /** Errors, bands and events over some slots. */
  public static final class Tally {
    public final List<Event> events = new ArrayList<>();
    public Estimates last;
    private double truthSum;
    private double errorSum;
    private double widthSum;
    private double heldCount;
    private int count;

    public void add(Model.Step step, double[] truth, int... links) {
      last = step.estimates();
      events.addAll(step.events());
      for (int link : links) {
        truthSum += truth[link];
        errorSum += Math.abs(last.bps()[link] - truth[link]);
        widthSum += last.upper()[link] - last.lower()[link];
        heldCount += last.lower()[link] <= truth[link] && truth[link] <= last.upper()[link] ? 1 : 0;
        count++;
      }
    }

    public double error() {
      return errorSum / truthSum;
    }

    public double width() {
      return widthSum / truthSum;
    }

    public double coverage() {
      return heldCount / count;
    }

    public List<Event> raised() {
      return events.stream().filter(event -> event.end() == null).toList();
    }
  }
}
