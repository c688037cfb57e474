package netkrige.daemon.demo;

import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** An SNMP agent whose ports count at fixed rates. */
public final class SteadyRouter implements AutoCloseable {
  /** One port. */
  public record Flow(String port, double inBps, double outBps) {}

  private final long startNanos = System.nanoTime();
  private final Set<String> downPorts = ConcurrentHashMap.newKeySet();
  private final SimulatedAgent agent;

  public SteadyRouter(Flow... flows) throws IOException {
    agent = new SimulatedAgent(() -> Stream.of(flows).map(this::now).toList());
  }

  private SimulatedAgent.Interface now(Flow flow) {
    double octetsPerBps = (1 + (System.nanoTime() - startNanos) / 1e9) / 8;
    return new SimulatedAgent.Interface(
        flow.port(),
        "",
        1e10,
        !downPorts.contains(flow.port()),
        (long) (flow.inBps() * octetsPerBps),
        (long) (flow.outBps() * octetsPerBps));
  }

  /** Its counters go on either way. */
  public void setUp(String port, boolean isUp) {
    if (isUp) {
      downPorts.remove(port);
    } else {
      downPorts.add(port);
    }
  }

  /** The keys of a router that make a daemon poll this agent. */
  public String yaml() {
    return "address: '127.0.0.1:" + agent.port() + "', counter_refresh: 0s";
  }

  @Override
  public void close() throws IOException {
    agent.close();
  }
}
