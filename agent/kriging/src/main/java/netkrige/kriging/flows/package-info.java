/** The means and variances of the flows between routers. */
package netkrige.kriging.flows;
