FROM node:22-slim AS pack
WORKDIR /source
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm pack && mv onceward-*.tgz /onceward.tgz

FROM node:22-slim
WORKDIR /app
COPY --from=pack /onceward.tgz ./
RUN echo '{ "private": true, "type": "module" }' > package.json \
  && npm install --ignore-scripts --no-audit --no-fund ./onceward.tgz \
  && npm cache clean --force \
  && mkdir .onceward && chown node .onceward
ENV NODE_ENV=production \
  HOST=0.0.0.0 \
  PATH=/app/node_modules/.bin:$PATH \
  ONCEWARD_REGISTRY=node_modules/onceward/registry \
  ONCEWARD_HANDLERS=node_modules/onceward/dist/shop/index.js
USER node
EXPOSE 3000
HEALTHCHECK --interval=10s --start-period=30s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:3000/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
CMD ["onceward", "serve"]
