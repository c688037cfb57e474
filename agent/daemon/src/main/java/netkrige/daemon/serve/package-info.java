/** Shows the running network to the HTTP endpoint. */
package netkrige.daemon.serve;
