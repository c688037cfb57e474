package netkrige.kriging.algebra;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Solves a positive definite system that is known only by its products with vectors. */
public final class ConjugateGradient {
  private static final double TOLERANCE = 1e-3;

  private ConjugateGradient() {}

  /** Improves {@code solution} in place, for at most {@code maxSteps} products. */
  public static void improve(
      double[] solution, UnaryOperator<double[]> product, double[] target, int maxSteps) {
    double[] residual = product.apply(solution);
    Arrays.setAll(residual, i -> target[i] - residual[i]);
    double[] direction = residual.clone();
    double misfit = Matrices.dot(residual, residual);
    for (int step = 0; step < maxSteps && misfit > TOLERANCE * TOLERANCE * target.length; step++) {
      double[] image = product.apply(direction);
      double length = misfit / Matrices.dot(direction, image);
      Arrays.setAll(solution, i -> solution[i] + length * direction[i]);
      Arrays.setAll(residual, i -> residual[i] - length * image[i]);
      double previous = misfit;
      misfit = Matrices.dot(residual, residual);
      double turn = misfit / previous;
      Arrays.setAll(direction, i -> residual[i] + turn * direction[i]);
    }
  }
}
