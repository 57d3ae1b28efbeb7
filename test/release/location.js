import { homedir } from 'node:os';
import { join } from 'node:path';

export const COMMIT = 'c6ea3bee447373433311f2123d98bca0c34c02f3';
export const FOLDER = join(homedir(), '.cache', `onceward-${COMMIT.slice(0, 7)}`);
