package netkrige.kriging.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import netkrige.network.Forecast;
import org.jspecify.annotations.Nullable;

/** Tries one failure after another, and keeps the worst for each link. Not thread-safe. */
public final class SingleFailures {
  /** Sums of floats differ by less, so of failures that do the same the first is named. */
  private static final double TIE_SHARE = 1e-4;

  /**
   * A link's highest load. Its band reaches as high as that of any failure does.
   *
   * @param cause null if no failure adds to it
   */
  public record Worst(@Nullable Failure cause, WhatIf.Peak load) {}

  /**
   * A failure that leaves some pair with no path, other than those of a router that fails itself.
   *
   * @param ownBps the part that starts or ends at that router; NaN for any other failure
   */
  public record Stranding(Failure cause, WhatIf.Peak traffic, double ownBps) {}

  private final WhatIf base;
  private final List<Worst> worst = new ArrayList<>();
  private final List<Stranding> strandings = new ArrayList<>();

  public SingleFailures(WhatIf base) {
    this.base = base;
    IntStream.range(0, base.topology().linkCount())
        .forEach(link -> worst.add(new Worst(null, base.peak(link))));
  }

  public void add(Failure failure) {
    WhatIf failed = base.under(base.routes().without(failure.downLinks()));
    for (int link = 0; link < worst.size(); link++) {
      if (failed.touches(link)) {
        worst.set(link, worse(worst.get(link), new Worst(failure, failed.peak(link))));
      }
    }
    IntPredicate isOwn = flow -> failure.ends(base.topology(), flow);
    if (failed.strandedPairs().anyMatch(isOwn.negate())) {
      WhatIf.Peak traffic = failed.stranded().orElseThrow();
      boolean hasOwn =
          failed.strandedPairs().anyMatch(isOwn) && !Double.isNaN(traffic.rate().bps());
      strandings.add(
          new Stranding(
              failure, traffic, hasOwn ? failed.strandedBps(isOwn, traffic.slot()) : Double.NaN));
    }
  }

  private static Worst worse(Worst first, Worst second) {
    Forecast one = first.load().rate();
    Forecast other = second.load().rate();
    Worst higher = other.bps() > (1 + TIE_SHARE) * one.bps() + 1 ? second : first;
    Forecast rate = higher.load().rate();
    Forecast spanned = new Forecast(rate.bps(), rate.lower(), Math.max(one.upper(), other.upper()));
    return new Worst(higher.cause(), new WhatIf.Peak(higher.load().slot(), spanned));
  }

  public Worst worst(int link) {
    return worst.get(link);
  }

  /** What the cut of a link's own cable leaves with no path; null if nothing. */
  public @Nullable Forecast strandedByCutOf(int link) {
    return strandings.stream()
        .filter(each -> each.cause().isCable() && each.cause().links().contains(link))
        .map(each -> each.traffic().rate())
        .findAny()
        .orElse(null);
  }

  /** In the order that they were tried. */
  public List<Stranding> strandings() {
    return strandings;
  }
}
