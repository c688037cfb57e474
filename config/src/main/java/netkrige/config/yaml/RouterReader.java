package netkrige.config.yaml;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import netkrige.config.Address;
import netkrige.config.Credentials;
import netkrige.config.PortPattern;
import netkrige.config.Router;
import netkrige.config.SnmpAgent;
import org.jspecify.annotations.Nullable;

/** Reads one entry of {@code routers}. */
final class RouterReader {
  private static final int SNMP_PORT = 161;

  private RouterReader() {}

  static Router read(String name, Value value, Map<String, Optional<Credentials>> credentials) {
    Names.check(name, value);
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
    return new Router(
        name,
        agent,
        transit,
        edge,
        patterns(section.get("interfaces")),
        location(section.get("location")));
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
    Optional<Credentials> chosen = name.map(credentials::get).flatMap(Function.identity());
    return address
        .parse(text -> Address.parse(text, SNMP_PORT))
        .flatMap(at -> chosen.map(found -> new SnmpAgent(at, found)))
        .orElse(null);
  }

  private static List<PortPattern> patterns(Value value) {
    return value.items().stream()
        .flatMap(item -> item.text().stream())
        .map(PortPattern::new)
        .toList();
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
