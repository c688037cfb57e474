package netkrige.daemon.report;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.List;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Topology;

/** A series of demands: a row for each time and each pair of routers that has a path. */
public final class FlowsCsv {
  private final Writer out;
  private final RoutingMatrix routing;
  private final List<String> routers;

  public FlowsCsv(Writer out, RoutingMatrix routing) throws IOException {
    this.out = out;
    this.routing = routing;
    routers = routing.topology().nodes().stream().map(node -> CsvText.quote(node.name())).toList();
    out.write("time,source,destination,bps\n");
  }

  public void write(Instant time, double[] flowsBps) throws IOException {
    Topology topology = routing.topology();
    String stamp = time.toString();
    StringBuilder lines = new StringBuilder();
    for (int flow = 0; flow < topology.flowCount(); flow++) {
      if (routing.isRouted(flow)) {
        lines.append(
            String.join(
                ",",
                stamp,
                routers.get(topology.sourceOf(flow)),
                routers.get(topology.destinationOf(flow))));
        CsvText.appendBps(lines, flowsBps[flow]);
        lines.append('\n');
      }
    }
    out.append(lines);
  }
}
