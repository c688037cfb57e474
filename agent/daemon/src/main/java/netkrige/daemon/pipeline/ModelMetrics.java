package netkrige.daemon.pipeline;

import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import netkrige.kriging.Event;

/** The model's part of {@code /metrics}. */
public final class ModelMetrics {
  private ModelMetrics() {}

  /** The supplier gives the estimation in use, which a reload may replace. */
  public static void register(PrometheusRegistry registry, Supplier<Estimation> current) {
    CounterWithCallback.builder()
        .name("netkrige_events")
        .help("Events that have begun.")
        .labelNames("type")
        .callback(
            out ->
                Stream.of(Event.Type.values())
                    .forEach(
                        type ->
                            out.call((double) current.get().events().count(type), type.label())))
        .register(registry);
    GaugeWithCallback.builder()
        .name("netkrige_events_open")
        .help("Events that have not ended.")
        .labelNames("type")
        .callback(
            out -> {
              List<Event> open = current.get().openEvents();
              for (Event.Type type : Event.Type.values()) {
                out.call(
                    (double) open.stream().filter(event -> event.type() == type).count(),
                    type.label());
              }
            })
        .register(registry);
  }
}
