ARG BUILD_IMAGE=rust:1.95-bookworm
ARG RUNTIME_IMAGE=debian:bookworm-slim

FROM ${BUILD_IMAGE} AS build
WORKDIR /source
COPY . .
RUN cargo install --locked --path . --root /install --target-dir /tmp/target && rm -r /tmp/target

FROM ${RUNTIME_IMAGE}
RUN install -d -o 10001 -g 10001 /data
COPY --from=build /install/bin/chisini /usr/local/bin/chisini
USER 10001:10001
WORKDIR /data
VOLUME /data
# A worker answers the health check at the same address as a server does.
ENV CHISINI_LISTEN=0.0.0.0:8080 \
    CHISINI_METRICS_LISTEN=0.0.0.0:8080 \
    CHISINI_DATABASE=sqlite:///data/chisini.db \
    CHISINI_LOG_FORMAT=json
EXPOSE 8080
HEALTHCHECK --interval=5s --timeout=5s --start-period=60s CMD ["chisini", "health"]
ENTRYPOINT ["chisini"]
CMD ["serve"]
