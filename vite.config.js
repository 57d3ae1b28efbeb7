import { defineConfig } from 'vite';

export default defineConfig({
  root: 'src/console',
  // Relative, since another app may mount the service under a path.
  base: './',
  build: {
    outDir: '../../dist/console',
    emptyOutDir: true,
    // The Content-Security-Policy allows nothing inline.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    license: { fileName: 'licenses.md' },
  },
});
