/** The traffic matrix: the flows between routers in one slot, with bands. */
package netkrige.kriging.matrix;
