/** The HTTP endpoint: Grafana's calls, the API and the status page. */
package netkrige.datasource;
