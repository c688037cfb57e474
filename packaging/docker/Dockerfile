# Not run: this image has never been built. Run `mvn package` first; the context is packaging/.
FROM eclipse-temurin:17-jre
COPY target/netkrige-*.tar.gz /tmp/netkrige.tar.gz
RUN tar -xzf /tmp/netkrige.tar.gz -C /usr --strip-components=1 --wildcards '*/bin' '*/share' \
 && rm /tmp/netkrige.tar.gz \
 && useradd --system --uid 9470 netkrige \
 && install -d -o netkrige /var/lib/netkrige
USER netkrige
ENV STATE_DIRECTORY=/var/lib/netkrige
VOLUME /var/lib/netkrige
EXPOSE 9470
ENTRYPOINT ["netkrige"]
CMD ["run"]
