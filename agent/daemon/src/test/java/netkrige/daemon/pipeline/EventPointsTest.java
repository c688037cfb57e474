package netkrige.daemon.pipeline;

import static java.util.stream.Collectors.groupingBy;
import static netkrige.network.Event.Type.CAPACITY_DROP;
import static netkrige.network.Event.Type.LINK_DOWN;
import static netkrige.network.Event.Type.SURGE;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import netkrige.network.Event;
import netkrige.storage.history.LastEvents.LastEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EventPointsTest {
  private final EventPoints points = new EventPoints();

  private static Instant at(long second) {
    return Instant.ofEpochSecond(second);
  }

  private static Event since(Event.Type type, long second, double seenBps) {
    return new Event(type, "a->b", at(second), null, 4e9, seenBps);
  }

  @Test
  void anEventThatTheModelForgetsEndsAtItsLastSlot() {
    Event down = since(LINK_DOWN, 10, 0);
    assertThat(points.take(at(10), List.of(down), List.of(down))).containsExactly(down);
    assertThat(points.take(at(20), List.of(), List.of(down))).isEmpty();
    assertThat(points.take(at(30), List.of(), List.of())).containsExactly(down.endedAt(at(20)));
    assertThat(points.open()).isEmpty();
  }

  @Test
  void anOutageThatOutlastsAKillStaysOneEvent() {
    Event down = since(LINK_DOWN, 10, 0);
    points.resume(List.of(new LastEvent(down, at(50))), at(50));
    Event found = since(LINK_DOWN, 90, 0);
    assertThat(points.take(at(90), List.of(found), List.of(found))).isEmpty();
    assertThat(points.open()).containsExactly(down);
    assertThat(points.take(at(100), List.of(found.endedAt(at(100))), List.of()))
        .containsExactly(down.endedAt(at(100)));
  }

  @Test
  void anEventThatLostItsEndLongAgoIsNotStretched() {
    Event old = since(LINK_DOWN, 10, 0);
    points.resume(List.of(new LastEvent(old, at(10))), at(5000));
    assertThat(points.open()).isEmpty();
    Event down = since(LINK_DOWN, 5010, 0);
    assertThat(points.take(at(5010), List.of(down), List.of(down)))
        .containsExactly(old.endedAt(at(10)));
    assertThat(points.take(at(5020), List.of(), List.of(down))).containsExactly(down);
  }

  @Test
  void aSavedModelDoesNotEndAnEventAgain() {
    Event surge = since(SURGE, 10, 9e9);
    points.resume(List.of(new LastEvent(surge.endedAt(at(40)), at(50))), at(50));
    assertThat(points.take(at(90), List.of(), List.of(surge))).isEmpty();
    assertThat(points.take(at(100), List.of(surge.endedAt(at(20))), List.of())).isEmpty();
  }

  @Test
  void anOutageFromWhenTheClockWasAheadBeginsNow() {
    Event down = since(LINK_DOWN, 5000, 0);
    assertThat(points.take(at(10), List.of(), List.of(down)))
        .containsExactly(down.startedAt(at(10)));
  }

  @Test
  void anEndAndAStartOfOneSeriesTakeTwoSlots() {
    Event half = since(CAPACITY_DROP, 10, 2e9);
    Event quarter = since(CAPACITY_DROP, 20, 1e9);
    points.take(at(10), List.of(half), List.of(half));
    assertThat(points.take(at(20), List.of(half.endedAt(at(20)), quarter), List.of(quarter)))
        .containsExactly(half.endedAt(at(20)));
    assertThat(points.take(at(30), List.of(), List.of(quarter))).containsExactly(quarter);
  }

  @ParameterizedTest
  @EnumSource(names = {"LINK_DOWN", "CAPACITY_DROP", "SURGE"})
  void everyEventHasOneEndWhateverIsSavedKilledOrReloaded(Event.Type type) {
    Random random = new Random(type.name().hashCode());
    List<Event> stored = new ArrayList<>();
    Event inModel = null;
    Event saved = null;
    int level = 0;
    for (long second = 10; second <= 200_000; second += 10) {
      switch (second > 199_900 ? -1 : random.nextInt(12)) {
        case -1 -> level = 0;
        case 0, 1, 2 -> level = random.nextInt(type == CAPACITY_DROP ? 3 : 2);
        case 3 -> saved = inModel;
        case 4 -> inModel = null;
        case 5 -> {
          Instant last = at(second - 10);
          inModel = saved;
          points.resume(
              stored.isEmpty()
                  ? List.of()
                  : List.of(new LastEvent(stored.get(stored.size() - 1), last)),
              last);
        }
        default -> {}
      }
      List<Event> changed = new ArrayList<>();
      if (inModel != null && inModel.seenBps() != level) {
        changed.add(inModel.endedAt(at(second)));
        inModel = null;
      }
      if (inModel == null && level > 0) {
        inModel = since(type, second, level);
        changed.add(inModel);
      }
      List<Event> taken = points.take(at(second), changed, Stream.ofNullable(inModel).toList());
      assertThat(taken).hasSizeLessThan(2);
      stored.addAll(taken);
    }
    assertThat(stored.stream().collect(groupingBy(Event::start)).values())
        .hasSizeGreaterThan(1000)
        .allSatisfy(
            event -> {
              assertThat(event).hasSizeLessThan(3);
              assertThat(event).filteredOn(point -> point.end() != null).hasSize(1);
              assertThat(event.get(event.size() - 1).end()).isAfterOrEqualTo(event.get(0).start());
            });
  }
}
