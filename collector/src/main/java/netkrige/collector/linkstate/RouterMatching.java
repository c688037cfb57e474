package netkrige.collector.linkstate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement.Identity;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.network.NodeKind;
import org.jspecify.annotations.Nullable;

/**
 * Tells which routers of a database are ours: by the protocol's ID, else by router ID, by host name
 * or by address. A clue that fits two of the database's routers is not used.
 */
public final class RouterMatching {
  private static final Pattern SYSTEM_ID = Pattern.compile("\\p{XDigit}{4}(\\.\\p{XDigit}{4}){2}");

  /** What the config, or the router itself, says of one of our routers. */
  public record KnownRouter(String name, Identity identity) {}

  private final Igp igp;
  private final Map<String, Identity> found;
  private final List<KnownRouter> known;
  private final Map<String, String> names = new LinkedHashMap<>();
  private final Set<String> used = new HashSet<>();

  private RouterMatching(LinkStateDatabase database, List<KnownRouter> known) {
    igp = database.igp();
    found = database.routers();
    this.known = known;
  }

  /** By a router's ID in the database, its name. Of two that claim one, the earlier gets it. */
  public static Map<String, String> names(LinkStateDatabase database, List<KnownRouter> known) {
    RouterMatching matching = new RouterMatching(database, known);
    if (database.igp() == Igp.ISIS) {
      // Routers that share a host name go by the IDs that the reader made up for them.
      matching.match(ours -> Stream.ofNullable(ours.systemId()), (id, theirs) -> Stream.of(id));
      matching.match(
          ours -> folded(ours.systemId()),
          (id, theirs) -> Stream.concat(folded(theirs.systemId()), folded(theirs.hostname())));
    }
    matching.match(each -> Stream.ofNullable(each.routerId()));
    matching.match(each -> folded(each.hostname()));
    matching.match(each -> folded(each.hostname()).map(RouterMatching::withoutDomain));
    matching.match(each -> each.addresses().stream());
    return matching.names;
  }

  /** A router may be named by its ID or its address. */
  public static List<KnownRouter> configured(NetworkConfig network) {
    List<KnownRouter> known = new ArrayList<>();
    for (Router router : network.routers()) {
      if (router.kind() != NodeKind.SEGMENT) {
        Router.Addressing ids = router.addressing();
        Stream<String> host = Stream.ofNullable(router.address()).map(each -> each.host());
        String systemId =
            ids.systemId() == null && isSystemId(router.name()) ? router.name() : ids.systemId();
        known.add(
            new KnownRouter(
                router.name(),
                new Identity(
                    router.name(),
                    ids.routerId(),
                    systemId,
                    Stream.concat(host, Stream.of(router.name())).toList())));
      }
    }
    return known;
  }

  /** Whether it is in the form 0000.0000.0001, and so no host name. */
  public static boolean isSystemId(@Nullable String text) {
    return text != null && SYSTEM_ID.matcher(text).matches();
  }

  private static String withoutDomain(String hostname) {
    return hostname.matches("[\\d.]+") || isSystemId(hostname)
        ? hostname
        : hostname.replaceFirst("\\..*", "");
  }

  private void match(Function<Identity, Stream<String>> clues) {
    match(clues, (id, theirs) -> clues.apply(theirs));
  }

  private void match(
      Function<Identity, Stream<String>> ours,
      BiFunction<String, Identity, Stream<String>> theirs) {
    Map<String, Set<String>> owners = new HashMap<>();
    found.forEach(
        (id, identity) ->
            theirs
                .apply(id, identity)
                .forEach(clue -> owners.computeIfAbsent(clue, unused -> new HashSet<>()).add(id)));
    for (KnownRouter router : known) {
      List<String> fits =
          ours.apply(router.identity())
              .map(clue -> owners.getOrDefault(clue, Set.of()))
              .filter(ids -> ids.size() == 1)
              .flatMap(Set::stream)
              .distinct()
              .filter(id -> !names.containsKey(id) && !contradicts(router.identity(), id))
              .toList();
      if (fits.size() == 1 && used.add(router.name())) {
        names.put(fits.get(0), router.name());
      }
    }
  }

  private boolean contradicts(Identity ours, String id) {
    if (igp == Igp.OSPF) {
      return ours.routerId() != null && !id.equals(ours.routerId());
    }
    return isSystemId(ours.systemId()) && isSystemId(id) && !id.equalsIgnoreCase(ours.systemId());
  }

  private static Stream<String> folded(@Nullable String name) {
    return Stream.ofNullable(name).map(text -> text.toLowerCase(Locale.ROOT));
  }
}
