package netkrige.network.series;

import java.util.List;
import java.util.stream.Stream;
import netkrige.network.Evidence;
import netkrige.network.Kind;
import netkrige.network.Labelled;

/**
 * What is stored of a link in each slot. The names and reductions are part of the stored formats.
 */
public enum LinkField {
  BPS("bps", Reduction.MEAN),
  LOWER("lower", Reduction.MIN),
  UPPER("upper", Reduction.MAX),
  KIND("kind", Reduction.MAX),
  /** The rate over the capacity of its time. */
  UTILIZATION("utilization", Reduction.MEAN),
  EXPECTED("expected", Reduction.MEAN),
  P_VALUE("p_value", Reduction.MIN),
  EVIDENCE("evidence", Reduction.MAX),
  UP("up", Reduction.MIN);

  public final String storedName;
  final Reduction reduction;

  LinkField(String storedName, Reduction reduction) {
    this.storedName = storedName;
    this.reduction = reduction;
  }

  public Field field() {
    return switch (this) {
      case KIND -> Field.label(storedName, Labelled.labels(Kind.values()));
      case EVIDENCE -> Field.label(storedName, Labelled.labels(Evidence.values()));
      case UP -> Field.bool(storedName);
      default -> Field.number(storedName);
    };
  }

  public static List<Aggregate> aggregates(LinkField... fields) {
    return Stream.of(fields).map(each -> Aggregate.of(each.field())).toList();
  }
}
