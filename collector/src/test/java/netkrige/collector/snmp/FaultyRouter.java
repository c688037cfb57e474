package netkrige.collector.snmp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static netkrige.testbed.ScriptedAgent.IF;
import static netkrige.testbed.ScriptedAgent.IFX;
import static netkrige.testbed.ScriptedAgent.UP_TIME;
import static netkrige.testbed.ScriptedAgent.put;
import static netkrige.testbed.ScriptedAgent.remove;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.testbed.ScriptedAgent;
import netkrige.testbed.ScriptedEngine;
import org.snmp4j.PDU;
import org.snmp4j.security.nonstandard.PrivAES256With3DESKeyExtension;
import org.snmp4j.smi.Counter32;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.Gauge32;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.TimeTicks;
import org.snmp4j.smi.Variable;

/** Makes a scripted agent a router with known traffic, lasting quirks and passing faults. */
final class FaultyRouter {
  private static final long LOW_BITS = 0xFFFF_FFFFL;

  /** What a router has for good. */
  enum Quirk {
    VERSION_1,
    VERSION_3,
    NO_UP_TIME,
    UP_TIME_WRAPS,
    NO_BULK,
    SMALL_REPLIES,
    SHORT_REPLIES,
    OTHER_ADDRESS,
    BAD_DATAGRAM_FIRST
  }

  /** What a port has for good. */
  enum PortQuirk {
    NONE,
    NARROW,
    WIDE_STUCK_INWARD,
    WIDE_TYPED_NARROW,
    ABOVE_2_TO_63,
    SPEED_TOO_LOW,
    NO_SPEED,
    DORMANT,
    /** These two must never give a rate. */
    NARROW_AND_FAST,
    NEVER_COUNTS
  }

  /** What happens for a few slots, to the router or to one port. */
  enum Fault {
    GARBLED,
    FAILOVER,
    MEMBER_LEAVES,
    FREEZE,
    PORT_FREEZES,
    READS_ZERO,
    CLEARED,
    REBOOT,
    AGENT_RESTART,
    RENUMBERED,
    VANISHES,
    SPEED_CHANGES,
    GEN_ERR,
    ONE_BAD_VALUE,
    WRONG_TYPE,
    TOO_BIG,
    IGNORES_LARGE,
    STALL,
    LOSSES,
    DEAD,
    SLOW_REPLIES,
    LATE_REPLIES,
    NEW_ENGINE,
    DNS_FAILS,
    CLOCK_STEPS
  }

  /** Its traffic swings by a fifth, every ten minutes. Outward it is half of that inward. */
  static final class TruePort {
    final String name;
    final PortQuirk quirk;
    final double refreshSeconds;
    private final double meanBps;
    private final double phase;
    private long index;
    private long offset;
    private double zeroSeconds;
    private long discontinuityTicks;

    TruePort(String name, long index, PortQuirk quirk, double refreshSeconds, Random random) {
      this.name = name;
      this.index = index;
      this.quirk = quirk;
      this.refreshSeconds = refreshSeconds;
      meanBps = (quirk == PortQuirk.NARROW_AND_FAST ? 4e9 : 5e7) * (1 + random.nextDouble());
      phase = 7 * random.nextDouble();
      offset =
          (quirk == PortQuirk.ABOVE_2_TO_63 ? Long.MAX_VALUE : 5_000_000_000_000L)
              + random.nextInt();
    }

    double octetsAt(double seconds) {
      double omega = 2 * Math.PI / 600;
      return meanBps / 8 * (seconds + 0.2 * Math.sin(omega * seconds + phase) / omega);
    }

    private void clear(double seconds) {
      offset = 0;
      zeroSeconds = refreshed(seconds);
    }

    private double refreshed(double seconds) {
      return refreshSeconds == 0 ? seconds : seconds - (seconds + phase) % refreshSeconds;
    }

    @Override
    public String toString() {
      return name + " " + quirk + " " + refreshSeconds;
    }
  }

  final Set<Quirk> quirks = EnumSet.noneOf(Quirk.class);
  final List<TruePort> ports = new ArrayList<>();
  private final Set<Fault> faults = EnumSet.noneOf(Fault.class);
  private final ScriptedAgent agent;
  private final DoubleSupplier now;
  private final Random random;

  /** Apart, so that the number of requests does not change which faults come. */
  private final Random noise;

  private TruePort victim;
  private boolean isMixed;
  private double faultSeconds;
  private double bootSeconds = -1e5;

  FaultyRouter(ScriptedAgent agent, DoubleSupplier now, long seed) {
    this.agent = agent;
    this.now = now;
    random = new Random(new Random(seed).nextLong());
    noise = new Random(random.nextLong());
    Stream.of(Quirk.values()).filter(quirk -> random.nextInt(4) == 0).forEach(quirks::add);
    if (has(Quirk.VERSION_3)) {
      quirks.remove(Quirk.VERSION_1);
      agent.engine = new ScriptedEngine("engine", 9, new PrivAES256With3DESKeyExtension());
    }
    bootSeconds = has(Quirk.UP_TIME_WRAPS) ? 500 - 0x1p32 / 100 : bootSeconds;
    double usualRefresh = pick(List.of(0.0, 0.0, 3.0, 10.0));
    for (String name : List.of("up", "Zürich, 1", "e3", "e4", "e5")) {
      double refresh =
          random.nextInt(4) == 0 ? pick(List.of(0.0, 5.0, 7.0, 15.0, 30.0)) : usualRefresh;
      long index = ports.size() == 3 ? 4_194_316_032L : ports.size() + 1;
      PortQuirk quirk = pick(List.of(PortQuirk.values()));
      // At 1 Gbit/s, a 32-bit counter behind a longer cache could wrap twice.
      refresh = isNarrow(quirk) ? Math.min(refresh, 15) : refresh;
      ports.add(new TruePort(name, index, quirk, refresh, random));
    }
    victim = ports.get(0);
    agent.editMib = this::fill;
    agent.editResponse = this::edit;
    agent.replyDelay = this::delay;
    agent.precede =
        bytes -> has(Quirk.BAD_DATAGRAM_FIRST) ? Arrays.copyOf(bytes, bytes.length - 1) : null;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  boolean has(Quirk quirk) {
    return quirks.contains(quirk);
  }

  synchronized boolean has(Fault fault) {
    return faults.contains(fault);
  }

  private boolean isNarrow(PortQuirk quirk) {
    return has(Quirk.VERSION_1)
        || List.of(
                PortQuirk.NARROW,
                PortQuirk.WIDE_STUCK_INWARD,
                PortQuirk.WIDE_TYPED_NARROW,
                PortQuirk.NARROW_AND_FAST)
            .contains(quirk);
  }

  boolean canHaveRates(TruePort port) {
    return port.quirk != PortQuirk.NARROW_AND_FAST && port.quirk != PortQuirk.NEVER_COUNTS;
  }

  /** Starts one to three faults, and returns for how many slots they should last. */
  synchronized int startFaults() {
    faultSeconds = now.getAsDouble();
    victim = pick(ports);
    IntStream.range(0, 1 + random.nextInt(3))
        .forEach(i -> faults.add(pick(List.of(Fault.values()))));
    // Any step of a 32-bit counter can be traffic, so only the agent's word gives a false one away.
    if (isNarrow(victim.quirk)) {
      faults.removeAll(Set.of(Fault.GARBLED, Fault.MEMBER_LEAVES));
    }
    if (has(Quirk.NO_UP_TIME) && ports.stream().anyMatch(port -> isNarrow(port.quirk))) {
      faults.removeAll(Set.of(Fault.FAILOVER, Fault.REBOOT));
    }
    // A freeze cannot be told on a new port, or behind three cycles without an answer.
    if (faults.contains(Fault.RENUMBERED) || faults.contains(Fault.NEW_ENGINE)) {
      faults.removeAll(Set.of(Fault.FREEZE, Fault.PORT_FREEZES));
    }
    faults.forEach(this::begin);
    isMixed = faults.size() > 1;
    return 1 + random.nextInt(3);
  }

  private void begin(Fault fault) {
    switch (fault) {
      case FAILOVER -> {
        bootSeconds -= 9 * 86_400;
        ports.forEach(port -> port.offset += 3_000_000_000_000L);
      }
      case CLEARED -> {
        victim.clear(faultSeconds);
        victim.discontinuityTicks++;
      }
      case REBOOT -> {
        bootSeconds = faultSeconds;
        ports.forEach(port -> port.clear(faultSeconds));
      }
      case AGENT_RESTART -> bootSeconds = faultSeconds;
      case RENUMBERED -> {
        TruePort other = pick(ports);
        long index = other.index;
        other.index = victim.index;
        victim.index = index;
      }
      case NEW_ENGINE -> {
        if (has(Quirk.VERSION_3)) {
          agent.engine =
              new ScriptedEngine(
                  "engine" + random.nextInt(2),
                  random.nextInt(9),
                  new PrivAES256With3DESKeyExtension());
        }
      }
      default -> {}
    }
  }

  /** A freeze shows only in two readings a refresh period apart, so it outlasts what hides them. */
  synchronized void endFaultsButFreezes() {
    faults.retainAll(Set.of(Fault.FREEZE, Fault.PORT_FREEZES));
  }

  synchronized void endFaults() {
    faults.clear();
  }

  private boolean hits(TruePort port, Fault fault) {
    return port.equals(victim) && faults.contains(fault);
  }

  private synchronized void fill(NavigableMap<OID, Variable> mib) {
    put(mib, UP_TIME, new TimeTicks((long) (100 * (now.getAsDouble() - bootSeconds)) & LOW_BITS));
    if (has(Quirk.NO_UP_TIME)) {
      remove(mib, UP_TIME);
    }
    ports.stream().filter(port -> !hits(port, Fault.VANISHES)).forEach(port -> fill(mib, port));
  }

  private void fill(NavigableMap<OID, Variable> mib, TruePort port) {
    String at = "." + port.index;
    long speedBps =
        switch (port.quirk) {
          case NARROW_AND_FAST -> 10_000_000_000L;
          case SPEED_TOO_LOW -> 10_000_000;
          // Once the router is slow, 32-bit counters need a speed.
          case NO_SPEED -> has(Quirk.VERSION_1) ? 1_000_000_000 : 0;
          default -> hits(port, Fault.SPEED_CHANGES) ? 500_000_000 : 1_000_000_000;
        };
    put(mib, IFX + 1 + at, new OctetString(port.name.getBytes(ISO_8859_1)));
    put(mib, IF + 5 + at, new Gauge32(Math.min(speedBps, LOW_BITS)));
    put(mib, IF + 8 + at, new Integer32(port.quirk == PortQuirk.DORMANT ? 5 : 1));
    put(mib, IFX + 19 + at, new TimeTicks(port.discontinuityTicks));
    for (int direction = 0; direction < 2; direction++) {
      long count = count(port, direction);
      Variable narrow = new Counter32(count & LOW_BITS);
      Variable wide =
          port.quirk == PortQuirk.WIDE_TYPED_NARROW
              ? narrow
              : new Counter64(
                  port.quirk == PortQuirk.WIDE_STUCK_INWARD && direction == 0 ? 0 : count);
      boolean isText = hits(port, Fault.WRONG_TYPE);
      put(mib, IF + (10 + 6 * direction) + at, isText ? new OctetString("n/a") : narrow);
      if (port.quirk != PortQuirk.NARROW && port.quirk != PortQuirk.NARROW_AND_FAST) {
        put(mib, IFX + (6 + 4 * direction) + at, isText ? new OctetString("n/a") : wide);
      }
    }
  }

  private long count(TruePort port, int direction) {
    if (port.quirk == PortQuirk.NEVER_COUNTS || hits(port, Fault.READS_ZERO)) {
      return 0;
    }
    boolean isFrozen =
        (faults.contains(Fault.FREEZE) || hits(port, Fault.PORT_FREEZES))
            && !(isMixed && port.refreshSeconds > 10);
    double seconds = port.refreshed(isFrozen ? faultSeconds : now.getAsDouble());
    return port.offset
        + (long) ((port.octetsAt(seconds) - port.octetsAt(port.zeroSeconds)) / (1 + direction))
        + (hits(port, Fault.GARBLED) ? noise.nextLong() >>> (8 * noise.nextInt(3)) : 0)
        - (hits(port, Fault.MEMBER_LEAVES) ? port.offset / 2 : 0);
  }

  private synchronized PDU edit(PDU request, PDU response) {
    for (int i = 0; i < request.size(); i++) {
      OID oid = request.get(i).getOid();
      boolean isBad = faults.contains(Fault.ONE_BAD_VALUE) && oid.lastUnsigned() == victim.index;
      if (isBad || (faults.contains(Fault.GEN_ERR) && !oid.equals(new OID(UP_TIME)))) {
        return ScriptedAgent.error(request, PDU.genErr, noise.nextBoolean() ? i + 1 : 0);
      }
    }
    if (response.size()
        > (faults.contains(Fault.TOO_BIG) ? 6 : has(Quirk.SMALL_REPLIES) ? 16 : 999)) {
      return ScriptedAgent.error(request, PDU.tooBig, 0);
    }
    return has(Quirk.SHORT_REPLIES) && request.getType() == PDU.GETBULK
        ? new PDU(PDU.RESPONSE, response.getVariableBindings().stream().limit(7).toList())
        : response;
  }

  private synchronized Duration delay() {
    PDU request = agent.requests.isEmpty() ? new PDU() : agent.requests.remove(0);
    boolean isUpTime = request.size() == 1 && request.get(0).getOid().equals(new OID(UP_TIME));
    if (faults.contains(Fault.DEAD)
        || (faults.contains(Fault.STALL) && !isUpTime)
        || (faults.contains(Fault.LOSSES) && noise.nextInt(3) == 0)
        || (faults.contains(Fault.IGNORES_LARGE) && request.size() > 12)
        || (has(Quirk.NO_BULK) && request.getType() == PDU.GETBULK)) {
      return SlowRig.LOST;
    }
    return Duration.ofMillis(
        faults.contains(Fault.LATE_REPLIES) ? 8000 : faults.contains(Fault.SLOW_REPLIES) ? 750 : 0);
  }

  synchronized String describeFaults() {
    return "from %.0f s %s on %s".formatted(faultSeconds, faults, victim.name);
  }

  @Override
  public String toString() {
    return quirks + " " + ports;
  }
}
