package netkrige.daemon.serve;

import netkrige.collector.snmp.RouterStatus;
import netkrige.config.Router;
import netkrige.datasource.source.NetworkSource.RouterSummary;
import netkrige.network.NodeKind;
import org.jspecify.annotations.Nullable;

/** Joins what the config and the poller say of a router. */
final class RouterSummaries {
  private static final Router.Location NOWHERE = new Router.Location(Double.NaN, Double.NaN);

  private RouterSummaries() {}

  static RouterSummary of(Router router, boolean isOverloaded, @Nullable RouterStatus status) {
    Router.Location place = router.location() == null ? NOWHERE : router.location();
    if (status != null) {
      return of(status, router.kind(), isOverloaded, place);
    }
    return new RouterSummary(
        router.name(),
        router.kind(),
        isOverloaded,
        place.latitude(),
        place.longitude(),
        router.isRead() ? "starting" : RouterSummary.UNPOLLED,
        null,
        null,
        Double.NaN,
        0,
        0,
        Double.NaN);
  }

  /** For a router that is not in the modelled network. */
  static RouterSummary ofPolled(RouterStatus status) {
    return of(status, NodeKind.ROUTER, false, NOWHERE);
  }

  private static RouterSummary of(
      RouterStatus status, NodeKind kind, boolean isOverloaded, Router.Location place) {
    String problem =
        status.error() != null || status.warnings().isEmpty()
            ? status.error()
            : String.join("; ", status.warnings());
    return new RouterSummary(
        status.router(),
        kind,
        isOverloaded,
        place.latitude(),
        place.longitude(),
        status.state().label(),
        problem,
        status.lastAnswer(),
        status.replySeconds(),
        status.interfaces(),
        status.timeouts(),
        status.cadenceSeconds());
  }
}
