package netkrige.kriging.paper;

/** Predicts every row from one set of observed rows; an observed row from the others. Immutable. */
interface LinearPredictor {
  /** Every row's predicted deviation from its mean, given those of the observed rows. */
  double[] predict(double[] observedDeviation);

  /** The 95% band of a row's error. */
  double lower(int row);

  double upper(int row);

  /** Two-sided. */
  double pValue(int row, double error);
}
