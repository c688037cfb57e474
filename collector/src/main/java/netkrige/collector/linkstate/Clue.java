package netkrige.collector.linkstate;

import org.jspecify.annotations.Nullable;

/** What one fact says of whether a port of the config is a port that the network shows. */
public enum Clue {
  SAME(1),
  NONE(0),
  OTHER(-1);

  final int sign;

  Clue(int sign) {
    this.sign = sign;
  }

  /** No clue unless both are known. */
  public static Clue comparing(@Nullable Object one, @Nullable Object other) {
    return one == null || other == null ? NONE : one.equals(other) ? SAME : OTHER;
  }

  /** This one, unless it says nothing. */
  public Clue or(Clue weaker) {
    return this == NONE ? weaker : this;
  }
}
