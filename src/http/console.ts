import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import express, { Router } from 'express';

const FILES = fileURLToPath(new URL('../../dist/console', import.meta.url));

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'referrer-policy': 'no-referrer',
  'cross-origin-opener-policy': 'same-origin',
};

/** The console's files are open. All that it shows comes from the API, with a token. */
export function consoleRoutes({ hasSimulator }: { readonly hasSimulator: boolean }): Router {
  return Router({ strict: true })
    .get('/console', ({ baseUrl }, response) => response.redirect(`${baseUrl}/console/`))
    .use('/console', (_request, response, next) => {
      response.set(HEADERS);
      next();
    })
    .use(
      '/console/assets',
      express.static(`${FILES}/assets`, { immutable: true, maxAge: '1y', fallthrough: false }),
    )
    .get('/console/features.json', (_, response) => void response.json({ simulator: hasSimulator }))
    .get('/console/{*view}', async ({ baseUrl }, response) => {
      const assets = `"${baseUrl.replace(/["'<>&]/g, encodeURIComponent)}/console/assets/`;
      const page = await readFile(`${FILES}/index.html`, 'utf8');
      response.set('cache-control', 'no-cache').send(page.replaceAll('"./assets/', () => assets));
    });
}
