/** Text as people write it: encodings, times and misspelt names. */
package netkrige.config.text;
