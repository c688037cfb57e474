/** Reads and edits the YAML config, and names the line of each mistake. */
package netkrige.config.yaml;
