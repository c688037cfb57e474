/** Shortest paths, and the share of each flow that each link carries. */
package netkrige.kriging.routing;
