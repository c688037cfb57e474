package netkrige.collector.outside;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.collector.snmp.RouterStatus;
import netkrige.network.Units;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;

/**
 * Another poller's counters as an input. A router that keeps up with the slots gives ordinary
 * rates; any other, and whatever comes too late for its slot, gives slow ones.
 */
public final class CounterSource implements OutsideInput {
  private final String name;
  private final CounterReader reader;
  private final SourceTiming timing;
  private final SourceFollower follower;
  private final SlotGate gate;
  private final Thread thread;
  private volatile boolean isClosed;

  /** Gives what follows the slot that ends at {@code startMillis}, once it is started. */
  public CounterSource(
      String name,
      CounterReader reader,
      List<ReadTarget> targets,
      SourceTiming timing,
      long startMillis,
      Clock clock) {
    this.name = name;
    this.reader = reader;
    this.timing = timing;
    Duration lead =
        timing.readDelay().plus(timing.interval().multipliedBy(SlotGate.LOOKAHEAD_SLOTS));
    follower =
        new SourceFollower(reader, targets, timing.interval().toMillis(), startMillis, lead, clock);
    gate = new SlotGate(name, follower, timing, clock);
    thread = new Thread(this::follow, "source-" + name);
    thread.setDaemon(true);
  }

  public CounterSource start() {
    thread.start();
    return this;
  }

  /** Has a patient source wait for backlogs, as after an outage. */
  public void expectBacklog() {
    gate.noteOutage();
  }

  private void follow() {
    while (!isClosed) {
      LockSupport.parkNanos(readRound().toNanos());
    }
  }

  /** One turn of its thread. Returns the pause before the next. */
  Duration readRound() {
    boolean hadFailed = follower.progress().failure() != null;
    if (hadFailed) {
      gate.noteOutage();
    }
    return follower.readRound();
  }

  @Override
  public boolean isReady(long slotEndMillis) {
    if (follower.want(slotEndMillis)) {
      LockSupport.unpark(thread);
    }
    return gate.isOpen(slotEndMillis);
  }

  @Override
  public boolean hasNews(long slotEndMillis) {
    return follower.routers.stream()
        .anyMatch(router -> router.anyCounter(counter -> counter.queue.hasAnyBy(slotEndMillis)));
  }

  @Override
  public Contribution take(long slotEndMillis) {
    List<RouterRates> rates = new ArrayList<>();
    List<SlowRates> slowRates = new ArrayList<>();
    for (RouterTrack router : follower.routers) {
      RouterRates ordinary = router.deal(slotEndMillis);
      if (ordinary != null) {
        rates.add(ordinary);
      }
      slowRates.addAll(router.takeSlow(slotEndMillis));
    }
    return new Contribution(rates, slowRates, List.of());
  }

  private @Nullable String failure() {
    String failure = follower.progress().failure();
    return failure == null && follower.isSluggish()
        ? "it gives no answer within " + Units.formatDuration(follower.prompt())
        : failure;
  }

  @Override
  public List<RouterStatus> routers() {
    String failure = failure();
    List<RouterStatus> statuses = new ArrayList<>();
    for (RouterTrack router : follower.routers) {
      String problem =
          failure == null ? reader.problemOf(router.target) : "source " + name + ": " + failure;
      statuses.add(TargetHealth.of(router.target, router.states(), follower, timing, problem));
    }
    return statuses;
  }

  @Override
  public InputStatus status() {
    List<RouterStatus> all = routers();
    long up = all.stream().filter(each -> each.state() == RouterStatus.State.UP).count();
    String problem = failure();
    if (problem == null) {
      problem =
          all.stream()
              .filter(each -> each.error() != null)
              .map(each -> each.router() + ": " + each.error())
              .findFirst()
              .orElse(null);
    }
    SourceFollower.ReadProgress progress = follower.progress();
    String summary =
        progress.isCurrent()
            ? up + " of " + all.size() + " give readings"
            : "read up to " + Instant.ofEpochSecond(progress.untilMillis() / 1000) + " so far";
    String warning =
        all.stream()
            .filter(each -> !each.warnings().isEmpty())
            .map(each -> "; " + each.router() + ": " + each.warnings().get(0))
            .findFirst()
            .orElse("");
    return new InputStatus(name, problem, summary + warning);
  }

  List<RouterTrack> tracks() {
    return follower.routers;
  }

  SourceFollower.ReadProgress progress() {
    return follower.progress();
  }

  @Override
  public void close() {
    isClosed = true;
    LockSupport.unpark(thread);
    reader.close();
  }
}
