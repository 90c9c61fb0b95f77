# `ctl init` writes this file with its build context: rootfs/ holds noded, and data/ is empty.
FROM scratch
# The user must be able to read the keys that are mounted at /etc/torpor.
ARG OWNER=65532:65532
COPY rootfs/ /
# A new volume takes its owner from this folder.
COPY --chown=${OWNER} data/ /data/
USER ${OWNER}
# These matter only if noded is dynamically linked.
ENV LD_LIBRARY_PATH=/lib GODEBUG=netdns=go
EXPOSE 7000/tcp 7001/tcp 7002/udp 7003/tcp 7003/udp
HEALTHCHECK --interval=10s --timeout=5s --start-period=10s \
  CMD ["/noded", "--config", "/etc/torpor/node.yaml", "--probe", "health"]
ENTRYPOINT ["/noded"]
CMD ["--config", "/etc/torpor/node.yaml"]
