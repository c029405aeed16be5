# From the repository's root: docker build -f infra/Dockerfile -t cellmos .
FROM node:22-bookworm-slim AS build
WORKDIR /opt/cellmos
COPY . .
RUN npm ci --include=dev && npm run build && npm prune --omit=dev

FROM node:22-bookworm-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends tcpdump \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node /data
COPY --from=build /opt/cellmos /opt/cellmos
USER 1000
VOLUME /data
ENTRYPOINT ["node", "/opt/cellmos/apps/cli/bin/cellmos.js"]
CMD ["--help"]
