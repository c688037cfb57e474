package netkrige.network;

/** The kinds of disagreement between config, readings and model. */
public enum FindingType implements Labelled {
  LEVEL_MISFIT,
  UNROUTED_TRAFFIC,
  ROUTER_IMBALANCE,
  ENDS_DISAGREE,
  OVER_CAPACITY,
  PORT_SPEED,
  SURVEY_SCALE,
  NEVER_READ,
  MODEL_FAILURE
}
