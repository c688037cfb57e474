/** What the endpoint reads from the daemon. */
package netkrige.datasource.source;
