/** Dense matrices and solvers. */
package netkrige.kriging.algebra;
