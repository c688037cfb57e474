/** Adds flow records up to a traffic survey. */
package netkrige.collector.flows;
