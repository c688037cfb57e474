package netkrige.collector.snmp.protocol;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import netkrige.network.time.Clock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that talks to all agents. Sessions, their futures and all that hangs on those run
 * on it and need no locks; other threads come in through {@link #call}.
 */
public final class Client implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Client.class);
  private static final int MAX_WINDOW = 512;

  /** A request this old gives up its place in the window, so silent agents delay no others. */
  private static final long WINDOW_HOLD_NANOS = 50_000_000;

  private static final long SWEEP_MILLIS = 10;
  private static final long REOPEN_NANOS = Duration.ofMinutes(1).toNanos();

  /** Looks up a host name. It may block. */
  public interface Resolver {
    InetAddress[] resolve(String host) throws UnknownHostException;
  }

  private record Timer(long dueNanos, Runnable task) {}

  private final Clock clock;
  private final Resolver resolver;
  private final Sockets sockets;
  private final Thread thread = new Thread(this::loop, "snmp");
  private final ThreadPoolExecutor lookups = threads("dns", 8);
  private final ThreadPoolExecutor computations = threads("snmp-keys", 1);
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final Queue<Timer> timers =
      new PriorityQueue<>(Comparator.comparingLong(Timer::dueNanos));
  final Deque<Exchange> waiting = new ArrayDeque<>();
  final Map<Integer, Exchange> inFlight = new HashMap<>();
  private final LateReplies lateReplies = new LateReplies();
  private final SplittableRandom ids = new SplittableRandom();

  private volatile boolean isClosed;
  private int windowUsed;
  int backgroundTasks;
  private boolean isReceiving;
  private boolean wantsNewSockets;
  private long listenedNanos;
  private long sweptNanos;
  private long openedNanos;

  public Client(Clock clock) throws IOException {
    this(clock, InetAddress::getAllByName);
  }

  public Client(Clock clock, Resolver resolver) throws IOException {
    this.clock = clock;
    this.resolver = resolver;
    sockets = new Sockets();
    openedNanos = clock.monotonicNanos();
    listenedNanos = openedNanos;
    sweptNanos = openedNanos;
    thread.setDaemon(true);
    thread.start();
  }

  private static ThreadPoolExecutor threads(String name, int count) {
    ThreadFactory daemons =
        task -> {
          Thread made = new Thread(task, name);
          made.setDaemon(true);
          return made;
        };
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            count, count, 5, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), daemons);
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /** Starts work on the client's thread. For any thread. */
  public <T> CompletableFuture<T> call(Supplier<CompletableFuture<T>> work) {
    return CompletableFuture.completedFuture(work).thenComposeAsync(Supplier::get, this::execute);
  }

  private void execute(Runnable task) {
    tasks.add(task);
    sockets.wake();
  }

  public long nowNanos() {
    return clock.monotonicNanos();
  }

  public void after(Duration delay, Runnable task) {
    timers.add(new Timer(nowNanos() + delay.toNanos(), task));
  }

  /** Asks for new source ports, at the next quiet moment and at most once a minute. */
  void distrustSockets() {
    wantsNewSockets |= nowNanos() - openedNanos >= REOPEN_NANOS;
  }

  /** The host's addresses; none if it is unknown. */
  CompletableFuture<List<InetAddress>> lookUp(String host) {
    if (host.contains(":") || host.matches("\\d+(\\.\\d+){3}")) {
      return CompletableFuture.completedFuture(addresses(InetAddress::getAllByName, host));
    }
    return inBackground(() -> addresses(resolver, host), lookups);
  }

  /** Does long work on another thread, and completes on the client's. */
  <T> CompletableFuture<T> compute(Supplier<T> work) {
    return inBackground(work, computations);
  }

  private <T> CompletableFuture<T> inBackground(Supplier<T> work, ThreadPoolExecutor pool) {
    backgroundTasks++;
    return CompletableFuture.supplyAsync(work, pool)
        .whenCompleteAsync((result, failure) -> backgroundTasks--, this::execute);
  }

  private static List<InetAddress> addresses(Resolver resolver, String host) {
    try {
      return List.of(resolver.resolve(host));
    } catch (UnknownHostException e) {
      return List.of();
    }
  }

  /** A request that follows a reply goes first, so each router is read in one short stretch. */
  void submit(Exchange exchange) {
    if (isReceiving) {
      waiting.addFirst(exchange);
    } else {
      waiting.addLast(exchange);
    }
  }

  private void loop() {
    while (!isClosed) {
      try {
        turn();
      } catch (IOException | RuntimeException e) {
        LOG.error("the SNMP loop failed, and goes on", e);
        wantsNewSockets = true;
        LockSupport.parkNanos(WINDOW_HOLD_NANOS);
      }
    }
  }

  private void turn() throws IOException {
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      task.run();
    }
    while (!timers.isEmpty() && timers.element().dueNanos() <= nowNanos()) {
      timers.remove().task().run();
    }
    if (wantsNewSockets && inFlight.isEmpty()) {
      wantsNewSockets = false;
      openedNanos = nowNanos();
      sockets.reopen();
    }
    // Replies are timed when they are read, so a long queue must not keep them waiting.
    for (int sent = 0; sent < 64 && canSend(); sent++) {
      send(waiting.removeFirst());
    }

    isReceiving = true;
    try {
      sockets.receive(waitMillis(), this::deliver);
    } finally {
      isReceiving = false;
    }
    listenedNanos = nowNanos();
    if (nowNanos() - sweptNanos >= SWEEP_MILLIS * 1_000_000) {
      sweep();
    }
  }

  private boolean canSend() {
    return !waiting.isEmpty() && windowUsed < Math.min(MAX_WINDOW, sockets.capacity());
  }

  private long waitMillis() {
    if (canSend() || !tasks.isEmpty()) {
      return 0;
    }
    long millis = inFlight.isEmpty() ? 60_000 : windowUsed > 0 ? SWEEP_MILLIS : 5 * SWEEP_MILLIS;
    return timers.isEmpty()
        ? millis
        : Math.max(0, Math.min(millis, (timers.element().dueNanos() - nowNanos()) / 1_000_000 + 1));
  }

  private void send(Exchange exchange) {
    int id;
    do {
      id = ids.nextInt(1 << 24, Integer.MAX_VALUE);
    } while (inFlight.containsKey(id));
    try {
      sockets.send(exchange.wrap(id, nowNanos()), exchange.address, inFlight.size());
      inFlight.put(id, exchange);
      exchange.isInWindow = true;
      windowUsed++;
    } catch (IOException | RuntimeException e) {
      exchange.cannotSend(e);
    }
  }

  private void deliver(byte[] datagram) {
    int id = (int) Envelope.idOf(datagram);
    Exchange exchange = inFlight.get(id);
    long atNanos = nowNanos();
    if (exchange == null) {
      lateReplies.receive(id, atNanos);
    } else if (exchange.receive(
        datagram, atNanos, atNanos - Math.max(listenedNanos, exchange.sentNanos))) {
      inFlight.remove(id);
      leaveWindow(exchange);
    }
  }

  private void sweep() {
    sweptNanos = nowNanos();
    List<Exchange> expired = new ArrayList<>();
    for (var all = inFlight.entrySet().iterator(); all.hasNext(); ) {
      Map.Entry<Integer, Exchange> entry = all.next();
      Exchange exchange = entry.getValue();
      long ageNanos = sweptNanos - exchange.sentNanos;
      long timeoutNanos = exchange.timeout.nanos();
      if (ageNanos >= Math.min(WINDOW_HOLD_NANOS, timeoutNanos)) {
        leaveWindow(exchange);
      }
      if (ageNanos >= timeoutNanos) {
        lateReplies.expect(entry.getKey(), exchange.timeout, exchange.sentNanos, sweptNanos);
        all.remove();
        expired.add(exchange);
      }
    }
    expired.forEach(Exchange::timeOut);
  }

  private void leaveWindow(Exchange exchange) {
    windowUsed -= exchange.isInWindow ? 1 : 0;
    exchange.isInWindow = false;
  }

  @Override
  public void close() {
    isClosed = true;
    sockets.wake();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    lookups.shutdownNow();
    computations.shutdownNow();
    try {
      sockets.close();
    } catch (IOException e) {
      LOG.warn("cannot close the SNMP sockets: {}", e.getMessage());
    }
  }
}
