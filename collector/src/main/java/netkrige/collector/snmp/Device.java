package netkrige.collector.snmp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.grid.Clock;
import netkrige.collector.rates.Counter;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.slot.Block;
import netkrige.collector.slot.Layout;
import netkrige.config.Address;
import netkrige.config.PortPattern;
import netkrige.config.Router;
import netkrige.config.SnmpAgent;
import netkrige.config.text.Spelling;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.snmp4j.CommunityTarget;
import org.snmp4j.PDU;
import org.snmp4j.Snmp;
import org.snmp4j.event.ResponseEvent;
import org.snmp4j.event.ResponseListener;
import org.snmp4j.mp.SnmpConstants;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.TimeTicks;
import org.snmp4j.smi.UdpAddress;
import org.snmp4j.smi.Variable;
import org.snmp4j.smi.VariableBinding;

/** One router's polling: finds its interfaces by name, then reads their counters. */
final class Device {
  private static final Logger LOG = LoggerFactory.getLogger(Device.class);
  private static final OID UP_TIME = new OID("1.3.6.1.2.1.1.3.0");
  private static final OID DESCRIPTION = new OID("1.3.6.1.2.1.2.2.1.2");
  private static final OID STATUS = new OID("1.3.6.1.2.1.2.2.1.8");
  private static final OID NAME = new OID("1.3.6.1.2.1.31.1.1.1.1");
  private static final OID IN_OCTETS = new OID("1.3.6.1.2.1.31.1.1.1.6");
  private static final OID OUT_OCTETS = new OID("1.3.6.1.2.1.31.1.1.1.10");
  private static final OID ALIAS = new OID("1.3.6.1.2.1.31.1.1.1.18");
  private static final int PORTS_PER_REQUEST = 10;
  private static final int MAX_ROWS = 20_000;

  private record Row(int index, Port port, Counter in, Counter out) {}

  private record Table(List<Row> rows, List<Port> ports, Layout layout) {}

  private record Reply(PDU pdu, long atNanos) {}

  private final Snmp snmp;
  private final Router router;
  private final List<PortPattern> wanted;
  private final Duration interval;
  private final Clock clock;
  private CompletableFuture<RouterRates> running =
      CompletableFuture.failedFuture(new IOException("not polled yet"));
  private volatile @Nullable Table table;
  private volatile long upTimeTicks;
  private volatile boolean isFailing;

  Device(Snmp snmp, Router router, List<PortPattern> wanted, Duration interval, Clock clock) {
    this.snmp = snmp;
    this.router = router;
    this.wanted = wanted;
    this.interval = interval;
    this.clock = clock;
  }

  CompletableFuture<RouterRates> poll() {
    if (!running.isDone()) {
      return CompletableFuture.failedFuture(new IOException("the last poll is still running"));
    }
    Table known = table;
    running =
        (known == null ? discover() : CompletableFuture.completedFuture(known))
            .thenCompose(found -> read(found, 0, Block.blank(found.layout())))
            .whenComplete(
                (rates, failure) -> {
                  if (failure != null && !isFailing) {
                    LOG.warn(
                        "{}: {}",
                        router.name(),
                        Objects.requireNonNullElse(failure.getCause(), failure).getMessage());
                  } else if (failure == null && isFailing) {
                    LOG.info("{} answers again", router.name());
                  }
                  isFailing = failure != null;
                });
    return running;
  }

  private CompletableFuture<Table> discover() {
    Map<Integer, String> names = new LinkedHashMap<>();
    Map<Integer, String> descriptions = new HashMap<>();
    Map<Integer, String> aliases = new HashMap<>();
    return walk(NAME, NAME, names)
        .thenCompose(done -> walk(DESCRIPTION, DESCRIPTION, descriptions))
        .thenCompose(done -> walk(ALIAS, ALIAS, aliases))
        .thenApply(
            done -> {
              List<Integer> indexes = List.copyOf(names.keySet());
              List<Port> all =
                  indexes.stream()
                      .map(
                          index ->
                              new Port(
                                  names.getOrDefault(index, ""),
                                  descriptions.getOrDefault(index, ""),
                                  aliases.getOrDefault(index, "")))
                      .toList();
              wanted.stream()
                  .filter(pattern -> Port.matching(all, pattern).findAny().isEmpty())
                  .forEach(
                      pattern ->
                          LOG.warn(
                              "{} has no interface {}",
                              router.name(),
                              Spelling.quote(pattern.text())));
              List<Row> rows =
                  wanted.stream()
                      .flatMapToInt(pattern -> Port.matching(all, pattern))
                      .distinct()
                      .sorted()
                      .mapToObj(
                          i ->
                              new Row(
                                  indexes.get(i),
                                  all.get(i),
                                  new Counter(interval),
                                  new Counter(interval)))
                      .toList();
              List<Port> ports = rows.stream().map(Row::port).toList();
              Table found = new Table(rows, ports, RouterRates.layout(router.name(), ports));
              upTimeTicks = 0;
              table = found;
              return found;
            });
  }

  private CompletableFuture<Boolean> walk(OID column, OID after, Map<Integer, String> texts) {
    PDU request = new PDU(PDU.GETBULK, List.of(new VariableBinding(after)));
    request.setMaxRepetitions(20);
    return ask(request)
        .thenCompose(
            reply -> {
              OID last = after;
              for (VariableBinding binding : reply.pdu().getVariableBindings()) {
                if (!binding.getOid().startsWith(column)
                    || binding.getOid().compareTo(last) <= 0
                    || texts.size() == MAX_ROWS) {
                  return CompletableFuture.completedFuture(true);
                }
                last = binding.getOid();
                texts.put(last.last(), text(binding.getVariable()));
              }
              return last.equals(after)
                  ? CompletableFuture.completedFuture(true)
                  : walk(column, last, texts);
            });
  }

  /** Each request also reads the names, so that renumbered ports cannot swap their traffic. */
  private CompletableFuture<RouterRates> read(Table known, int first, Block block) {
    if (first >= known.rows().size()) {
      return CompletableFuture.completedFuture(
          new RouterRates(router.name(), known.ports(), block));
    }
    List<Row> rows =
        known.rows().subList(first, Math.min(known.rows().size(), first + PORTS_PER_REQUEST));
    PDU request = new PDU(PDU.GET, List.of(new VariableBinding(UP_TIME)));
    rows.forEach(
        row ->
            Stream.of(NAME, IN_OCTETS, OUT_OCTETS, STATUS)
                .forEach(
                    column ->
                        request.add(new VariableBinding(new OID(column).append(row.index())))));
    return ask(request)
        .thenCompose(
            reply -> {
              List<Variable> values =
                  reply.pdu().getVariableBindings().stream()
                      .map(VariableBinding::getVariable)
                      .toList();
              long ticks = values.get(0) instanceof TimeTicks upTime ? upTime.getValue() : 0;
              if (ticks < upTimeTicks
                  || IntStream.range(0, rows.size())
                      .anyMatch(
                          i -> !text(values.get(1 + 4 * i)).equals(rows.get(i).port().name()))) {
                table = null;
                return CompletableFuture.failedFuture(
                    new IOException("restarted or renumbered its interfaces"));
              }
              upTimeTicks = ticks;
              for (int i = 0; i < rows.size(); i++) {
                if (values.get(2 + 4 * i) instanceof Counter64 octets) {
                  block.set(
                      first + i,
                      RouterRates.IN_BPS,
                      rows.get(i).in().rateBps(octets.getValue(), reply.atNanos()));
                }
                if (values.get(3 + 4 * i) instanceof Counter64 octets) {
                  block.set(
                      first + i,
                      RouterRates.OUT_BPS,
                      rows.get(i).out().rateBps(octets.getValue(), reply.atNanos()));
                }
                if (values.get(4 + 4 * i) instanceof Integer32 status) {
                  block.set(first + i, RouterRates.UP, status.getValue() == 1 ? 1 : 0);
                }
              }
              return read(known, first + PORTS_PER_REQUEST, block);
            });
  }

  private static String text(Variable value) {
    return value instanceof OctetString bytes
        ? new String(bytes.getValue(), UTF_8).replaceAll("\\p{Cc}", "")
        : "";
  }

  private CompletableFuture<Reply> ask(PDU request) {
    SnmpAgent agent = requireNonNull(router.agent());
    Address address = agent.address();
    CompletableFuture<Reply> reply = new CompletableFuture<>();
    try {
      CommunityTarget<UdpAddress> target =
          new CommunityTarget<>(
              new UdpAddress(InetAddress.getByName(address.host()), address.port()),
              new OctetString(agent.credentials().community().reveal().getBytes(UTF_8)));
      target.setVersion(SnmpConstants.version2c);
      target.setTimeout(Math.min(2000, interval.toMillis() / 2));
      snmp.send(
          request,
          target,
          null,
          new ResponseListener() {
            @Override
            public <A extends org.snmp4j.smi.Address> void onResponse(ResponseEvent<A> event) {
              snmp.cancel(request, this);
              PDU response = event.getResponse();
              if (response == null || response.getErrorStatus() != PDU.noError) {
                reply.completeExceptionally(
                    new IOException(
                        response == null
                            ? "no answer from " + address
                            : response.getErrorStatusText()));
              } else {
                reply.complete(new Reply(response, clock.monotonicNanos()));
              }
            }
          });
    } catch (IOException e) {
      reply.completeExceptionally(e);
    }
    return reply;
  }
}
