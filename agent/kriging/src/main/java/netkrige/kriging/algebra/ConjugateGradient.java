package netkrige.kriging.algebra;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import netkrige.kriging.cancel.Cancellation;

/** Solves a positive definite system that is known only by its products with vectors. */
public final class ConjugateGradient {
  private static final double TOLERANCE = 1e-3;

  private ConjugateGradient() {}

  /** Improves {@code solution} in place, for at most {@code maxSteps} products. */
  public static void improve(
      double[] solution, UnaryOperator<double[]> product, double[] target, int maxSteps) {
    improve(solution, product, UnaryOperator.identity(), target, maxSteps);
  }

  /** The same, in fewer steps the nearer the preconditioner is to the system's inverse. */
  public static void improve(
      double[] solution,
      UnaryOperator<double[]> product,
      UnaryOperator<double[]> preconditioner,
      double[] target,
      int maxSteps) {
    double[] residual = product.apply(solution);
    Arrays.setAll(residual, i -> target[i] - residual[i]);
    double[] direction = new double[target.length];
    double enough = TOLERANCE * TOLERANCE * target.length;
    double misfit = 1;
    for (int step = 0; step < maxSteps && Matrices.dot(residual, residual) > enough; step++) {
      Cancellation.check();
      double[] guess = preconditioner.apply(residual);
      double previous = misfit;
      misfit = Matrices.dot(residual, guess);
      double turn = misfit / previous;
      Arrays.setAll(direction, i -> guess[i] + turn * direction[i]);
      double[] image = product.apply(direction);
      double length = misfit / Matrices.dot(direction, image);
      Arrays.setAll(solution, i -> solution[i] + length * direction[i]);
      Arrays.setAll(residual, i -> residual[i] - length * image[i]);
    }
  }
}
