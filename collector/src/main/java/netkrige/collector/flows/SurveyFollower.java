package netkrige.collector.flows;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import netkrige.collector.outside.ChangingFile;
import netkrige.config.Demand;
import netkrige.config.InputException;
import netkrige.config.Router;
import netkrige.config.csv.DemandsFile;
import netkrige.config.text.TextFile;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the survey again when its file changes. A bad or half-written file changes nothing. */
public final class SurveyFollower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SurveyFollower.class);

  /** Small pairs come and go, so only the loss of this share of the traffic looks like a cut. */
  private static final double CUT_SHARE = 0.1;

  private final Path path;
  private final ChangingFile file;
  private final List<Router> routers;
  private final Thread thread = new Thread(this::follow, "survey");
  private List<String> lastPairOfCut = List.of();
  private volatile List<Demand> demands;
  private volatile @Nullable String problem;
  private volatile boolean isClosed;

  /** {@code demands} are what the file held when the config was read. */
  public SurveyFollower(Path path, List<Demand> demands, List<Router> routers, Clock clock) {
    this.path = path;
    this.demands = demands;
    this.routers = routers;
    file = new ChangingFile(path, clock);
    thread.setDaemon(true);
  }

  public SurveyFollower start() {
    // A pipe can be read only once.
    if (Files.isRegularFile(path) || Files.notExists(path)) {
      thread.start();
    }
    return this;
  }

  private void follow() {
    while (!isClosed) {
      look();
      LockSupport.parkNanos(ChangingFile.STILL_FOR.toNanos());
    }
  }

  /** One turn of its thread. */
  void look() {
    try {
      file.readIfNew(this::read).ifPresent(this::take);
    } catch (InputException e) {
      String cause = e.getMessage() + "; the survey before it stays in use";
      if (!cause.equals(problem)) {
        LOG.warn("{}", cause);
      }
      problem = cause;
    }
  }

  private void take(List<Demand> read) {
    if (!read.equals(demands) || problem != null) {
      LOG.info("read the survey {} again: {} pairs of routers", path, read.size());
      demands = read;
    }
    lastPairOfCut = List.of();
    problem = null;
  }

  private List<Demand> read() {
    List<Demand> read = DemandsFile.read(path, routers);
    if (read.equals(demands)) {
      return read;
    }
    if (!endsInLineEnd()) {
      throw new InputException(path + ": its last line has no end, so it looks half-written");
    }
    List<String> lastPair = pair(read.get(read.size() - 1));
    // A job that stops at the same pair twice means it.
    if (lacksLastPairs(read) && !lastPair.equals(lastPairOfCut)) {
      lastPairOfCut = lastPair;
      throw new InputException(
          "%s: it lacks all pairs after %s to %s, so it looks half-written; if it is whole, write it again or reload"
              .formatted(path, lastPair.get(0), lastPair.get(1)));
    }
    return read;
  }

  private boolean endsInLineEnd() {
    try (Reader reader = TextFile.open(path)) {
      char[] buffer = new char[8192];
      char last = 0;
      for (int count = reader.read(buffer); count > 0; count = reader.read(buffer)) {
        last = buffer[count - 1];
      }
      return last == '\n' || last == '\r';
    } catch (IOException e) {
      throw InputException.of(path, "cannot read", e);
    }
  }

  private boolean lacksLastPairs(List<Demand> read) {
    List<List<String>> old = demands.stream().map(SurveyFollower::pair).toList();
    int lastKept =
        read.stream()
            .map(SurveyFollower::pair)
            .filter(Set.copyOf(old)::contains)
            .reduce((earlier, later) -> later)
            .map(old::indexOf)
            .orElse(-1);
    List<Demand> after = demands.subList(lastKept + 1, demands.size());
    Set<List<String>> present = read.stream().map(SurveyFollower::pair).collect(Collectors.toSet());
    return after.stream().map(SurveyFollower::pair).noneMatch(present::contains)
        && totalBps(after) > CUT_SHARE * totalBps(demands);
  }

  private static List<String> pair(Demand demand) {
    return List.of(demand.source(), demand.destination());
  }

  private static double totalBps(List<Demand> demands) {
    return demands.stream().mapToDouble(Demand::meanBps).sum();
  }

  /** Those of the last good file. */
  public List<Demand> demands() {
    return demands;
  }

  /** Why the present file is not in use. */
  public Optional<String> problem() {
    return Optional.ofNullable(problem);
  }

  @Override
  public void close() {
    isClosed = true;
    LockSupport.unpark(thread);
  }
}
