package netkrige.config.yaml;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import netkrige.config.Address;
import netkrige.config.Credentials;
import netkrige.config.PortPattern;
import netkrige.config.Prefix;
import netkrige.config.Router;
import netkrige.config.SnmpAgent;
import netkrige.network.NodeKind;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;

/** Reads one entry of {@code routers}. */
final class RouterReader {

  private final Map<String, Optional<Credentials>> credentials;
  private final Set<String> sources;
  private final @Nullable String usualSource;
  private final Duration slot;

  /** With a usual source, an address only says which of its counters are a router's. */
  RouterReader(
      Map<String, Optional<Credentials>> credentials,
      Set<String> sources,
      @Nullable String usualSource,
      Duration slot) {
    this.credentials = credentials;
    this.sources = sources;
    this.usualSource = usualSource;
    this.slot = slot;
  }

  Router read(String name, Value value) {
    NameRules.check(name, value);
    if (name.equals("edge")) {
      value.problem("no router may be called edge, because edge totals use that name");
    }
    Section section = value.section();
    Address address = section.get("address").parse(RouterReader::agentAddress).orElse(null);
    Duration interval = interval(section);
    SnmpAgent agent = agent(section, address, interval);
    Router.Feed feed = feed(section, address, interval);
    NodeKind kind = kind(section);
    boolean isOverloaded = section.get("overload").flag();
    List<PortPattern> edge = patterns(section.get("edge"));
    if (kind == NodeKind.TRANSIT && !edge.isEmpty()) {
      section.get("edge").problem("a transit router has no edge ports; remove one of the two keys");
    }
    List<PortPattern> interfaces = patterns(section.get("interfaces"));
    Router.Location location = location(section.get("location"));
    Router.Addressing addressing =
        new Router.Addressing(
            dottedQuad(section.get("router_id")),
            section.get("system_id").text().orElse(null),
            section.get("area").parse(Areas::ospf).orElse(null),
            listOf(section.get("exporters"), Prefix::address),
            listOf(section.get("prefixes"), Prefix::parse));
    if (kind == NodeKind.SEGMENT && (isOverloaded || !edge.isEmpty())) {
      section
          .get(isOverloaded ? "overload" : "edge")
          .problem("a segment is a LAN and no router; remove one of the two keys");
    }
    return new Router(
        name, agent, feed, kind, isOverloaded, edge, interfaces, location, addressing);
  }

  private static NodeKind kind(Section section) {
    boolean isTransit = section.get("transit").flag();
    boolean isSegment = section.get("segment").flag();
    boolean isUpstream = section.get("upstream").flag();
    if (isUpstream && (isTransit || isSegment)) {
      section
          .get(isSegment ? "segment" : "transit")
          .problem("an upstream carries nothing between other routers; remove one of the two keys");
    }
    if (isUpstream || isSegment) {
      return isUpstream ? NodeKind.UPSTREAM : NodeKind.SEGMENT;
    }
    return isTransit ? NodeKind.TRANSIT : NodeKind.ROUTER;
  }

  /** Null for a router that is read in every slot. */
  private @Nullable Duration interval(Section section) {
    Value value = section.get("interval");
    if (value.isPresent()
        && !section.get("address").isPresent()
        && !section.get("source").isPresent()) {
      value.warning("has no effect on a router without an address or a source");
    }
    return value.parse(this::parseInterval).filter(interval -> !interval.equals(slot)).orElse(null);
  }

  private Duration parseInterval(String text) {
    Duration interval = Units.parseDuration(text);
    long millis = interval.toMillis();
    if (millis == 0
        || millis % slot.toMillis() != 0
        || Duration.ofDays(1).toMillis() % millis != 0) {
      throw new IllegalArgumentException(
          "expected a multiple of the top-level interval, %s, that divides a day"
              .formatted(Units.formatDuration(slot)));
    }
    return interval;
  }

  private Router.@Nullable Feed feed(
      Section section, @Nullable Address address, @Nullable Duration interval) {
    String source =
        section
            .get("source")
            .reference(sources, "source")
            .orElse(address == null ? null : usualSource);
    Duration refresh = section.get("counter_refresh").duration().orElse(Duration.ZERO);
    return source == null ? null : new Router.Feed(source, address, interval != null, refresh);
  }

  /** Other pollers put the transport into the address, as in tcp:host or udp://host. */
  static Address agentAddress(String text) {
    try {
      return Address.parse(text, SnmpAgent.DEFAULT_PORT);
    } catch (IllegalArgumentException e) {
      if (text.matches("(?i)(tcp|tls|ssh)\\w*:.*|.*[/:]tcp")) {
        throw new IllegalArgumentException(
            "SNMP over TCP is not supported; netkrige polls over UDP, and "
                + String.valueOf(e.getMessage()).replace("expected", "expects"),
            e);
      }
      throw e;
    }
  }

  private @Nullable SnmpAgent agent(
      Section section, @Nullable Address address, @Nullable Duration interval) {
    Value named = section.get("credentials");
    Optional<String> name = named.reference(credentials.keySet(), "credentials");
    if (section.get("address").isPresent()
        && !named.isPresent()
        && !section.get("source").isPresent()) {
      if (credentials.size() == 1) {
        name = credentials.keySet().stream().findFirst();
      } else if (usualSource == null) {
        named.problem(
            "missing; a router with an address needs the name of an entry under credentials");
      }
    }
    String chosenName = name.orElse("");
    Optional<Credentials> chosen = name.map(credentials::get).flatMap(Function.identity());
    Duration timeout = section.get("timeout").parse(RouterReader::parseTimeout).orElse(null);
    int retries = retries(section.get("retries"), SnmpAgent.DEFAULT_RETRIES);
    int maxOids = whole(section.get("max_oids"), 1, 100, SnmpAgent.DEFAULT_MAX_OIDS);
    Duration counterRefresh = section.get("counter_refresh").duration().orElse(null);
    Set<SnmpAgent.Extra> counters =
        section.get("counters").items().stream()
            .flatMap(item -> item.choice(SnmpAgent.Extra.class).stream())
            .collect(Collectors.toUnmodifiableSet());
    if (address == null || chosen.isEmpty()) {
      return null;
    }
    return new SnmpAgent(
        address,
        chosenName,
        chosen.get(),
        interval,
        timeout,
        retries,
        maxOids,
        counterRefresh,
        counters);
  }

  static int retries(Value value, int usual) {
    return whole(value, 0, 10, usual);
  }

  private static int whole(Value value, int least, int most, int usual) {
    return value.wholeNumber(least, most).map(Long::intValue).orElse(usual);
  }

  static Duration parseTimeout(String text) {
    Duration timeout = Units.parseDuration(text);
    if (timeout.toMillis() < 10 || timeout.toMillis() > 60_000) {
      throw new IllegalArgumentException("expected a timeout from 10ms to 1m");
    }
    return timeout;
  }

  static @Nullable String dottedQuad(Value value) {
    return value
        .parse(
            text -> {
              if (!text.matches("[\\d.]+")) {
                throw new IllegalArgumentException("expected four numbers, such as 10.0.0.1");
              }
              return Prefix.address(text).toString();
            })
        .orElse(null);
  }

  private static List<PortPattern> patterns(Value value) {
    return listOf(value, PortPattern::new);
  }

  private static <T> List<T> listOf(Value value, Function<String, T> parser) {
    return value.items().stream().flatMap(item -> item.parse(parser).stream()).toList();
  }

  private static Router.@Nullable Location location(Value value) {
    List<Value> items = value.items();
    if (items.size() == 2) {
      return new Router.Location(
          items.get(0).number(-90, 90).orElse(0.0), items.get(1).number(-180, 180).orElse(0.0));
    }
    if (value.isPresent()) {
      value.problem("expected [latitude, longitude]");
    }
    return null;
  }
}
