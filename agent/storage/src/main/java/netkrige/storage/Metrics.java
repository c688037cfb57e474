package netkrige.storage;

import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.Collector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Registers the daemon's own metrics. They are read when asked for, so they cost a slot nothing. A
 * metric replaces an earlier one of its name. Thread-safe.
 */
public final class Metrics {
  private final PrometheusRegistry registry;
  private final Map<String, Collector> byName = new HashMap<>();

  public Metrics(PrometheusRegistry registry) {
    this.registry = registry;
  }

  public PrometheusRegistry registry() {
    return registry;
  }

  public void gauge(String name, String help, DoubleSupplier value) {
    var builder = GaugeWithCallback.builder().name(name).help(help);
    register(name, builder.callback(out -> out.call(value.getAsDouble())).build());
  }

  public void flag(String name, String help, BooleanSupplier value) {
    gauge(name, help, () -> value.getAsBoolean() ? 1 : 0);
  }

  public void counter(String name, String help, LongSupplier value) {
    var builder = CounterWithCallback.builder().name(name).help(help);
    register(name, builder.callback(out -> out.call((double) value.getAsLong())).build());
  }

  /** A gauge for each value of a label. NaN is left out. */
  public void gauges(String name, String help, String label, Supplier<Map<String, Number>> values) {
    var builder = GaugeWithCallback.builder().name(name).help(help).labelNames(label);
    register(name, builder.callback(out -> report(values.get(), out::call)).build());
  }

  public void counters(
      String name, String help, String label, Supplier<Map<String, Number>> values) {
    var builder = CounterWithCallback.builder().name(name).help(help).labelNames(label);
    register(name, builder.callback(out -> report(values.get(), out::call)).build());
  }

  private synchronized void register(String name, Collector metric) {
    Collector earlier = byName.put(name, metric);
    if (earlier != null) {
      registry.unregister(earlier);
    }
    registry.register(metric);
  }

  private static void report(Map<String, Number> values, BiConsumer<Double, String> out) {
    values.forEach(
        (label, value) -> {
          if (!Double.isNaN(value.doubleValue())) {
            out.accept(value.doubleValue(), label);
          }
        });
  }
}
