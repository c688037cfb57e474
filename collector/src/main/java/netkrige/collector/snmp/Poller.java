package netkrige.collector.snmp;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import netkrige.collector.grid.Clock;
import netkrige.collector.rates.RouterRates;
import netkrige.config.NetworkConfig;
import netkrige.config.PortPattern;
import netkrige.config.Router;
import org.snmp4j.Snmp;
import org.snmp4j.transport.DefaultUdpTransportMapping;

/** Polls all routers at once over one socket. For one calling thread. */
public final class Poller implements AutoCloseable {
  private final Snmp snmp;
  private final List<Device> devices;
  private final Duration deadline;

  public Poller(NetworkConfig network, Duration interval, Clock clock) throws IOException {
    snmp = new Snmp(new DefaultUdpTransportMapping());
    snmp.listen();
    deadline = interval.multipliedBy(6).dividedBy(10);
    devices =
        network.polledRouters().stream()
            .map(router -> new Device(snmp, router, wantedPorts(network, router), interval, clock))
            .toList();
  }

  private static List<PortPattern> wantedPorts(NetworkConfig network, Router router) {
    Stream<PortPattern> onCables =
        network.cables().stream()
            .flatMap(cable -> Stream.of(cable.from(), cable.to()))
            .filter(end -> end.router().equals(router.name()))
            .flatMap(end -> Stream.ofNullable(end.port()))
            .map(PortPattern::new);
    return Stream.of(onCables, router.edge().stream(), router.interfaces().stream())
        .flatMap(patterns -> patterns)
        .toList();
  }

  /** The rates of the routers that answer before a deadline inside the interval. */
  public List<RouterRates> poll() throws InterruptedException {
    List<CompletableFuture<RouterRates>> polls = devices.stream().map(Device::poll).toList();
    CountDownLatch done = new CountDownLatch(polls.size());
    polls.forEach(
        poll -> {
          var unused = poll.whenComplete((rates, failure) -> done.countDown());
        });
    var unused = done.await(deadline.toMillis(), TimeUnit.MILLISECONDS);
    return polls.stream()
        .filter(poll -> poll.isDone() && !poll.isCompletedExceptionally())
        .map(CompletableFuture::join)
        .toList();
  }

  @Override
  public void close() throws IOException {
    snmp.close();
  }
}
