package netkrige.kriging.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import netkrige.kriging.Networks;
import netkrige.network.AreaExit;
import netkrige.network.NodeKind;
import netkrige.network.RoutingArea;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;

/** Routes over areas, levels, segments, overloaded routers and upstreams. */
class ShapesTest {
  private static final String TWO_BORDERS = "a b 100 0, a s 10 1, b s 30 1, a c 50 0, b c 5 0";

  private Topology topology;

  /**
   * Cables are "from to metric area". A name that begins with lan is a segment, with isp an
   * upstream, and with busy overloaded. An area of L1 or L12 is an IS-IS level.
   */
  private void describe(AreaExit exit, String cables) {
    List<String[]> parts = Stream.of(cables.split(", ")).map(each -> each.split(" ", -1)).toList();
    List<String> names =
        parts.stream().flatMap(each -> Stream.of(each[0], each[1])).distinct().toList();
    List<Topology.Link> links = new ArrayList<>();
    for (String[] cable : parts) {
      RoutingArea area =
          switch (cable[3]) {
            case "L1" -> RoutingArea.LEVEL_1;
            case "L12" -> RoutingArea.BOTH_LEVELS;
            default -> RoutingArea.ospf(Long.parseLong(cable[3]));
          };
      for (int end = 0; end < 2; end++) {
        links.add(
            new Topology.Link(
                cable[end] + "->" + cable[1 - end],
                names.indexOf(cable[end]),
                names.indexOf(cable[1 - end]),
                cable[1].equals("ispBig") ? 3e10 : 1e10,
                Long.parseLong(cable[2]),
                Double.NaN,
                area));
      }
    }
    topology = new Topology(names.stream().map(ShapesTest::node).toList(), links, List.of(), exit);
  }

  private void describe(String cables) {
    describe(AreaExit.BEST, cables);
  }

  private static Topology.Node node(String name) {
    NodeKind kind =
        name.startsWith("lan")
            ? NodeKind.SEGMENT
            : name.startsWith("isp") ? NodeKind.UPSTREAM : NodeKind.ROUTER;
    return new Topology.Node(name, kind, name.startsWith("busy"), null);
  }

  private double[] shares(String source, String destination, String... cut) {
    double[] flows = new double[topology.flowCount()];
    flows[topology.flow(topology.node(source), topology.node(destination))] = 1;
    IntStream down =
        Stream.of(cut)
            .flatMapToInt(
                name -> topology.linksOf(topology.cableOf(topology.rowsByName().get(name))));
    return new RoutingMatrix(topology, RoutingState.configured(topology).without(down))
        .loads(flows);
  }

  /** The links that a flow takes, in the order of the cables, each with its share if not all. */
  private String path(String source, String destination, String... cut) {
    double[] shares = shares(source, destination, cut);
    return IntStream.range(0, topology.linkCount())
        .filter(link -> shares[link] > 0)
        .mapToObj(
            link ->
                topology.links().get(link).name()
                    + (shares[link] > 0.999 ? "" : ":" + Math.round(100 * shares[link])))
        .collect(Collectors.joining(" "));
  }

  @Test
  void backboneTrafficStaysOutOfOtherAreas() {
    describe(TWO_BORDERS);
    assertThat(path("a", "b")).isEqualTo("a->c c->b");
    assertThat(path("a", "b", "a->b", "a->c")).isEqualTo("a->s s->b");
    assertThat(path("b", "a", "a->b", "a->c")).isEmpty();
  }

  @Test
  void aPathInsideAnAreaWinsOverAShorterOne() {
    describe("a b 1 0, a s 1 1, s t 90 1, t b 1 1");
    assertThat(path("s", "t")).isEqualTo("s->t");
    assertThat(path("a", "t")).isEqualTo("a->s s->t");
    assertThat(path("s", "t", "s->t")).isEqualTo("a->b s->a b->t");
  }

  @Test
  void aBorderRouterOnTheWayTakesTrafficIntoTheArea() {
    describe("c a 1 0, a b 1 0, a s 50 1, b s 1 1");
    assertThat(path("c", "s")).isEqualTo("c->a a->s");
  }

  @Test
  void anAreaIsLeftByTheBestBorderOrTheNearest() {
    describe(TWO_BORDERS);
    assertThat(path("s", "c")).isEqualTo("s->b b->c");
    describe(AreaExit.NEAREST, TWO_BORDERS);
    assertThat(path("s", "c")).isEqualTo("s->a a->c");
    assertThat(path("c", "s")).isEqualTo("b->s c->b");
  }

  @Test
  void aBorderRoutersOwnNetworksMayLieInItsOuterArea() {
    describe(TWO_BORDERS);
    List<Topology.Node> nodes = new ArrayList<>(topology.nodes());
    nodes.set(1, new Topology.Node("b", NodeKind.ROUTER, false, RoutingArea.ospf(1)));
    topology = new Topology(nodes, topology.links(), List.of());
    assertThat(path("a", "b")).isEqualTo("a->s s->b");
  }

  @Test
  void areasMeetOnlyInTheBackbone() {
    describe("a b 10 0, a s 10 1, s m 1 1, m t 1 2, b t 10 2");
    assertThat(path("s", "t")).isEqualTo("a->b s->a b->t");
    describe("hub s 1 1, hub t 1 2");
    assertThat(path("s", "t")).isEqualTo("s->hub hub->t");
  }

  @Test
  void level1WinsAlsoBetweenRoutersOfBothLevels() {
    describe(AreaExit.NEAREST, "a b 1 0, a s 10 L1, s b 10 L12, b c 1 0");
    assertThat(path("a", "b")).isEqualTo("a->s s->b");
    assertThat(path("c", "s")).isEqualTo("b->s c->b");
    assertThat(path("s", "c")).isEqualTo("s->b b->c");
  }

  @Test
  void eachRouterOnASegmentIsANextHopAndLeavingItIsFree() {
    describe("a lan 10 0, b lan 70 0, c lan 70 0, a d 10 0, b z 1 0, c z 1 0, d z 1 0");
    assertThat(path("a", "z"))
        .isEqualTo("a->lan:67 lan->b:33 lan->c:33 a->d:33 b->z:33 c->z:33 d->z:33");
    assertThat(path("a", "lan")).isEmpty();
  }

  @Test
  void anOverloadedRouterSendsAndReceivesButCarriesNothing() {
    describe("a busy 1 0, busy b 1 0, a b 50 0");
    assertThat(path("a", "b")).isEqualTo("a->b");
    assertThat(path("a", "busy")).isEqualTo("a->busy");
    assertThat(path("busy", "b")).isEqualTo("busy->b");
    assertThat(path("a", "b", "a->b")).isEmpty();
  }

  @Test
  void ospfsHighestMetricIsALastResortAndThatOfIsisIsNone() {
    describe("a b 65535 0, a c 16777215 0");
    assertThat(path("a", "b")).isEqualTo("a->b");
    assertThat(path("a", "c")).isEmpty();
  }

  @Test
  void upstreamsCarryNothingBetweenOthers() {
    describe("a isp1 1 0, b isp1 1 0, a b 50 0, b isp2 1 0");
    assertThat(path("a", "b")).isEqualTo("a->b");
    assertThat(path("a", "b", "a->b")).isEmpty();
    assertThat(path("isp1", "isp2")).isEmpty();
    assertThat(path("a", "isp2")).isEqualTo("a->b b->isp2");
  }

  @Test
  void theOtherUpstreamsShareTheTrafficOfOneThatFails() {
    describe("a isp1 1 0, a b 1 0, b isp2 1 0, b ispBig 1 0");
    assertThat(path("a", "isp1", "a->isp1")).isEqualTo("a->b b->isp2:25 b->ispBig:75");
    assertThat(path("isp1", "a", "a->isp1", "b->ispBig")).isEqualTo("b->a isp2->b");
    assertThat(shares("a", "isp1", "a->isp1")[topology.egressRow(topology.node("isp2"))])
        .isEqualTo(0.25);
    assertThat(path("a", "isp1", "a->isp1", "a->b")).isEmpty();
  }

  @Test
  void anUpstreamMayHangOnARouterOfAnyArea() {
    describe("s isp 1 0, a s 1 1, a b 1 0, b t 1 2");
    assertThat(path("t", "isp")).isEqualTo("s->isp a->s b->a t->b");
    assertThat(path("isp", "t")).isEqualTo("isp->s s->a a->b b->t");
  }

  @Test
  void theMetricsChooseAmongAnUpstreamsLinksInAnyAreas() {
    describe("a isp 10 0, s isp 5000 0, a b 1 0, b s 1 1");
    assertThat(path("s", "isp")).isEqualTo("a->isp b->a s->b");
    assertThat(path("isp", "s")).isEqualTo("isp->a a->b b->s");
    assertThat(path("b", "isp", "a->isp")).isEqualTo("s->isp b->s");
  }

  @Test
  void anOverloadedBorderRouterKeepsItsUpstream() {
    describe("busy isp 1 0, a busy 1 0");
    assertThat(path("a", "isp")).isEqualTo("busy->isp a->busy");
    assertThat(path("isp", "a")).isEqualTo("isp->busy busy->a");
  }

  @Test
  void anUpstreamOnASegmentIsReachedByEachRouterThere() {
    describe("a lan 1 0, b lan 1 0, isp lan 1 0, a c 1 0, b c 1 0");
    assertThat(path("c", "isp")).isEqualTo("a->lan:50 b->lan:50 lan->isp c->a:50 c->b:50");
    assertThat(path("isp", "a")).isEqualTo("lan->a isp->lan");
  }

  private void describeAtRandom(Random random) {
    List<String> names =
        List.of("a", "b", "c", "d", "e", "f", "busy", "lan", "isp1", "isp2")
            .subList(0, 8 + random.nextInt(3));
    List<String> areas = random.nextBoolean() ? List.of("0", "1", "2") : List.of("0", "L1", "L12");
    List<String> cables = new ArrayList<>();
    for (int i = 0; i < 8 + random.nextInt(20); i++) {
      int from = random.nextInt(7);
      int to = (from + 1 + random.nextInt(names.size() - 1)) % names.size();
      String area = areas.get(random.nextInt(3));
      cables.add(
          "%s %s %d %s".formatted(names.get(from), names.get(to), 1 + random.nextInt(3), area));
    }
    describe(random.nextBoolean() ? AreaExit.BEST : AreaExit.NEAREST, String.join(", ", cables));
  }

  @Property(seed = "16", tries = 500)
  void anyMixOfShapesConservesTrafficAndKeepsItOutOfRoutersThatCarryNone(@ForAll long seed) {
    Random random = new Random(seed);
    describeAtRandom(random);
    RoutingState routes = RoutingState.configured(topology).without(topology.linksOf(0));
    double[] loads =
        new RoutingMatrix(topology, routes).loads(Networks.randomFlows(topology, random));
    double[] sent = new double[topology.nodes().size()];
    double[] received = new double[sent.length];
    for (int link = 0; link < topology.linkCount(); link++) {
      sent[topology.nodeOf(link)] += loads[link];
      received[topology.links().get(link).to()] += loads[link];
    }
    boolean hasUpstream = topology.nodesOf(NodeKind.UPSTREAM).findAny().isPresent();
    assertThat(Arrays.copyOf(loads, 2)).containsOnly(0);
    for (int node = 0; node < sent.length; node++) {
      double enters = loads[topology.ingressRow(node)];
      assertThat(enters + received[node])
          .isCloseTo(loads[topology.egressRow(node)] + sent[node], within(1e-3));
      if (topology.nodes().get(node).name().matches(hasUpstream ? "isp." : "busy")) {
        assertThat(sent[node]).isLessThan(enters + 1e-3);
      }
    }
  }

  @Property(seed = "17", tries = 1500)
  void theFlowsThatAChangeMovesAddUpToRoutingAfresh(@ForAll long seed) {
    Random random = new Random(seed);
    describeAtRandom(random);
    if (random.nextInt(4) == 0) {
      List<Integer> pinned = List.of(topology.nodeOf(0), topology.nodeOf(1));
      topology =
          new Topology(topology.nodes(), topology.links(), List.of(pinned), topology.areaExit());
    }
    RoutingState first = RoutingState.configured(topology).without(topology.linksOf(1));
    double[] flows = Networks.randomFlows(topology, random);
    RoutingMatrix before = new RoutingMatrix(topology, first);
    Detours detours = new Detours(topology, first);
    for (RoutingState other :
        List.of(
            first.without(topology.linksOf(random.nextInt(topology.cableCount()))),
            first.without(random.ints(3, 0, topology.linkCount())),
            first.without(topology.rowsAt(random.nextInt(2)).filter(topology::isLink)),
            RoutingState.configured(topology))) {
      RoutingMatrix after = new RoutingMatrix(topology, other);
      double[] loads = before.loads(flows);
      List<Detours.Move> moves = detours.to(other, -1).moves();
      for (Detours.Move move : moves) {
        for (int i = 0; i < move.links().length; i++) {
          loads[move.links()[i]] += move.shareChanges()[i] * flows[move.flow()];
        }
      }

      assertThat(Arrays.copyOf(loads, topology.linkCount()))
          .containsExactly(Arrays.copyOf(after.loads(flows), topology.linkCount()), within(1e-3));
      assertThat(moves.stream().filter(move -> move.strandedShare() > 0).map(Detours.Move::flow))
          .containsExactlyElementsOf(
              IntStream.range(0, flows.length)
                  .filter(flow -> before.isRouted(flow) && !after.isRouted(flow))
                  .boxed()
                  .toList());
    }
  }
}
