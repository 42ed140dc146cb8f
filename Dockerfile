FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
# The prepare script would build before the sources are here, and this layer should outlive a change to them.
RUN npm ci --ignore-scripts
COPY tsconfig*.json ./
COPY src src
COPY routes routes
COPY playground playground
COPY scripts scripts
RUN npm run build
RUN npm prune --omit=dev --ignore-scripts

FROM node:24-slim
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
WORKDIR /app
COPY package.json LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
# The image's "node" user, by number so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 3000
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then((reply) => process.exit(reply.ok ? 0 : 1), () => process.exit(1))"]
# Not through npm, so that SIGTERM reaches the server.
CMD ["node", "dist/src/cli/main.js", "serve"]
