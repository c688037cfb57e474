package netkrige.kriging.cancel;

import static org.assertj.core.api.Assertions.assertThat;

import netkrige.kriging.Bench;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;

class CancellationTest {
  private final Topology mesh = Bench.mesh();
  private final Cancellation cancellation = new Cancellation();

  private RoutingMatrix route() {
    return new RoutingMatrix(mesh, RoutingState.configured(mesh));
  }

  @Test
  void endsWorkThatIsUnderWayAndNoOther() {
    assertThat(cancellation.attempt(this::route)).isPresent();

    assertThat(
            cancellation.attempt(
                () -> {
                  cancellation.request();
                  return route();
                }))
        .isEmpty();

    assertThat(route()).isNotNull();
    assertThat(new Cancellation().attempt(this::route)).isPresent();
  }

  @Test
  void workThatIsCancelledBeforeItsTurnNeverBegins() {
    cancellation.request();
    assertThat(cancellation.attempt(() -> "begun")).isEmpty();
  }
}
