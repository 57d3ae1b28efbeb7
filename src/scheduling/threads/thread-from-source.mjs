// A thread's entry when the product runs from its TypeScript source. A thread inherits no loader.
import { register } from 'tsx/esm/api';

register();
await import('./thread.ts');
