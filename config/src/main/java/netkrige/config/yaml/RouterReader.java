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
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;

/** Reads one entry of {@code routers}. */
final class RouterReader {

  private RouterReader() {}

  static Router read(String name, Value value, Map<String, Optional<Credentials>> credentials) {
    NameRules.check(name, value);
    if (name.equals("edge")) {
      value.problem("no router may be called edge, because edge totals use that name");
    }
    Section section = value.section();
    SnmpAgent agent = agent(section, credentials);
    boolean transit = section.get("transit").flag();
    List<PortPattern> edge = patterns(section.get("edge"));
    if (transit && !edge.isEmpty()) {
      section.get("edge").problem("a transit router has no edge ports; remove one of the two keys");
    }
    List<PortPattern> interfaces = patterns(section.get("interfaces"));
    Router.Location location = location(section.get("location"));
    Router.Addressing addressing =
        new Router.Addressing(
            dottedQuad(section.get("router_id")),
            listOf(section.get("exporters"), Prefix::address),
            listOf(section.get("prefixes"), Prefix::parse));
    return new Router(name, agent, transit, edge, interfaces, location, addressing);
  }

  private static @Nullable SnmpAgent agent(
      Section section, Map<String, Optional<Credentials>> credentials) {
    Value address = section.get("address");
    Value named = section.get("credentials");
    Optional<String> name = named.reference(credentials.keySet(), "credentials");
    if (address.isPresent() && !named.isPresent()) {
      if (credentials.size() == 1) {
        name = credentials.keySet().stream().findFirst();
      } else {
        named.problem(
            "missing; a router with an address needs the name of an entry under credentials");
      }
    }
    String chosenName = name.orElse("");
    Optional<Credentials> chosen = name.map(credentials::get).flatMap(Function.identity());
    Duration timeout = section.get("timeout").parse(RouterReader::parseTimeout).orElse(null);
    int retries = whole(section.get("retries"), 0, 10, SnmpAgent.DEFAULT_RETRIES);
    int maxOids = whole(section.get("max_oids"), 1, 100, SnmpAgent.DEFAULT_MAX_OIDS);
    Duration counterRefresh = section.get("counter_refresh").duration().orElse(null);
    Set<SnmpAgent.Extra> counters =
        section.get("counters").items().stream()
            .flatMap(item -> item.choice(SnmpAgent.Extra.class).stream())
            .collect(Collectors.toUnmodifiableSet());
    Optional<Address> at = address.parse(text -> Address.parse(text, SnmpAgent.DEFAULT_PORT));
    if (at.isEmpty() || chosen.isEmpty()) {
      return null;
    }
    return new SnmpAgent(
        at.get(), chosenName, chosen.get(), timeout, retries, maxOids, counterRefresh, counters);
  }

  private static int whole(Value value, int least, int most, int usual) {
    return value.wholeNumber(least, most).map(Long::intValue).orElse(usual);
  }

  private static Duration parseTimeout(String text) {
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
