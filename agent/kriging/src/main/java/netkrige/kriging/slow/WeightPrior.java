package netkrige.kriging.slow;

import org.ejml.data.DMatrixRMaj;

/**
 * What the flow model expects of one row's dependence on a few others. Immutable.
 *
 * @param inputs rows
 * @param weights by position among the inputs, as is their covariance
 */
record WeightPrior(int[] inputs, double[] weights, DMatrixRMaj covariance) {
  static WeightPrior blank(int... inputs) {
    return new WeightPrior(
        inputs, new double[inputs.length], new DMatrixRMaj(inputs.length, inputs.length));
  }
}
